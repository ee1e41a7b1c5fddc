"""Brown's block recursion (section 6.1.2): warping two segmented words without visiting every cell."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dtw.checks import Cell, Floats, Integers, as_cost, as_lengths, as_pair, check_size
from dtw.grid.alignment import Alignment
from dtw.grid.no_path import lengths_past_slope
from dtw.grid.search import Fill, Search, Sweep
from dtw.patterns import Move, Pattern, get_pattern
from dtw.regions import Region, between, linear_path
from dtw.rules import rules_for

STEPS = ((1, 1), (1, 0), (0, 1))
"""The ways into a block."""
_FAR = 2.0**31


def align_blocks(
    cost: ArrayLike,
    lengths: tuple[ArrayLike, ArrayLike],
    pattern: str | Pattern = "typeIds",
    *,
    region: Region | None = None,
) -> Alignment:
    """Align two words from (S, T) costs between their segments, and the frames in each segment.

    The grid is in frames, so each cost fills a block. A path enters a block by one step of "symmetric2"
    and crosses it in a straight line, paying the block's cost for every frame it advances in either word.
    Of `pattern`, only the slopes count: they limit those lines, and the path as a whole. With no limit,
    the result equals that of "symmetric2" on the expanded grid. `accumulated` has values only where paths
    leave a block.

    >>> result = align_blocks([[1, 5], [5, 2]], ([3, 2], [2, 3]))
    >>> result.total, result.cost.shape
    (15.0, (5, 5))
    """
    matrix = as_cost(cost)
    lengths = as_pair(lengths, "the lengths")
    test = as_lengths(lengths[0], matrix.shape[0], "the test's lengths")
    reference = as_lengths(lengths[1], matrix.shape[1], "the reference's lengths")
    check_size(int(test.sum()), int(reference.sum()))
    search = BlockSearch(test, reference, get_pattern(pattern), region)
    return Alignment(search, matrix.repeat(test, axis=0).repeat(reference, axis=1))


def slope_fan(slopes: tuple[float, float], longest: int) -> Integers:
    """Row k: the least and most columns that go with k rows, then the least and most rows with k columns."""
    return _slope_fan(slopes, 1 << longest.bit_length())


@lru_cache(maxsize=32)
def _slope_fan(slopes: tuple[float, float], size: int) -> Integers:
    least, most = np.clip(slopes, 1 / _FAR, _FAR)
    # A run that advances k frames covers k + 1, and it is the frames covered that the slopes limit.
    covered = np.arange(1, size + 1)
    fan = np.column_stack([covered * least, covered * most, covered / most, covered / least])
    fan[:, 0::2] = np.maximum(np.ceil(fan[:, 0::2] - 1e-9), 1)
    fan[:, 1::2] = np.floor(fan[:, 1::2] + 1e-9)
    return np.array(fan - 1, dtype=np.int64)


def starts_of(lengths: Integers) -> Integers:
    return np.concatenate([[0], np.cumsum(lengths)])


class BlockSearch(Search):
    def __init__(self, test: Integers, reference: Integers, pattern: Pattern, region: Region | None) -> None:
        self._lengths, self._pattern = (test, reference), pattern
        self._rows, self._columns = starts_of(test), starts_of(reference)
        self._tops, self._lefts = self._rows[:-1].repeat(test), self._columns[:-1].repeat(reference)
        self.rules = rules_for("symmetric2", region)
        self.shape = len(self._tops), len(self._lefts)
        self._limits = rules_for(pattern, region).limits(*self.shape)
        self._fan = slope_fan(pattern.sure_slopes, max(self.shape))

    def forward(self, cost: Floats) -> Fill:
        from dtw.kernels.blocks import forward

        n, m = self.shape
        total, choice = np.full((n + 1, m + 1), np.inf), np.full((n, m), -1, dtype=np.int32)
        blocks = np.ascontiguousarray(cost[np.ix_(self._rows[:-1], self._columns[:-1])])
        limits = self._limits[0][None], self._limits[1][None]
        offsets, sizes = np.array([0, blocks.shape[1]]), np.array([0])
        forward(
            blocks, self._rows, self._columns, offsets, self._fan, limits, sizes, total, choice, np.empty(1)
        )
        return Fill(total[1:, 1:].copy(), choice)

    def backward(self, cost: Floats, fill: Fill, sweep: Sweep) -> None:
        from dtw.kernels.blocks import backward

        backward(cost, self._tops, self._lefts, self._fan, self._limits, fill.total, *sweep)

    def computed(self) -> NDArray[np.bool_]:
        exits = np.zeros(self.shape, dtype=bool)
        exits[self._rows[1:] - 1] = exits[:, self._columns[1:] - 1] = True
        return exits & between(*self._limits, self.shape[1])

    def codes(self, cell: Cell) -> Iterator[int]:
        """Inside a block, where nothing is computed, these are the moves that would arrive."""
        p, q = cell[0] - int(self._tops[cell[0]]), cell[1] - int(self._lefts[cell[1]])
        for entry in range(-p, q + 1):
            di, dj = p - max(-entry, 0), q - max(entry, 0)
            if self._fan[di, 0] <= dj <= self._fan[di, 1]:
                for step in (0, 1, 2) if entry == 0 else (0, 1) if entry > 0 else (0, 2):
                    yield (di * self.shape[1] + dj) * 3 + step

    def move(self, cell: Cell, code: int) -> Move:
        run, step = divmod(code, 3)
        return _crossing(step, *divmod(run, self.shape[1]))

    def allows(self, cell: Cell, move: Move) -> bool:
        (i, j), (low, high) = cell, self._limits
        return all(low[i - di] <= j - dj < high[i - di] for di, dj, _ in (move.cells[0], move.cells[-1]))

    def without_region(self) -> "BlockSearch":
        return BlockSearch(*self._lengths, self._pattern, None)

    def why_impassable(self) -> str:
        if too_unequal := lengths_past_slope(self._pattern, *self.shape, fixed_ends=True):
            return too_unequal
        least, most = self._pattern.sure_slopes
        return f"no path crosses these segments in straight lines of slope {least:.2g} to {most:.2g}"


@lru_cache(maxsize=4096)
def _crossing(step: int, di: int, dj: int) -> Move:
    run = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(linear_path(di + 1, dj + 1).tolist())]
    return Move.from_steps(*((a, b, a + b) for a, b in [STEPS[step], *run]))
