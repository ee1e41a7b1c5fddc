"""The ordinary recursion: a step pattern applied at every cell."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dtw.checks import Cell, Floats, as_durations, as_pair
from dtw.ends import FIXED
from dtw.grid.no_path import lengths_past_slope
from dtw.grid.search import Fill, Search, Sweep
from dtw.patterns import Move
from dtw.regions import between
from dtw.rules import TIME_TOLERANCE, Rules, rules_for
from dtw.uncompiled import recursion, stands_in


class PatternSearch(Search):
    def __init__(
        self, rules: Rules, shape: tuple[int, int], durations: tuple[ArrayLike, ArrayLike] | None = None
    ) -> None:
        self.rules, self.shape = rules, shape
        self.limits = rules.limits(*shape)
        self.slack = rules.slack(*shape)
        test, reference = (None, None) if durations is None else as_pair(durations, "the durations")
        self._durations = (
            as_durations(test, shape[0], "the test's durations"),
            as_durations(reference, shape[1], "the reference's durations"),
        )
        self.clocks = _clock(self._durations[0]), _clock(self._durations[1])

    def forward(self, cost: Floats) -> Fill:
        if not self.rules.pattern.timed and stands_in(*self.shape):
            total, choice = recursion.forward(cost, self.rules)
            return Fill(total, choice.astype(np.int32))
        fill = Fill(np.full(self.shape, np.inf), np.full(self.shape, -1, dtype=np.int32))
        self.fill_rows(cost, fill, 0, self.shape[0], stored_from=0)
        return fill

    def fill_rows(self, cost: Floats, fill: Fill, start: int, stop: int, *, stored_from: int) -> None:
        from dtw.kernels.grid import forward

        rules, rows = self.rules, (start, stop, stored_from)
        forward(cost, rules.table, rules.prices, self.slack, self.limits, self.clocks, rows, *fill)

    def backward(self, cost: Floats, fill: Fill, sweep: Sweep) -> None:
        from dtw.kernels.grid import backward

        backward(cost, self.rules.table, self.limits, self.clocks, fill.total, fill.choice, *sweep)

    def computed(self) -> NDArray[np.bool_]:
        return between(*self.limits, self.shape[1])

    def codes(self, cell: Cell) -> Iterable[int]:
        i, j = cell
        starts = (j == 0 and i <= self.slack[0]) or (i == 0 and j <= self.slack[2])
        return range(len(self.rules.pattern.moves) + starts)

    def move(self, cell: Cell, code: int) -> Move:
        moves, prices = self.rules.pattern.moves, self.rules.prices
        if code < len(moves):
            return moves[code]
        i, j = cell
        return Move((i + 1, j + 1), ((0, 0, prices.first + prices.start_i * i + prices.start_j * j),))

    def allows(self, cell: Cell, move: Move) -> bool:
        (i, j), (low, high) = cell, self.limits
        if not all(di <= i and low[i - di] <= j - dj < high[i - di] for di, dj, _ in move.cells):
            return False
        if move.time_ratio == math.inf:
            return True
        spans = zip(self.clocks, cell, move.origin, strict=True)
        times = [clock[at + 1] - clock[max(at + 1 - back, 0)] for clock, at, back in spans]
        return bool(max(times) <= move.time_ratio * TIME_TOLERANCE * min(times))

    def without_region(self) -> "PatternSearch":
        return PatternSearch(
            rules_for(self.rules.pattern, None, self.rules.ends), self.shape, self._durations
        )

    def why_impassable(self) -> str:
        n, m = self.shape
        too_unequal = lengths_past_slope(self.rules.pattern, n, m, fixed_ends=self.rules.ends == FIXED)
        return too_unequal or f"no sequence of this pattern's moves crosses a grid of {n} by {m}"


def _clock(durations: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(durations)])
