"""Brown's block recursion (section 6.1.2): warping two segmented words without visiting every cell."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import pairwise, product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dtw.checks import Cell, Floats, Integers, as_cost, as_lengths, as_pair, check_size, starts_of
from dtw.grid.alignment import Alignment
from dtw.grid.patterned import PatternSearch
from dtw.grid.search import Fill
from dtw.patterns import Move, Pattern
from dtw.regions import Region
from dtw.rules import Rules, rules_for


def align_blocks(
    cost: ArrayLike,
    lengths: tuple[ArrayLike, ArrayLike],
    pattern: str | Pattern = "typeIds",
    *,
    region: Region | None = None,
) -> Alignment:
    """Align two words from (S, T) costs between their segments, and the frames in each segment.

    The grid is in frames, so each cost fills a block, and the distance is that of `align` on that grid
    (Brown's method 3). But only a block's borders are computed, as deep as the pattern's moves reach: the
    path crosses the rest in one run, and `accumulated` has no values there. A block that the region's edge
    cuts is computed whole, and so is every block under a pattern without `run_moves`.

    >>> result = align_blocks([[1, 5], [5, 2]], ([3, 2], [2, 3]))
    >>> result.total, result.cost.shape
    (15.0, (5, 5))
    """
    matrix = as_cost(cost)
    lengths = as_pair(lengths, "the lengths")
    test = as_lengths(lengths[0], matrix.shape[0], "the test's lengths")
    reference = as_lengths(lengths[1], matrix.shape[1], "the reference's lengths")
    check_size(int(test.sum()), int(reference.sum()))
    search = BlockSearch(rules_for(pattern, region), test, reference)
    return Alignment(search, matrix.repeat(test, axis=0).repeat(reference, axis=1))


class BlockSearch(PatternSearch):
    def __init__(self, rules: Rules, test: Integers, reference: Integers) -> None:
        self._rows, self._columns = starts_of(test), starts_of(reference)
        super().__init__(rules, (int(self._rows[-1]), int(self._columns[-1])))
        self._first_run = len(rules.pattern.moves) + 1
        self._crossed = np.zeros((len(test), len(reference)), dtype=np.int32)

    def forward(self, cost: Floats) -> Fill:
        from dtw.kernels.blocks import forward

        fill, rules = Fill(np.empty(self.shape), np.full(self.shape, -1, dtype=np.int32)), self.rules
        blocks = np.ascontiguousarray(cost[np.ix_(self._rows[:-1], self._columns[:-1])])
        limits = self.limits[0][None], self.limits[1][None]
        offsets, sizes = np.array([0, blocks.shape[1]]), np.array([0])
        forward(
            blocks, self._rows, self._columns, offsets, rules.table, rules.prices.first, rules.runs, limits,
            sizes, *fill, self._crossed, np.empty(1),
        )  # fmt: skip
        return fill

    def whole(self, cost: Floats, fill: Fill) -> Fill:
        return super().forward(cost)

    def computed(self) -> NDArray[np.bool_]:
        return super().computed() & ~self._inside(self.rules.runs.reach)

    def codes(self, cell: Cell) -> Iterable[int]:
        """Inside a block, where nothing is computed, these are the runs that would arrive."""
        if not self._past_entries[cell]:
            return super().codes(cell)
        runs = self.rules.runs
        p, q = (
            int(k - starts[starts <= k][-1])
            for k, starts in zip(cell, (self._rows, self._columns), strict=True)
        )
        return [
            self._first_run + di * self.shape[1] + dj
            for di, dj in product(range(p + 1), range(q + 1))
            if min(p - di, q - dj) < runs.reach
            and dj * runs.flat[0] >= di * runs.flat[1]
            and dj * runs.steep[0] <= di * runs.steep[1]
        ]

    def move(self, cell: Cell, code: int) -> Move:
        if code < self._first_run:
            return super().move(cell, code)
        return _run(self.rules.pattern, *divmod(code - self._first_run, self.shape[1]))

    def allows(self, cell: Cell, move: Move) -> bool:
        return bool(self._past_entries[cell]) or super().allows(cell, move)

    @cached_property
    def _past_entries(self) -> NDArray[np.bool_]:
        return self._inside(0)

    def _inside(self, margin: int) -> NDArray[np.bool_]:
        """(N, M): the crossed blocks, less their entries and their last `margin` rows and columns."""
        cells, reach = np.zeros(self.shape, dtype=bool), self.rules.runs.reach
        for s, t in np.argwhere(self._crossed):
            rows = slice(self._rows[s] + reach, self._rows[s + 1] - margin)
            cells[rows, self._columns[t] + reach : self._columns[t + 1] - margin] = True
        return cells


@lru_cache(maxsize=4096)
def _run(pattern: Pattern, di: int, dj: int) -> Move:
    """The straightest sequence of the pattern's moves that advances so far."""
    for flatter, steeper in pairwise(pattern.run_moves):
        flat = di * steeper.origin[1] - dj * steeper.origin[0]
        steep = dj * flatter.origin[0] - di * flatter.origin[1]
        if min(flat, steep) >= 0:
            break
    count = flat + steep
    moves = [steeper if (k + 1) * steep // count > k * steep // count else flatter for k in range(count)]
    return Move.from_steps(*(step for move in moves for step in move.steps))
