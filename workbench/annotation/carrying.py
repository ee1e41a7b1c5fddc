"""Carrying a tier's marks from marked takes of a word to its other takes, along their alignments."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from dsp.arrays import Floats
from workbench.errors import FileError, WordWarpError
from workbench.formats.labels import Interval
from workbench.formats.labels.words import is_pause
from workbench.project import Take
from workbench.project.model import Proposal
from workbench.project.spans import overlapping, shared
from workbench.recipe import Recipe
from workbench.stages.alignment import Comparison, compare
from workbench.stages.analyser import Analyser

_MOST_ALIGNED, _MOST_USED = 16, 7
_AT_THE_EDGE = 0.001  # seconds; a mark this near a word's edge is that edge
_SHORTEST = 0.002  # seconds between two marks
_RIVAL_COST = 2.0  # in mean local costs; a path that costs this much more weighs 1/e
_HALF_DOUBT = 0.015  # seconds of uncertainty

_Layout = tuple[tuple[str, int, int], ...]


@dataclass(frozen=True)
class MarkedTake:
    take: Take
    intervals: tuple[Interval, ...]
    """Those of the tier that lie in the word."""

    @property
    def marks(self) -> Floats:
        """Every start and end, once, in order."""
        return np.unique([time for each in self.intervals for time in (each.start, each.end)])

    @property
    def layout(self) -> _Layout:
        """Each label with the numbers of its marks. Only takes with one layout can be averaged."""
        marks = self.marks.tolist()
        return tuple((each.label, marks.index(each.start), marks.index(each.end)) for each in self.intervals)


@dataclass(frozen=True)
class Carried:
    intervals: tuple[Interval, ...]
    marks: dict[float, float]
    """The doubt of each, from 0 to 1, by its time and in order."""
    sources: tuple[MarkedTake, ...]
    """The takes whose marks were used, the most alike first."""

    @property
    def doubts(self) -> list[float]:
        """For each interval, that of its less certain edge."""
        return [max(self.marks[each.start], self.marks[each.end]) for each in self.intervals]


def marks_in(take: Take, tier_name: str) -> tuple[Interval, ...]:
    """The tier's points in the word, or the labelled intervals that belong to it."""
    word, tiers = take.word, take.recording.tiers
    tier = next((tier for tier in tiers if tier.name == tier_name), None)
    if tier is None:
        return ()
    if tier.points:
        return tuple(point for point in tier.intervals if word.start <= point.start <= word.end)
    return tuple(each for each in overlapping(tier.intervals, word) if each.label and _belongs(each, take))


def _belongs(interval: Interval, take: Take) -> bool:
    """A phone may stick out of its word. A sentence covers other words too, and belongs to none."""
    word, own = take.word, shared(interval, take.word)
    for other in take.recording.words_between(interval.start, interval.end):
        if other.id != word.id and shared(interval, other) > min(own, other.duration / 2):
            return False
    length = interval.end - interval.start
    return own >= length / 2 or (length < word.duration and not is_pause(interval.label))


def proposals_in(take: Take, tier_name: str | None = None) -> list[Proposal]:
    """The word's carried marks that the user has neither moved nor accepted, on one tier or on all."""
    word = take.word
    if word.checked:
        return []
    near = [
        p
        for p in take.recording.proposals
        if word.start <= p.time <= word.end and tier_name in (None, p.tier)
    ]
    present = {name: MarkedTake(take, marks_in(take, name)).marks.tolist() for name in {p.tier for p in near}}
    return [each for each in near if each.time in present[each.tier]]


def marked_takes(takes: Iterable[Take], tier_name: str) -> dict[str, list[MarkedTake]]:
    """By the word's name. Marks that are still proposals are not passed on."""
    marked = defaultdict(list)
    for take in takes:
        if take.label and (intervals := marks_in(take, tier_name)) and not proposals_in(take, tier_name):
            marked[take.label].append(MarkedTake(take, intervals))
    return dict(marked)


