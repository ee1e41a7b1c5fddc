"""Found boundaries against marked ones: hits, misses and extras, precision, recall and R-value."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

TOLERANCE = 0.02
"""Seconds: the usual one for phone boundaries."""

_ROUNDING = 1e-9


@dataclass(frozen=True)
class BoundaryScore:
    """Counts, which add up. The ratios are 0 where there is nothing to divide by."""

    hits: float = 0
    misses: float = 0
    extras: float = 0

    def __add__(self, other: "BoundaryScore") -> "BoundaryScore":
        return BoundaryScore(self.hits + other.hits, self.misses + other.misses, self.extras + other.extras)

    @property
    def marked(self) -> float:
        return self.hits + self.misses

    @property
    def found(self) -> float:
        return self.hits + self.extras

    @property
    def precision(self) -> float:
        return self.hits / self.found if self.found else 0.0

    @property
    def recall(self) -> float:
        return self.hits / self.marked if self.marked else 0.0

    @property
    def r_value(self) -> float:
        """Of Räsänen, Laine and Altosaar (2009): 1 at best, and below 0 where far too many are found.

        >>> round(BoundaryScore(hits=8, misses=2, extras=2).r_value, 3)
        0.829
        """
        if not self.marked:
            return 0.0
        missed, surplus = 1 - self.recall, self.found / self.marked - 1
        return 1 - (math.hypot(missed, surplus) + abs(missed + surplus) / math.sqrt(2)) / 2


class BoundaryMatch(NamedTuple):
    hits: list[tuple[float, float]]
    """(found, marked)."""
    misses: list[float]
    extras: list[float]

    @property
    def score(self) -> BoundaryScore:
        return BoundaryScore(len(self.hits), len(self.misses), len(self.extras))


def match_boundaries(
    found: Sequence[float], marked: Sequence[float], tolerance: float = TOLERANCE
) -> BoundaryMatch:
    """As many pairs within `tolerance` as can be, with no boundary in two. Both are in ascending order.

    >>> match_boundaries([0.10, 0.11, 0.50], [0.11, 0.30])
    BoundaryMatch(hits=[(0.11, 0.11)], misses=[0.3], extras=[0.1, 0.5])
    """
    match, reach, place = BoundaryMatch([], [], []), tolerance + _ROUNDING, 0
    for mark, following in zip(marked, [*marked[1:], math.inf], strict=False):
        # Pass on to a nearer boundary, but only to one that the next mark cannot use.
        while place < len(found) and (
            found[place] < mark - reach
            or (
                place + 1 < len(found)
                and abs(found[place + 1] - mark) < abs(found[place] - mark)
                and found[place + 1] < following - reach
            )
        ):
            match.extras.append(found[place])
            place += 1
        if place < len(found) and found[place] <= mark + reach:
            match.hits.append((found[place], mark))
            place += 1
        else:
            match.misses.append(mark)
    match.extras.extend(found[place:])
    return match
