"""Choosing among an edge's places by where the word's other takes have theirs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import dtw
from dsp.endpoints.cues import Cues
from workbench.annotation.edges.evidence import Evidence, room_of
from workbench.annotation.edges.places import Place, places_of
from workbench.errors import FileError
from workbench.progress import Progress, silent
from workbench.project import Project, Take
from workbench.project.model import SHORTEST_WORD, SIDES, Side
from workbench.recipe.endpoints import EndpointOptions
from workbench.stages.analyser import Analyser

_MARGIN = 0.45  # s around a take that is aligned with it
_LONGEST_TAKE = 5.0  # s
_RANGE_DB = 45.0
_MOST_OTHERS = 5
_SPREAD = 0.035  # s: how exactly an edge carries over
_OWN_VOTES, _FIXED_VOTES = 1.5, 8.0  # against one for each other take that is as the detector left it


class Suggestion(NamedTuple):
    take: Take
    side: Side
    place: Place


def takes_of_each_word(project: Project) -> list[list[Take]]:
    """A speaker's takes of one word make a group."""
    groups: dict[tuple[str, str], list[Take]] = defaultdict(list)
    for take in project.takes():
        if take.label and take.word.duration:
            groups[take.speaker, take.label].append(take)
    return [takes for takes in groups.values() if len(takes) > 1]


def suggestions(
    take: Take, group: Sequence[Take], options: EndpointOptions, analyser: Analyser
) -> Iterator[Suggestion]:
    """For each free edge of `take` that the rest of its group would have at another of its places."""
    evidence = Evidence.of(take.recording, options, analyser)
    choices = {side: places_of(take, side, evidence) for side in SIDES if not take.word.is_fixed(side)}
    if take.word.duration > _LONGEST_TAKE or all(len(places) < 2 for places in choices.values()):
        return
    others = [t for t in group if t.word.id != take.word.id and t.word.duration <= _LONGEST_TAKE]
    others = sorted(others, key=lambda other: -sum(map(other.word.is_fixed, SIDES)))[:_MOST_OTHERS]
    outline = _outline(take, options, analyser)
    carried = [_carried(other, _outline(other, options, analyser), outline) for other in others]
    for side, places in choices.items():
        times = np.array([place.time for place in places])
        votes = _OWN_VOTES * np.array([place.support for place in places]) + np.where(
            np.abs(times - take.word.edge(side)) < _SPREAD / 2, 0.5, 0
        )
        for other, edges in zip(others, carried, strict=True):
            weight = _FIXED_VOTES if other.word.is_fixed(side) else 1
            votes += weight * np.exp(-0.5 * ((times - edges[side]) / _SPREAD) ** 2)
        if places and abs((best := places[int(votes.argmax())]).time - take.word.edge(side)) > _SPREAD:
            yield Suggestion(take, side, best)


def all_suggestions(project: Project, analyser: Analyser, progress: Progress = silent) -> list[Suggestion]:
    """The project's words must have been found. Takes that cannot be read are passed over."""
    groups, found = takes_of_each_word(project), list[Suggestion]()
    for done, group in enumerate(groups):
        readable = analyser.up_to_date(group, project.recipe.endpoints)
        for take in readable:
            progress(done, len(groups))
            with suppress(FileError):
                found += suggestions(take, readable, project.recipe.endpoints, analyser)
    return found


def with_suggestions(project: Project, suggested: Sequence[Suggestion]) -> Project:
    """The edges move but stay the detector's. Any that has changed since it was judged is left alone."""
    recordings = {recording.id: recording for recording in project.recordings}
    for take, side, place in suggested:
        recording = recordings.get(take.recording.id)
        word = recording.word(take.word.id) if recording else None
        if not recording or not word or word.is_fixed(side) or word.edge(side) != take.word.edge(side):
            continue
        earliest, latest = room_of(Take(recording, word))
        word = replace(word, start=place.time) if side == "start" else replace(word, end=place.time)
        if earliest <= place.time <= latest and word.duration >= SHORTEST_WORD:
            recordings[recording.id] = recording.with_word(word)
    return project.with_recordings(recordings.values())


class _Outline(NamedTuple):
    times: NDArray[np.float64]
    rows: NDArray[np.float32]


def _outline(take: Take, options: EndpointOptions, analyser: Analyser) -> _Outline:
    """The loudness, voicing and hiss of a take and its surroundings."""
    cues = analyser.contours(take.recording, replace(options, method="default"))
    assert isinstance(cues, Cues)
    earliest, latest = room_of(take)
    first = min(cues.frames(max(take.word.start - _MARGIN, earliest)), len(cues.energy) - 1)
    frames = slice(first, max(cues.frames(min(take.word.end + _MARGIN, latest)), first + 1))
    energy = cues.energy[frames]
    loudness = np.maximum(energy - np.maximum(cues.audible[frames] - 3, energy.max() - _RANGE_DB), 0)
    heard = loudness > 0
    rows = np.column_stack(
        [np.sqrt(loudness) / 2, cues.voiced[frames] & heard, cues.sibilant[frames] & heard]
    )
    return _Outline(cues.start + (first + np.arange(len(energy))) * cues.hop, rows)


def _carried(source: Take, outline: _Outline, target: _Outline) -> dict[Side, float]:
    """The times in the target that are aligned with the source's edges."""
    cost = np.abs(outline.rows[:, None] - target.rows).sum(axis=2)
    path = np.asarray(dtw.align(cost, pattern="symmetric2").path)
    # The silence beyond an edge aligns anywhere, so the frames just inside it are carried.
    inside = 0.02
    start, end = np.interp(
        [source.word.start + inside, source.word.end - inside],
        outline.times[path[:, 0]],
        target.times[path[:, 1]],
    )
    return {"start": start - inside, "end": end + inside}
