"""The three-way merge of one tier's intervals."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from workbench.formats.labels import Interval, Tier
from workbench.project.exchange.conflicts import Cause, Conflict, Decide, Keep, describe
from workbench.project.spans import overlapping

Items = Counter[Interval]


def items_of(tier: Tier) -> Items:
    """The intervals or points, and each boundary between two blanks as a point without text."""
    return Counter((*tier.intervals, *(Interval(time, time) for time in tier.boundaries)))


def in_order(items: Iterable[Interval]) -> tuple[Interval, ...]:
    return tuple(sorted(items, key=lambda item: (item.start, item.end, item.label)))


def merge_intervals(
    base: Tier | None, ours: Tier, theirs: Tier, decide: Decide, replaced: Sequence[Interval] = ()
) -> Tier:
    """`theirs` with our changes in it. Without a `base`, every difference is a conflict.

    Changes that overlap in time are taken together, from one side, so that no new overlap arises.
    `replaced` is as in `LabelFile`.
    """
    our_items, their_items = items_of(ours), items_of(theirs)
    if our_items == their_items:
        return theirs
    known = base is not None or not their_items
    base_items = our_items & their_items if base is None else items_of(base)
    history = _History(replaced, base_items)
    merged = their_items.copy()
    for stretch in _stretches(base_items, our_items, their_items, points=theirs.points):
        before, mine, other = (
            Counter({item: items[item] for item in stretch.items if item in items})
            for items in (base_items, our_items, their_items)
        )
        if mine == other:
            continue
        if not known:
            # Only the file can have boundaries between blanks that nobody put there on purpose.
            cause = None if _only_boundaries(stretch.items, theirs) else Cause.NEVER_READ
        elif mine == before:
            cause = Cause.TAKEN_BACK if history.is_taken_back(before, other) else None
        else:
            cause = None if other == before else Cause.BOTH_CHANGED
        if cause is None:
            keep = Keep.THEIRS if mine == before else Keep.OURS
        else:
            versions = (describe(in_order(side.elements())) for side in (mine, other))
            keep = decide(Conflict(cause, theirs.name, next(versions), next(versions), stretch.start))
        if keep is Keep.OURS:
            merged.subtract(other)
            merged.update(mine)
    marks = {*ours.boundaries, *theirs.boundaries}
    items = in_order(merged.elements())
    bare = {item for item in items if item.start in marks and item == Interval(item.start, item.start)}
    return replace(
        theirs,
        intervals=tuple(item for item in items if item not in bare),
        boundaries=tuple(sorted(item.start for item in bare)),
    )


def _only_boundaries(items: Iterable[Interval], tier: Tier) -> bool:
    return not tier.points and all(item.start == item.end and not item.label for item in items)


class _History:
    """Recognises a change that only brings back what WordWarp's writes have replaced."""

    def __init__(self, replaced: Sequence[Interval], base: Items) -> None:
        self._blanks = in_order(item for item in replaced if not item.label and item.start < item.end)
        self._former = set(replaced) - set(self._blanks)
        self._former_times = _times(self._former) - _times(base) if self._former else set()

    def is_taken_back(self, before: Items, after: Items) -> bool:
        if added := after - before:
            return not (self._former.isdisjoint(added) and self._former_times.isdisjoint(_times(added)))
        return any(overlapping(self._blanks, item) for item in before - after)


def replaced_items(old: Tier, new: Tier) -> set[Interval]:
    """What writing `new` over `old` adds to `LabelFile.replaced`."""
    before, after = items_of(old), items_of(new)
    gone = in_order(before - after)
    fresh = (item for item in after - before if item.start < item.end and not overlapping(gone, item))
    return {*gone, *(Interval(item.start, item.end) for item in fresh)}


def _times(items: Iterable[Interval]) -> set[float]:
    return {time for item in items for time in (item.start, item.end)}


@dataclass
class _Stretch:
    start: float
    end: float
    items: set[Interval] = field(default_factory=set)


def _stretches(base: Items, ours: Items, theirs: Items, *, points: bool) -> Iterator[_Stretch]:
    """The items that either side removed or added, grouped where they overlap or are at one moment."""
    extents: list[tuple[float, float, Interval]] = []
    for side in (ours, theirs):
        changed = in_order((base - side) + (side - base))
        extents += [(item.start, item.end, item) for item in changed]
        if points:
            # A moved point overlaps nothing, so it is tied to the place that it left.
            moves = (
                (a, b) for a, b in pairwise(changed) if a.label == b.label and (a in base) != (b in base)
            )
            extents += [(a.start, b.start, a) for a, b in moves]
    stretch = _Stretch(-math.inf, -math.inf)
    for start, end, item in sorted(extents, key=lambda extent: extent[:2]):
        same_moment = start == stretch.end and (points or stretch.start == end)
        if start >= stretch.end and not same_moment:
            if stretch.items:
                yield stretch
            stretch = _Stretch(start, end)
        stretch.end = max(stretch.end, end)
        stretch.items.add(item)
    if stretch.items:
        yield stretch