def carry(target: Take, marked: Sequence[MarkedTake], recipe: Recipe, analyser: Analyser) -> Carried:
    """Each mark goes to the median of where the most alike of the `marked` takes put it.

    The most alike of those that are marked in full gives the labels. Others are used if they have the same.
    """
    # The same speaker's takes are the likeliest to be alike.
    tried = sorted(marked, key=lambda source: source.take.speaker != target.speaker)[:_MOST_ALIGNED]
    analyser.token(target, analyser.common_recipe([target], recipe))  # its own faults are not passed over
    aligned = []
    for source in tried:
        with suppress(FileError):
            aligned.append((source, align_takes(target, source.take, recipe, analyser)))
    aligned = sorted(
        (pair for pair in aligned if pair[1].distance is not None), key=lambda p: p[1].distance or 0
    )
    if not aligned:
        raise WordWarpError(f"{target.title} cannot be aligned with any marked take of “{target.label}”")
    layouts = [source.layout for source, _ in aligned]
    layout = next(one for one in layouts if not any(_is_part(one, other) for other in layouts))
    used = [pair for pair in aligned if pair[0].layout == layout][:_MOST_USED]
    times, spreads = map(np.array, zip(*(_read_off(target, *pair) for pair in used), strict=True))
    marks = np.median(times, axis=0)
    # How far the takes disagree, and how far a mark could move within one alignment at little cost.
    uncertainty = np.hypot(
        np.abs(times - marks).mean(axis=0), np.median(spreads, axis=0) / np.sqrt(len(used))
    )
    doubts = (uncertainty**2 / (uncertainty**2 + _HALF_DOUBT**2)).round(3).tolist()
    places = _in_order(marks, target).round(6).tolist()
    return Carried(
        tuple(Interval(places[start], places[end], label) for label, start, end in layout),
        dict(zip(places, doubts, strict=True)),
        tuple(source for source, _ in used),
    )


def align_takes(test: Take, reference: Take, recipe: Recipe, analyser: Analyser) -> Comparison:
    recipe = analyser.common_recipe([test, reference], recipe)
    return compare(analyser.token(test, recipe), analyser.token(reference, recipe), recipe)


def _is_part(one: _Layout, other: _Layout) -> bool:
    """Whether `other` has all the labels of `one`, in their order, and more."""
    rest = (label for label, _, _ in other)
    return len(one) < len(other) and all(label in rest for label, _, _ in one)


def time_map(comparison: Comparison) -> tuple[Floats, Floats]:
    """Times in the reference, and those in the test that the path gives them, from each word's start."""
    path, (rows, columns) = comparison.path, _middles(comparison)
    visited, counts = np.unique(path[:, 1], return_counts=True)
    matched = np.bincount(path[:, 1], rows[path[:, 0]])[visited] / counts
    return np.r_[0, columns[visited], comparison.reference_edges[-1]], np.r_[
        0, matched, comparison.test_edges[-1]
    ]


def _middles(comparison: Comparison) -> tuple[Floats, Floats]:
    test, reference = comparison.test_edges, comparison.reference_edges
    return (test[:-1] + test[1:]) / 2, (reference[:-1] + reference[1:]) / 2


def _read_off(target: Take, source: MarkedTake, comparison: Comparison) -> tuple[Floats, Floats]:
    """Where the path puts each of the source's marks in the target's recording, and that place's spread."""
    word, marks, path = source.take.word, source.marks, comparison.path
    rows, columns = _middles(comparison)
    within = np.array([word.clip_time(mark) for mark in marks.tolist()])
    found = np.interp(within, *time_map(comparison))
    times = np.array([target.word.recording_time(max(time, 0.0)) for time in found.tolist()])

    nearest = np.abs(columns[:, None] - within).argmin(axis=0)
    scale = _RIVAL_COST * max(float(comparison.cost[path[:, 0], path[:, 1]].mean()), 1e-9)
    weights = np.exp(-np.nan_to_num(comparison.alignment.corridor[:, nearest], nan=np.inf) / scale) + 1e-300
    spreads = np.sqrt(np.average((rows[:, None] - found) ** 2, axis=0, weights=weights))

    for edge, place in (
        (marks < word.start + _AT_THE_EDGE, target.word.start),
        (marks > word.end - _AT_THE_EDGE, target.word.end),
    ):
        times[edge], spreads[edge] = place, 0.0
    return times, spreads


def _in_order(marks: Floats, target: Take) -> Floats:
    """Marks that have fallen together are moved apart, within the word."""
    steps = min(_SHORTEST, target.word.duration / len(marks)) * np.arange(len(marks))
    apart: Floats = np.minimum(np.maximum.accumulate(marks - steps), target.word.end - steps[-1]) + steps
    return apart
