"""Which words of a project most need a look, and accepting those that do not."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from statistics import median

import numpy as np

from workbench.annotation.carrying import proposals_in
from workbench.annotation.edges.doubt import (
    Doubt,
    chance_of_excess,
    doubt_level,
    doubts_in,
    odd_lengths,
    out_of_step,
    shift_in_words,
)
from workbench.annotation.edges.other_takes import suggestions, takes_of_each_word
from workbench.errors import FileError
from workbench.progress import Progress, silent
from workbench.project import Project, Recording, Take
from workbench.project.edits import accept_word
from workbench.recipe import Recipe
from workbench.stages.alignment import Matcher
from workbench.stages.analyser import Analyser

FAR_FROM_TAKES = "far from its other takes"

_ODD_RATIO = 1.6  # of a take's length to the others'
_LIKE_LENGTH = 0.08  # s: a take that is this near the others in length is not aligned with them
_FAR_RATIO = 1.5
_MOST_TAKES = 10  # compared with each take of a word, so that the work grows linearly

Doubts = Mapping[int, Sequence[Doubt]]
"""By word id. Words that could not be judged are missing."""


def find_doubts(project: Project, analyser: Analyser, progress: Progress = silent) -> Doubts:
    """The project's words must have been found."""
    groups = takes_of_each_word(project)
    total = len(project.recordings) + len(groups)
    doubts: dict[int, list[Doubt]] = {}
    for done, recording in enumerate(project.recordings):
        progress(done, total)
        with suppress(FileError):
            doubts |= doubts_in(
                recording, project.recipe.endpoints, analyser, lambda *_, at=done: progress(at, total)
            )
    for take in project.takes():
        if take.word.id in doubts and (carried := proposals_in(take)):
            worst = max(carried, key=lambda proposal: proposal.doubt)
            reason = f"a carried mark on the tier {worst.tier} is uncertain"
            doubts[take.word.id].append(Doubt(reason, worst.doubt))
    for done, takes in enumerate(groups, len(project.recordings)):
        progress(done, total)
        with suppress(FileError):
            for word_id, doubt in _among_takes([t for t in takes if t.word.id in doubts], project, analyser):
                doubts[word_id].append(doubt)
    return doubts


def review_queue(project: Project, doubts: Doubts) -> list[Take]:
    """The unchecked words, the most doubtful first."""
    unchecked = (take for take in project.takes() if not take.word.checked)
    return sorted(unchecked, key=lambda take: -doubt_level(doubts.get(take.word.id, ())))


def words_below(project: Project, doubts: Doubts, level: float) -> list[Take]:
    """The unchecked words whose doubt is known, and below `level`."""
    return [
        take
        for take in project.takes()
        if not take.word.checked and take.word.id in doubts and doubt_level(doubts[take.word.id]) < level
    ]


def accept_words(project: Project, takes: Sequence[Take]) -> Project:
    """Any that has been changed since it was judged stays unchecked."""
    spans = {take.word.id: take.word.span for take in takes}
    return project.with_recordings(
        reduce(accept_word, accepted, recording)
        for recording in project.recordings
        if (accepted := [word for word in recording.words if spans.get(word.id) == word.span])
    )


def likely_miscounts(recording: Recording) -> list[int]:
    """The positions of the unchecked words at which a list of names is likeliest to go off."""
    doubted = {word_id for word_id, _ in out_of_step(recording)}
    return [k for k, word in enumerate(recording.words) if word.id in doubted and not word.checked]


def _among_takes(takes: Sequence[Take], project: Project, analyser: Analyser) -> Iterator[tuple[int, Doubt]]:
    if len(takes) < 2:
        return
    fixed = [take for take in takes if take.word.is_fixed("start") or take.word.is_fixed("end")]
    usual = median(take.word.duration for take in fixed or takes)
    for take in takes:
        if abs(take.word.duration - usual) > _LIKE_LENGTH:
            for _, side, place in suggestions(take, takes, project.recipe.endpoints, analyser):
                way = shift_in_words(place.time - take.word.edge(side))
                yield take.word.id, Doubt(f"by its other takes it would {side} {way}", 0.5)
    if len(takes) >= 3:
        yield from odd_lengths([take.word for take in takes], _ODD_RATIO, "its other takes")
        yield from _far_takes(takes, project.recipe, analyser)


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
            yield take.word.id, Doubt(FAR_FROM_TAKES, chance_of_excess(distance / usual, _FAR_RATIO))
