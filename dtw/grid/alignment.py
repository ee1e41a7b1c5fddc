"""The result of aligning two words. Only the forward pass is done at once; the rest waits to be asked."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dtw.checks import Cell, Floats, Integers
from dtw.grid.no_path import NoPath, diagnose
from dtw.grid.search import Fill, Search, Sweep
from dtw.grid.steps import Detour, Recurrence, Step, Term
from dtw.patterns import Move, Pattern
from dtw.regions import linear_path

_Arc = tuple[Cell, Move]
_BEFORE_THE_GRID = (-1, -1)


class Alignment:
    """The best path through a grid of N test frames (rows) by M reference frames, and how it was found.

    Where no path exists, `found` is false, `distance` and `total` are inf, `path` is empty and `no_path`
    says why. In every (N, M) layer, inf marks a cell that has no value.
    """

    def __init__(self, search: Search, cost: Floats, *, scale: float = 1.0) -> None:
        self._search, self._scale = search, scale
        self._fill = search.forward(cost)
        rows, columns = search.stops()
        distances = self._fill.total[rows, columns] / search.divisors(rows, columns)
        best = int(distances.argmin())
        self._stop = int(rows[best]), int(columns[best])

        self.cost = cost
        """(N, M) local costs."""
        self.accumulated = self._fill.total
        """(N, M) the least cost of a path from a start to each cell."""
        self.total = float(self.accumulated[self._stop])
        self.distance = float(distances[best]) * scale
        """`total`, normalised."""

    def __repr__(self) -> str:
        outcome = f"distance {self.distance:.6g}" if self.found else "no path"
        return f"<Alignment of {self.cost.shape[0]} by {self.cost.shape[1]}, {self.pattern.name}: {outcome}>"

    @property
    def pattern(self) -> Pattern:
        return self._search.rules.pattern

    @property
    def found(self) -> bool:
        return self.total < math.inf

    @cached_property
    def no_path(self) -> NoPath | None:
        return None if self.found else diagnose(self._search)

    @cached_property
    def path(self) -> Integers:
        """(k, 2) every cell that the best path pays for, as (test frame, reference frame), in order."""
        return _cells(self._arcs)

    @cached_property
    def path_weights(self) -> Floats:
        """(k,) the weight of each cell of `path`, so that `path_weights @ path_costs` is `total`."""
        return _weights(self._arcs)

    @property
    def path_costs(self) -> Floats:
        """(k,) the local cost at each cell of `path`."""
        return self.cost[self.path[:, 0], self.path[:, 1]]

    @property
    def linear_path(self) -> Integers:
        """The straight path from corner to corner, to compare with."""
        return linear_path(*self.cost.shape)

    @cached_property
    def backtrack(self) -> tuple[Step, ...]:
        """The moves of the best path, the last first."""
        return tuple(self._step(cell, move) for cell, move in reversed(self._arcs))

    @cached_property
    def computed(self) -> NDArray[np.bool_]:
        """(N, M) the cells at which the recurrence was evaluated."""
        return self._search.computed()

    @property
    def cells_computed(self) -> int:
        return int(self.computed.sum())

    @cached_property
    def legal(self) -> NDArray[np.bool_]:
        """(N, M) the cells that some complete path touches, found by the recursion itself."""
        return self.corridor < np.inf

    @cached_property
    def remaining(self) -> Floats:
        """(N, M) the backward pass: the least cost from each cell to the end, its own cost excluded.

        An end short of the far corner is charged, at the best path's rate, for the frames it leaves out.
        """
        return self._sweep.remaining

    @cached_property
    def corridor(self) -> Floats:
        """(N, M) how much more than the best path the best path through each cell costs."""
        through = self._sweep.through
        return np.maximum(through - through.min(), 0) if self.found else through

    def explain(self, cell: Cell) -> Recurrence:
        """The recurrence at one cell, with its numbers."""
        cell = self._inside(cell)
        steps = {code: self._step(cell, self._search.move(cell, code)) for code in self._search.codes(cell)}
        arriving = [step for step in steps.values() if step.total < math.inf]
        cheapest = min(arriving, key=lambda step: step.total, default=None)
        return Recurrence(cell, tuple(steps.values()), steps.get(int(self._fill.choice[cell]), cheapest))

    def through(self, cell: Cell) -> Detour | None:
        """The best path that is forced through this cell; None if the cell is not legal."""
        cell = self._inside(cell)
        if not self.legal[cell]:
            return None
        target, move = self._unpack(self._sweep.via[cell])
        arcs = [*self._arcs_to(_origin(target, move), self._whole_fill), (target, move)]
        while (onward := self._sweep.onward[arcs[-1][0]]) >= 0:
            arcs.append(self._unpack(onward))
        path = _cells(arcs)
        total = float(_weights(arcs) @ self.cost[path[:, 0], path[:, 1]])
        divisor = float(self._search.divisors(path[-1:, 0], path[-1:, 1])[0])
        return Detour(path, total, total / divisor * self._scale)

    @cached_property
    def _arcs(self) -> list[_Arc]:
        return self._arcs_to(self._stop, self._fill) if self.found else []

    @cached_property
    def _sweep(self) -> Sweep:
        shape, (rows, columns) = self.cost.shape, self._search.stops()
        sweep = Sweep(np.full(shape, np.inf), np.full(shape, np.inf), np.full(shape, -1), np.full(shape, -1))
        divisors = self._search.divisors(rows, columns)
        rate = self.distance / self._scale if self.found else 0.0
        sweep.remaining[rows, columns] = np.where(
            self.computed[rows, columns], rate * (divisors[0] - divisors), np.inf
        )
        self._search.backward(self.cost, self._whole_fill, sweep)
        return sweep

    @cached_property
    def _whole_fill(self) -> Fill:
        return self._search.whole(self.cost, self._fill)

    def _arcs_to(self, cell: Cell, fill: Fill) -> list[_Arc]:
        arcs = []
        while cell != _BEFORE_THE_GRID:
            move = self._search.move(cell, fill.choice.item(cell))
            arcs.append((cell, move))
            cell = _origin(cell, move)
        return arcs[::-1]

    def _unpack(self, arc: int) -> _Arc:
        code, place = divmod(int(arc), self.cost.size)
        cell = divmod(place, self.cost.shape[1])
        return cell, self._search.move(cell, code)

    def _step(self, cell: Cell, move: Move) -> Step:
        origin = _origin(cell, move)
        # A pattern's own move from the corner beyond the grid is not a start.
        starts = origin == _BEFORE_THE_GRID and not any(move is own for own in self.pattern.moves)
        before = 0.0 if starts else _at(self.accumulated, origin)
        paid = [((cell[0] - di, cell[1] - dj), weight) for di, dj, weight in move.cells]
        terms = tuple(Term(place, weight, _at(self.cost, place)) for place, weight in paid)
        possible = self._search.allows(cell, move) and all(term.cost < math.inf for term in terms)
        total = sum((term.weight * term.cost for term in terms), before) if possible else math.inf
        return Step(move, None if starts else origin, before, terms, total)

    def _inside(self, cell: Cell) -> Cell:
        (n, m), (i, j) = self.cost.shape, cell
        if not (0 <= i < n and 0 <= j < m):
            raise ValueError(f"cell ({i}, {j}) is outside the grid of {n} by {m}")
        return int(i), int(j)


def _origin(cell: Cell, move: Move) -> Cell:
    return cell[0] - move.origin[0], cell[1] - move.origin[1]


def _at(layer: Floats, cell: Cell) -> float:
    return float(layer[cell]) if min(cell) >= 0 else math.inf


def _cells(arcs: list[_Arc]) -> Integers:
    cells = [(i - di, j - dj) for (i, j), move in arcs for di, dj, _ in move.cells]
    return np.array(cells, dtype=np.int64).reshape(-1, 2)


def _weights(arcs: list[_Arc]) -> Floats:
    return np.array([weight for _, move in arcs for _, _, weight in move.cells], dtype=np.float64)
