"""The marks of one tier: its points, or the boundaries of its intervals, labelled or blank."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from workbench.errors import WordWarpError
from workbench.formats.labels import Interval, Tier
from workbench.project.model import Span

SAME_PLACE = 0.0002
"""Seconds. Marks this near each other coincide; other programs round their times."""
LEAST_GAP = 0.001
"""Seconds. No edit brings two marks of a tier nearer than this."""


def marks_of(tier: Tier) -> list[float]:
    return sorted({*tier.boundaries, *(time for each in tier.intervals for time in (each.start, each.end))})


def marks_between(tier: Tier, start: float, end: float) -> list[float]:
    """Without going through the whole of a long tier."""
    first = max(bisect_left(tier.intervals, start, key=lambda each: each.start) - 1, 0)
    near = tier.intervals[first : bisect_right(tier.intervals, end, key=lambda each: each.start)]
    return [mark for mark in marks_of(replace(tier, intervals=near)) if start <= mark <= end]


def nearest(marks: Sequence[float], time: float, reach: float = math.inf) -> float | None:
    """Among marks in order."""
    place = bisect_left(marks, time)
    found = min(marks[max(place - 1, 0) : place + 1], key=lambda mark: abs(mark - time), default=None)
    return found if found is not None and abs(found - time) <= reach else None


def neighbours(marks: Sequence[float], time: float, limits: Span) -> Span:
    """The marks before and after `time`, other than one at it; where there is none, the limit."""
    before, after = bisect_left(marks, time - SAME_PLACE), bisect_right(marks, time + SAME_PLACE)
    return marks[before - 1] if before else limits[0], marks[after] if after < len(marks) else limits[1]


def item_at(tier: Tier, time: float, duration: float) -> Interval | None:
    """The nearest point; or the interval, perhaps blank, that holds `time` or starts at it."""
    if tier.points:
        return min(tier.intervals, key=lambda point: abs(point.start - time), default=None)
    if held := [each for each in tier.intervals if each.start <= time < each.end]:
        return held[-1]
    marks = marks_of(tier)
    place = bisect_right(marks, min(time, duration - SAME_PLACE))
    return Interval(marks[place - 1] if place else 0.0, marks[place] if place < len(marks) else duration)


def with_mark(tier: Tier, time: float, duration: float) -> Tier:
    """As in Praat, an interval that is divided keeps its label on the left."""
    ends = () if tier.points else (0.0, duration)
    if nearest(sorted([*marks_of(tier), *ends]), time, LEAST_GAP) is not None:
        raise WordWarpError("The tier has a mark there already.")
    if tier.points:
        return _rebuilt(tier, [*tier.intervals, Interval(time, time)], ())
    intervals = (replace(i, end=time) if i.start < time < i.end else i for i in tier.intervals)
    return _rebuilt(tier, intervals, [*_inner_marks(tier, duration), time])


def without_mark(tier: Tier, mark: float, duration: float) -> Tier:
    """The intervals on both sides become one, with both their labels."""
    touching = [each for each in tier.intervals if mark in (each.start, each.end)]
    kept = [each for each in tier.intervals if mark not in (each.start, each.end)]
    if any(each.end > each.start for each in touching):
        before, after = neighbours(marks_of(tier), mark, (0.0, duration))
        start, end = min(before, *(i.start for i in touching)), max(after, *(i.end for i in touching))
        kept.append(Interval(start, end, "".join(each.label for each in touching)))
    return _rebuilt(tier, kept, (other for other in _inner_marks(tier, duration) if other != mark))


def with_marks_moved(tier: Tier, moves: Mapping[float, float]) -> Tier:
    """From each old time to its new one. The marks must keep their order."""
    intervals = tuple(
        Interval(moves.get(i.start, i.start), moves.get(i.end, i.end), i.label)
        if i.start in moves or i.end in moves
        else i
        for i in tier.intervals
    )
    return replace(
        tier, intervals=intervals, boundaries=tuple(moves.get(mark, mark) for mark in tier.boundaries)
    )


def with_label(tier: Tier, item: Interval, label: str, duration: float) -> Tier:
    """`item` comes from `item_at`. An interval whose label is cleared keeps its boundaries."""
    others = [each for each in tier.intervals if each != item]
    labelled = [replace(item, label=label)] if label or item.start == item.end else []
    return _rebuilt(tier, [*others, *labelled], _inner_marks(tier, duration))


def with_items(tier: Tier, items: Iterable[Interval]) -> Tier:
    """They must not overlap what the tier has."""
    return _rebuilt(tier, [*tier.intervals, *items], tier.boundaries)


def _inner_marks(tier: Tier, duration: float) -> list[float]:
    return [mark for mark in marks_of(tier) if SAME_PLACE < mark < duration - SAME_PLACE]


def _rebuilt(tier: Tier, intervals: Iterable[Interval], marks: Iterable[float]) -> Tier:
    """Those of `marks` that no interval has are the boundaries between blanks."""
    ordered = tuple(sorted(intervals, key=lambda each: each.start))
    bare = set(marks) - {time for each in ordered for time in (each.start, each.end)}
    return replace(tier, intervals=ordered, boundaries=() if tier.points else tuple(sorted(bare)))
