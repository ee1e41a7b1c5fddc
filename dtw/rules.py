"""A pattern, a region and the ends, put into the numbers that every kernel reads."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from dtw.checks import Floats, Integers
from dtw.ends import FIXED, Ends
from dtw.patterns import Pattern, get_pattern
from dtw.patterns.table import NORMALISATIONS
from dtw.regions import Bounds, Intersection, Region

TIME_TOLERANCE = 1 + 1e-5
"""Frame times that are in exactly the permitted ratio must pass, however they were rounded."""


class Table(NamedTuple):
    """A pattern as arrays. Move k pays for `cells[first[k]:first[k + 1]]`."""

    origins: Integers
    first: Integers
    cells: Integers
    weights: Floats
    time_ratios: Floats


class Prices(NamedTuple):
    """Linear in the cell: the weight of a start at (i, j), and the divisor of a path that stops there."""

    first: float
    start_i: float
    start_j: float
    stop_i: float
    stop_j: float
    stop: float


class Runs(NamedTuple):
    """How a path crosses a block of constant cost: at any slope from `flat` to `steep`, both (di, dj)."""

    reach: int
    """How far any move looks back; 0 if the pattern has no `run_moves`."""
    flat: tuple[int, int]
    steep: tuple[int, int]
    per_row: float
    per_column: float
    """The weight of each frame advanced."""
    confined: bool
    """Whether a region bars cells, besides those that the slopes put out of reach."""


@dataclass(frozen=True, eq=False)
class Rules:
    """Everything that decides which paths exist and what they cost, for a grid of any size."""

    pattern: Pattern
    region: Region | None = None
    ends: Ends = FIXED

    @cached_property
    def table(self) -> Table:
        moves = self.pattern.moves
        cells = [cell for move in moves for cell in move.cells]
        return Table(
            np.array([move.origin for move in moves], dtype=np.int64),
            np.cumsum([0, *(len(move.cells) for move in moves)], dtype=np.int64),
            np.array([cell[:2] for cell in cells], dtype=np.int64),
            np.array([cell[2] for cell in cells], dtype=np.float64),
            np.array([move.time_ratio * TIME_TOLERANCE for move in moves]),
        )

    @cached_property
    def prices(self) -> Prices:
        first = float(self.pattern.first_weight)
        per_i, per_j = NORMALISATIONS[self.pattern.normalisation]
        constant = self.pattern.normaliser(0, 0)
        if self.ends.reference_start == 1:
            return Prices(first, per_i + per_j, 0.0, per_i + per_j, 0.0, constant)
        if self.ends.test_start == 1:
            return Prices(first, 0.0, per_i + per_j, 0.0, per_i + per_j, constant)
        return Prices(first, per_i, per_j, per_i, per_j, constant)

    @cached_property
    def runs(self) -> Runs:
        pattern, moves = self.pattern, self.pattern.run_moves or self.pattern.moves
        reach = max(pattern.reach) if pattern.run_moves else 0
        rates = NORMALISATIONS[pattern.normalisation]
        return Runs(reach, moves[0].origin, moves[-1].origin, *rates, self.region is not None)

    @cached_property
    def shares(self) -> tuple[float, float, float, float]:
        """Test start, test end, reference start and reference end."""
        ends = self.ends
        shares = ends.test_start, ends.test_end, ends.reference_start, ends.reference_end
        return float(shares[0]), float(shares[1]), float(shares[2]), float(shares[3])

    @cached_property
    def searched(self) -> Region | None:
        """The cells worth computing: the region, less what the pattern's slopes put out of reach."""
        cone = None if self.pattern.slopes == (0, math.inf) else _Cone(self.pattern, self.ends)
        return cone & self.region if cone and self.region else cone or self.region

    def limits(self, n: int, m: int) -> tuple[Integers, Integers]:
        """(n,) twice: the first column computed in each row, and the one past the last."""
        low, high = self.all_limits(n, np.array([m]))
        return low[0], high[0]

    def all_limits(self, n: int, widths: Integers) -> tuple[Integers, Integers]:
        """(widths, n) twice: `limits` for grids of each width."""
        return (self.searched or Intersection(())).limits(n, widths)

    def slack(self, n: int, m: int) -> tuple[int, int, int, int]:
        """`shares`, in frames."""
        a, b, c, d = self.shares
        return frames_in(a, n), frames_in(b, n), frames_in(c, m), frames_in(d, m)


def rules_for(pattern: str | Pattern, region: Region | None = None, ends: Ends = FIXED) -> Rules:
    """Shared between calls, so that a pattern's arrays are built once."""
    if region is not None and not isinstance(region, Region):
        raise ValueError(f"a region is a Band, SlantedBand, Parallelogram or None, not {region!r}")
    if not isinstance(ends, Ends):
        raise ValueError(f"the ends are given as a dtw.Ends, not {ends!r}")
    return _shared_rules(get_pattern(pattern), region, ends)


_shared_rules = lru_cache(maxsize=256)(Rules)


def frames_in(share: float, length: int) -> int:
    return int(share * (length - 1) + 1e-9)


@dataclass(frozen=True)
class _Cone(Region):
    """What a pattern's slopes can reach from a start, and can reach an end from."""

    pattern: Pattern
    ends: Ends

    def bounds(self, i: Floats, n: int, m: Floats) -> Bounds:
        ends, moves = self.ends, self.pattern.moves
        after_origin = [(a.origin[0] - di, a.origin[1] - dj) for a in moves for di, dj, _ in a.cells]
        before_target = [(di, dj) for move in moves for di, dj, _ in move.cells]
        ahead = self._fan(i, after_origin, frames_in(ends.test_start, n), ends.reference_start * (m - 1))
        behind = self._fan(
            n - 1 - i, before_target, frames_in(ends.test_end, n), ends.reference_end * (m - 1)
        )
        return np.maximum(ahead[0], m - 1 - behind[1]), np.minimum(ahead[1], m - 1 - behind[0])

    def _fan(self, i: Floats, cells: list[tuple[int, int]], slack_i: int, slack_j: Floats) -> Bounds:
        """Columns within reach of a corner. The cells inside a move may stray a little past its slope."""
        least, most = self.pattern.slopes
        low, high = np.zeros(1), np.full(1, np.inf)
        if least < math.inf:
            low = least * (i - slack_i) + min(0, *(dj - least * di for di, dj in cells))
        if most < math.inf:
            high = most * i + np.floor(slack_j + 1e-9) + max(0, *(dj - most * di for di, dj in cells))
        return low, high
