"""The search played back: the fill cell by cell, then the backtrack move by move."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

import dtw
from workbench.views.pair import Cell


@dataclass(frozen=True, eq=False)
class Replay:
    alignment: dtw.Alignment
    order: NDArray[np.intp]
    """The computed cells as flat indices, one test frame after another."""
    position: int = 1
    """How many cells and moves are done: from 1 to `length`."""

    @staticmethod
    def of(alignment: dtw.Alignment) -> "Replay":
        return Replay(alignment, np.flatnonzero(alignment.computed))

    @property
    def length(self) -> int:
        return len(self.order) + len(self.alignment.backtrack)

    @property
    def moves(self) -> tuple[dtw.Step, ...]:
        """Those traced back so far."""
        return self.alignment.backtrack[: max(self.position - len(self.order), 0)]

    @property
    def cell(self) -> Cell:
        """The one being worked on."""
        if self.moves:
            return self.moves[-1].target
        return divmod(int(self.order[self.position - 1]), int(self.alignment.cost.shape[1]))

    @property
    def filled(self) -> NDArray[np.bool_]:
        filled = np.zeros(self.alignment.cost.shape, dtype=bool)
        filled.flat[self.order[: self.position]] = True
        return filled

    @property
    def path(self) -> NDArray[np.int64]:
        """(k, 2): the end of the best path, as far back as it is known."""
        paid = sum(len(step.terms) for step in self.moves)
        return self.alignment.path[-paid - 1 :] if paid else self.alignment.path[:0]

    def at(self, position: int) -> "Replay":
        return replace(self, position=min(max(position, 1), self.length))

    def __str__(self) -> str:
        if self.moves:
            return f"Backtrack: move {len(self.moves)} of {len(self.alignment.backtrack)}"
        return f"Fill: cell {self.position:,} of {len(self.order):,}"
