"""Looking up and cutting stretches of time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from workbench.formats.labels import Interval

# In a table whose rows all overlap, looking at every one would take quadratic time.
_MOST_OVERLAPS = 256


class Stretch(Protocol):
    @property
    def start(self) -> float: ...
    @property
    def end(self) -> float: ...


S = TypeVar("S", bound=Stretch)


def shared(one: Stretch, other: Stretch) -> float:
    """The seconds that both cover; negative where they lie apart."""
    return min(one.end, other.end) - max(one.start, other.start)


def overlapping(items: Sequence[S], stretch: Stretch) -> list[S]:
    """Those of `items`, which are in order of time, that share some time with `stretch`."""
    first = bisect_right(items, stretch.start, key=lambda item: item.end)
    last = bisect_left(items, stretch.end, key=lambda item: item.start)
    return [item for item in items[first : min(last, first + _MOST_OVERLAPS)] if shared(item, stretch) > 0]


def most_overlapping(items: Sequence[S], stretch: Stretch) -> S | None:
    return max(overlapping(items, stretch), key=lambda item: shared(item, stretch), default=None)


def parts_outside(interval: Interval, items: Sequence[Stretch]) -> Iterator[Interval]:
    """What is left of `interval` beside `items`. A point stays."""
    start = interval.start
    for item in overlapping(items, interval):
        if item.start > start:
            yield Interval(start, item.start, interval.label)
        start = max(start, item.end)
    if start < interval.end or interval.start == interval.end:
        yield Interval(start, interval.end, interval.label)
