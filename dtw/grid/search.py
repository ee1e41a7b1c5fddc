"""What an `Alignment` needs from the recursion that made it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dtw.checks import Cell, Floats, Integers
from dtw.patterns import Move
from dtw.rules import Rules

Codes = NDArray[np.int32]


class Fill(NamedTuple):
    """The forward pass, (N, M) each."""

    total: Floats
    choice: Codes
    """The code of the winning move; negative where there is none."""


class Sweep(NamedTuple):
    """The backward pass, (N, M) each. An arc is a move into a cell, packed as (code * N + i) * M + j."""

    remaining: Floats
    """The least cost from the cell to an end, its own cost excluded."""
    through: Floats
    """The least cost of a whole path that touches the cell, even in the middle of a move."""
    onward: Integers
    """The arc by which the best path leaves the cell; negative where it stops there."""
    via: Integers
    """The arc on which the best path through the cell touches it."""


class Search(ABC):
    """A recursion on a grid of one size. A move from the cell (-1, -1) starts a path."""

    rules: Rules
    shape: tuple[int, int]

    @abstractmethod
    def forward(self, cost: Floats) -> Fill: ...

    def whole(self, cost: Floats, fill: Fill) -> Fill:
        """The forward pass with any cells that it skipped, as the backward pass needs it."""
        return fill

    @abstractmethod
    def backward(self, cost: Floats, fill: Fill, sweep: Sweep) -> None:
        """Complete a sweep that holds only the closing cost of each end."""

    @abstractmethod
    def computed(self) -> NDArray[np.bool_]:
        """(N, M): the cells for which `forward` evaluates the recurrence."""

    @abstractmethod
    def codes(self, cell: Cell) -> Iterable[int]:
        """The moves to show for this cell."""

    @abstractmethod
    def move(self, cell: Cell, code: int) -> Move: ...

    @abstractmethod
    def allows(self, cell: Cell, move: Move) -> bool: ...

    @abstractmethod
    def without_region(self) -> "Search": ...

    @abstractmethod
    def why_impassable(self) -> str:
        """One line for the user, given that no path exists even without a region."""

    def stops(self) -> tuple[Integers, Integers]:
        """The rows and columns of the cells where a path may stop, the far corner first."""
        n, m = self.shape
        _, test_slack, _, reference_slack = self.rules.slack(n, m)
        rows = [n - 1] * (reference_slack + 1) + list(range(n - 2, n - 2 - test_slack, -1))
        columns = list(range(m - 1, m - 2 - reference_slack, -1)) + [m - 1] * test_slack
        return np.array(rows), np.array(columns)

    def divisors(self, rows: Integers, columns: Integers) -> Floats:
        """The normaliser of a path that stops at each of these cells."""
        prices = self.rules.prices
        return np.asarray(
            prices.stop_i * (rows + 1) + prices.stop_j * (columns + 1) + prices.stop, np.float64
        )
