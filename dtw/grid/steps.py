"""Moves and paths with their numbers filled in."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from dtw.checks import Cell, Integers
from dtw.patterns import Move


class Term(NamedTuple):
    """A local cost that a move pays, `weight` times over; inf off the grid."""

    cell: Cell
    weight: float
    cost: float


@dataclass(frozen=True)
class Step:
    """One move into one cell: a line of the recurrence, or of the backtrack."""

    move: Move
    origin: Cell | None
    """None if the path starts with this move."""
    before: float
    """The accumulated cost at the origin."""
    terms: tuple[Term, ...]
    total: float
    """`before` plus the weighted terms; inf if the move is barred or its origin is out of reach."""

    @property
    def target(self) -> Cell:
        return self.terms[-1].cell

    def __str__(self) -> str:
        source = "start" if self.origin is None else f"from {self.origin}"
        if self.total == math.inf:
            return f"{source}: {'out of reach' if self.before == math.inf else 'barred'}"
        # A run of equal costs, as across a block, reads better as one product.
        runs: list[list[float]] = []
        for term in self.terms:
            if runs and runs[-1][1] == term.cost:
                runs[-1][0] += term.weight
            else:
                runs.append([term.weight, term.cost])
        parts = [] if self.origin is None else [f"{self.before:.2f}"]
        parts += [f"{weight:.3g} × {cost:.2f}" for weight, cost in runs]
        return f"{source}: {' + '.join(parts)} = {self.total:.2f}"


@dataclass(frozen=True)
class Recurrence:
    """How one cell got its accumulated cost."""

    cell: Cell
    steps: tuple[Step, ...]
    winner: Step | None
    """The cheapest of `steps`; None if no move arrives."""

    def __str__(self) -> str:
        return "\n".join(f"{'*' if step is self.winner else ' '} {step}" for step in self.steps)


@dataclass(frozen=True, eq=False)
class Detour:
    """The best path that touches a chosen cell."""

    path: Integers
    total: float
    distance: float
