"""The plausible places of a word's edge, and stepping through them."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from dsp.endpoints import pulses
from workbench.annotation.edges.evidence import Evidence, room_of
from workbench.project import Recording, Span, Take, Word, edits
from workbench.project.model import SIDES, Side
from workbench.stages.endpoints import detect

AS_DETECTED = "as detected"

_APART = 0.045  # s: nearer places are the same choice
_REACH = 0.45  # s
_SHORTEST_LEFT = 0.07  # s of the word
_LEAST_SUPPORT = 0.02
_MOST_PLACES = 5


class Place(NamedTuple):
    time: float
    name: str
    """How it differs from the detected edge, such as "with the release"."""
    support: float
    """About the chance that it is within 50 ms of the true edge; 0 if the detector does not say."""


def places_of(take: Take, side: Side, evidence: Evidence) -> list[Place]:
    """The detected edge, then the others, likeliest first. They do not depend on where the edge is now."""
    word, (earliest, latest) = take.word, room_of(take)
    if word.automatic is None:
        return []
    span = max(word.automatic[0], earliest), min(word.automatic[1], latest)
    detected = span[SIDES.index(side)]
    lowest, highest = (
        (earliest, word.end - _SHORTEST_LEFT) if side == "start" else (word.start + _SHORTEST_LEFT, latest)
    )
    weighed = evidence.weighed([word], side)
    support = dict(zip(weighed.frames[0].tolist(), weighed.support[0].tolist(), strict=True))
    peaks = [
        frame
        for frame, value in support.items()
        if value >= max(support.get(frame - 1, 0), support.get(frame + 1, 0), _LEAST_SUPPORT)
    ]
    candidates = [*_ranked(span, side, evidence), *peaks, *_crossings(span, side, evidence)]
    edge = evidence.frame(side, detected)
    places = [Place(detected, AS_DETECTED, support.get(edge, 0.0))]
    for frame in sorted(candidates, key=lambda frame: -support.get(frame, 0.0)):
        time = evidence.time(side, frame)
        if lowest <= time <= highest and all(abs(time - place.time) > _APART for place in places):
            places.append(Place(time, evidence.difference(side, edge, frame), support.get(frame, 0.0)))
    return places[:_MOST_PLACES]


def next_place(places: Sequence[Place], time: float) -> Place:
    """The one after the place at `time`; the first if the edge is at none."""
    here = next((k for k, place in enumerate(places) if abs(place.time - time) < _APART / 2), -1)
    return places[(here + 1) % len(places)]


def move_to_place(recording: Recording, word: Word, side: Side, place: Place) -> Recording:
    if place.name == AS_DETECTED:
        return edits.restore_edges(recording, word, [side])
    return edits.move_edge(recording, word, side, place.time)


def _crossings(span: Span, side: Side, evidence: Evidence) -> list[int]:
    """Where the energy crosses the low threshold near the edge, and first and last passes the high one."""
    contours, detection = evidence.contours, evidence.detection
    index, reach = SIDES.index(side), contours.frames(_REACH)
    edge = evidence.frame(side, span[index])
    near = slice(max(edge - reach, 0), edge + reach)
    low, high = (
        pulses.runs_of(contours.energy[near] > threshold[near])[:, index] + near.start
        for threshold in (detection.low, detection.high)
    )
    inside = high[high > edge][:1] if side == "start" else high[high < edge][-1:]
    middle = contours.frames(sum(span) / 2)
    frames = [*sorted(low.tolist(), key=lambda frame: abs(frame - edge)), *inside.tolist()]
    return [frame for frame in frames if abs(frame - edge) < reach and (frame > middle) == (side == "end")]


def _ranked(span: Span, side: Side, evidence: Evidence) -> Iterator[int]:
    """Lamel's candidates. He ranks them for a single word, so a word of a list is looked at alone."""
    contours, first, alternatives = evidence.contours, 0, evidence.detection.alternatives
    if evidence.options.method == "lamel" and len(evidence.detection.words) > 1:
        first, past = max(contours.frames(span[0]) - 2, 0), contours.frames(span[1]) + 2
        curves = {
            member.name: value[first:past]
            for member in fields(contours)
            if isinstance(value := getattr(contours, member.name), np.ndarray)
        }
        alone = replace(contours, duration=(past - first) * contours.hop, **curves)  # type: ignore[arg-type]
        alternatives = detect(alone, evidence.options, single=True).alternatives
    return (first + evidence.frame(side, other[SIDES.index(side)]) for other in alternatives)
