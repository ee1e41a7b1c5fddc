"""Global constraints: the part of the grid that a path may touch."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dtw.checks import Cell, Floats, Integers

Bounds = tuple[Floats, Floats]
_ROUNDING = 1e-9


class Region(ABC):
    """A run of columns in each row, for a grid of any size. `a & b` is the intersection of two."""

    @abstractmethod
    def bounds(self, i: Floats, n: int, m: Floats) -> Bounds:
        """The least and greatest column, as real numbers, in rows `i` of `n`; `i` and `m` broadcast."""

    def limits(self, n: int, lengths: Integers) -> tuple[Integers, Integers]:
        """(len(lengths), n) twice: each row's first column and the one past its last, for each M."""
        m = lengths[:, None].astype(np.float64)
        least, greatest = self.bounds(np.arange(float(n)), n, m)
        low = np.minimum(np.maximum(np.ceil(least - _ROUNDING), np.zeros(n)), m)
        high = np.maximum(np.minimum(np.floor(greatest + _ROUNDING) + 1, m), low)
        return low.astype(np.int64), high.astype(np.int64)

    def mask(self, n: int, m: int) -> NDArray[np.bool_]:
        """(n, m): the cells inside.

        >>> (Band(1) & Parallelogram(2)).mask(3, 4).astype(int).tolist()
        [[1, 1, 0, 0], [1, 1, 1, 0], [0, 0, 1, 1]]
        """
        low, high = self.limits(n, np.array([m]))
        return between(low[0], high[0], m)

    def __and__(self, other: "Region") -> "Region":
        return Intersection((self, other))


@dataclass(frozen=True)
class Intersection(Region):
    """The cells in every one of `parts`; with no parts, the whole grid."""

    parts: tuple[Region, ...]

    def bounds(self, i: Floats, n: int, m: Floats) -> Bounds:
        least, greatest = np.zeros(1), m - 1
        for part in self.parts:
            low, high = part.bounds(i, n, m)
            least, greatest = np.maximum(least, low), np.minimum(greatest, high)
        return least, greatest

    def __str__(self) -> str:
        return " within ".join(map(str, self.parts))


@dataclass(frozen=True)
class Band(Region):
    """Sakoe and Chiba's band, |i - j| <= width (Brown, eq. 3.8)."""

    width: int

    def __post_init__(self) -> None:
        _check_width(self.width)

    def bounds(self, i: Floats, n: int, m: Floats) -> Bounds:
        return i - self.width, i + self.width

    @staticmethod
    def through(cell: Cell, n: int, m: int) -> "Band":
        """The narrowest band that holds this cell of an n by m grid."""
        return Band(abs(cell[0] - cell[1]))

    def __str__(self) -> str:
        return f"the band of {self.width}"


@dataclass(frozen=True)
class SlantedBand(Region):
    """The straight path from corner to corner, widened each way by `width` frames of the shorter word."""

    width: int

    def __post_init__(self) -> None:
        _check_width(self.width)

    def bounds(self, i: Floats, n: int, m: Floats) -> Bounds:
        rise, run = m - 1, max(n - 1, 1)
        centre = (2 * i * rise + run) // (2 * run)
        first = np.ceil((2 * (i - self.width) - 1) * rise / (2 * run))
        last = np.ceil((2 * (i + self.width) + 1) * rise / (2 * run)) - 1 if n > 1 else rise
        return np.where(m > n, first, centre - self.width), np.where(m > n, last, centre + self.width)

    @staticmethod
    def through(cell: Cell, n: int, m: int) -> "SlantedBand":
        """The narrowest slanted band that holds this cell of an n by m grid."""
        longer = int(m > n)
        return SlantedBand(abs(int(linear_path(n, m)[cell[longer], 1 - longer]) - cell[1 - longer]))

    def __str__(self) -> str:
        return f"the slanted band of {self.width}"


@dataclass(frozen=True)
class Parallelogram(Region):
    """Lines of this slope and its reciprocal through the grid's outer corners (Brown, eq. 3.7)."""

    slope: float = 2.0

    def __post_init__(self) -> None:
        if not 1 <= self.slope < math.inf:
            raise ValueError(f"a parallelogram's slope is a finite number, at least 1, not {self.slope}")

    def bounds(self, i: Floats, n: int, m: Floats) -> Bounds:
        done, left = i + 1, n - i
        least = np.maximum(done / self.slope - 1, m - left * self.slope)
        greatest = np.minimum(done * self.slope - 1, m - left / self.slope)
        return least, greatest

    def __str__(self) -> str:
        return f"the parallelogram of slope {self.slope:g}"


def linear_path(n: int, m: int) -> Integers:
    """(max(n, m), 2): linear time alignment, which is the one path through `SlantedBand(0)`.

    >>> linear_path(2, 4).tolist()
    [[0, 0], [0, 1], [1, 2], [1, 3]]
    """
    steps = max(n - 1, m - 1, 1)
    along = np.arange(max(n, m), dtype=np.int64)[:, None]
    path: Integers = (2 * along * np.array([n - 1, m - 1]) + steps) // (2 * steps)
    return path


def between(low: Integers, high: Integers, m: int) -> NDArray[np.bool_]:
    """(len(low), m): in each row, the columns from `low` to before `high`."""
    return (low[:, None] <= np.arange(m)) & (np.arange(m) < high[:, None])


def _check_width(width: int) -> None:
    if not (width >= 0 and float(width).is_integer()):
        raise ValueError(f"a band's width is a whole number of frames, zero or more, not {width}")
