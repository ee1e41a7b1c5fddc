"""Which words most need a look, and why."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from workbench.errors import FileError
from workbench.progress import Progress, silent
from workbench.project import Project, Recording, Take, Word
from workbench.recipe import Recipe, find_option
from workbench.stages.alignment import Matcher
from workbench.stages.analyser import Analyser

FAR_FROM_TAKES = "far from its other takes"

_DISAGREEMENT = 0.1  # seconds; twice the tolerance within which edges count as right
_ODD_RATIO_AMONG_TAKES = 1.6
_ODD_RATIO_AMONG_WORDS = 2.2
_CLOSE_RATIO = 0.25  # of the usual pause
_CLIPPED_LEVEL = 0.985
_CLIPPED_FRAMES = 3
_FAR_RATIO = 1.5
_MOST_TAKES = 10  # compared with each take of a word, so that the work grows linearly


class Doubt(NamedTuple):
    reason: str
    weight: float
    """About 1 at the point where a word becomes doubtful."""


Doubts = Mapping[int, Sequence[Doubt]]
"""By word id."""


def find_doubts(project: Project, analyser: Analyser, progress: Progress = silent) -> Doubts:
    """The project's words must have been found. Recordings that cannot be read raise no doubts."""
    groups: dict[tuple[str, str], list[Take]] = defaultdict(list)
    for take in project.takes():
        if take.label and take.word.duration:
            groups[take.speaker, take.label].append(take)
    total = len(project.recordings) + len(groups)
    found: list[tuple[int, Doubt]] = []
    for done, recording in enumerate(project.recordings):
        progress(done, total)
        with suppress(FileError):
            found += _in_recording(
                recording, project.recipe, analyser, lambda *_, at=done: progress(at, total)
            )
    for done, takes in enumerate(groups.values(), len(project.recordings)):
        progress(done, total)
        if len(takes) >= 3:
            found += _odd_lengths(takes, _ODD_RATIO_AMONG_TAKES, "its other takes")
            with suppress(FileError):
                found += _far_takes(takes, project.recipe, analyser)
    doubts: dict[int, list[Doubt]] = defaultdict(list)
    for word_id, doubt in found:
        doubts[word_id].append(doubt)
    return {word_id: sorted(some, key=lambda doubt: -doubt.weight) for word_id, some in doubts.items()}


def review_queue(project: Project, doubts: Doubts) -> list[Take]:
    """The unchecked words: the most doubtful first, and the rest in their order."""
    unchecked = (take for take in project.takes() if not take.word.checked)
    return sorted(unchecked, key=lambda take: -sum(doubt.weight for doubt in doubts.get(take.word.id, ())))


def likely_miscounts(recording: Recording) -> list[int]:
    """The positions of the unchecked words at which a list of names is likeliest to go off."""
    doubted = {word_id for word_id, _ in _out_of_step(recording)}
    return [k for k, word in enumerate(recording.words) if word.id in doubted and not word.checked]


def _in_recording(
    recording: Recording, recipe: Recipe, analyser: Analyser, progress: Progress
) -> Iterator[tuple[int, Doubt]]:
    contours = analyser.contours(recording, recipe.endpoints, progress)
    rivals = [
        np.array(analyser.findings(recording, replace(recipe.endpoints, method=method), progress).spans)
        for method in find_option("endpoints.method").choices or ()
        if method != recipe.endpoints.method
    ]
    for word in recording.words:
        if word.automatic is None and not (word.start_by_hand or word.end_by_hand):
            yield word.id, Doubt("the detector finds no word here", 4)
        # An edge is doubtful only if no other detector puts one near it.
        gaps = [np.abs(spans - word.span).min(axis=0) for spans in rivals if len(spans)]
        if gaps and (gap := float(np.min(gaps, axis=0).max())) > _DISAGREEMENT:
            yield word.id, Doubt(f"detectors disagree by {gap * 1000:.0f} ms", min(gap / _DISAGREEMENT, 3))
        peaks = contours.peaks[contours.frames(word.start) : contours.frames(word.end)]
        if np.count_nonzero(peaks >= _CLIPPED_LEVEL) >= _CLIPPED_FRAMES:
            yield word.id, Doubt("clipped", 1)
    yield from _out_of_step(recording)


def _out_of_step(recording: Recording) -> Iterator[tuple[int, Doubt]]:
    """Words of a list that may be no word, part of one or several."""
    if len(recording.words) >= 5:
        takes = [Take(recording, word) for word in recording.words]
        yield from _odd_lengths(takes, _ODD_RATIO_AMONG_WORDS, "the other words")
        yield from _close_followers(recording.words)


def _close_followers(words: Sequence[Word]) -> Iterator[tuple[int, Doubt]]:
    """A list is read at a steady pace, so a very short pause is likely to lie inside a word."""
    pauses = [word.start - before.end for before, word in pairwise(words)]
    limit = _CLOSE_RATIO * median(pauses)
    for word, pause in zip(words[1:], pauses, strict=True):
        if pause < limit and not word.start_by_hand:
            yield word.id, Doubt("may be part of the word before", 4)


def _odd_lengths(takes: Sequence[Take], limit: float, others: str) -> Iterator[tuple[int, Doubt]]:
    usual = median(take.word.duration for take in takes)
    for _, word in takes:
        if word.duration and (ratio := max(word.duration / usual, usual / word.duration)) > limit:
            way = "longer" if word.duration > usual else "shorter"
            reason = f"{ratio:.1f} times {way} than {others}"
            yield word.id, Doubt(reason, min(2 * ratio / limit, 4))


def _far_takes(takes: Sequence[Take], recipe: Recipe, analyser: Analyser) -> Iterator[tuple[int, Doubt]]:
    recipe = analyser.common_recipe(takes, recipe)
    tokens = [analyser.token(take, recipe) for take in takes]
    matcher = Matcher(tokens[:_MOST_TAKES], recipe)
    distances = np.array([matcher.distances(token) for token in tokens])
    np.fill_diagonal(distances, np.inf)
    nearest = distances.min(axis=1)
    usual = float(np.median(nearest))
    for take, distance in zip(takes, nearest, strict=True):
        if usual > 0 and distance > _FAR_RATIO * usual:
            yield take.word.id, Doubt(FAR_FROM_TAKES, min(2 * distance / usual / _FAR_RATIO, 4))
