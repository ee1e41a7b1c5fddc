"""A stack and a grammar laid out for the kernel, and the state of a search through them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dtw.connected.grammar import Grammar
from dtw.connected.result import Word
from dtw.connected.stack import Stack


@dataclass(frozen=True, eq=False)
class Boundaries:
    """The best way to stand in each grammar state between two frames: G, k and s of eqs. 5.17-5.18.

    Each array is (frames + 1, states); row t is the boundary before the block's frame t.
    """

    scores: NDArray[np.float64]
    units: NDArray[np.int64]
    """The unit that has just ended, or -1 after silence."""
    origins: NDArray[np.int64]
    """Where that unit was entered: frame * states + state."""

    @cached_property
    def word_ends(self) -> NDArray[np.int64]:
        """The row at which the latest word ended, looking back over silence; 0 if none has."""
        rows = np.arange(len(self.units))[:, None]
        return np.maximum.accumulate(np.where(self.units >= 0, rows, 0), axis=0)


class Search:
    """The recursion's state. A unit is one copy of a template, leading into one grammar state.

    `scores` and `origins` are rings over the latest frames, (depth, padded rows): each cell's cumulative
    cost and where its word was entered (eqs. 5.9-5.11). `history` keeps that many frames instead of the
    few that the pattern needs.
    """

    def __init__(self, stack: Stack, grammar: Grammar | None, penalty: float, history: int = 0) -> None:
        if not math.isfinite(penalty):
            raise ValueError(f"the insertion penalty must be finite, not {penalty}")
        self.stack, self.penalty = stack, penalty
        self.grammar = grammar or Grammar.free(stack.labels)
        entries = self.grammar.entries()
        if unknown := [word for word in entries if word not in stack.labels]:
            raise ValueError(f"there is no template for {', '.join(map(repr, unknown))}")
        self._copies = [
            (template, target, sources)
            for template, label in enumerate(stack.labels)
            for target, sources in entries.get(label, {}).items()
        ]
        # In the order of a transcript, so that the units in play at one time lie together.
        self._copies.sort(key=lambda copy: copy[1])
        self.templates = np.array([template for template, _, _ in self._copies], dtype=np.int64)
        self._lay_out_moves()
        self._lay_out_units()
        shape = max(int(self._moves[:, 0].max()) + 1, history), len(self.columns)
        self._local = np.zeros(shape)
        self.scores = np.full(shape, np.inf)
        self.origins = np.zeros(shape, dtype=np.int64)
        self.clock = 0
        self.steps = 0

    def _lay_out_moves(self) -> None:
        """A row of `_moves` is the move's origin, then its range of `_cells` and `_weights`."""
        moves = []
        cells: list[tuple[int, int, float]] = []
        for move in self.stack.pattern.moves:
            moves.append((*move.origin, len(cells), len(cells) + len(move.cells)))
            cells += move.cells
        self._moves = np.array(moves, dtype=np.int64)
        self._cells = np.array([cell[:2] for cell in cells], dtype=np.int64)
        self._weights = np.array([cell[2] for cell in cells], dtype=np.float64)

    def _lay_out_units(self) -> None:
        """A row of `_units` is: first padded row, length, first column of the costs, target state, arcs."""
        stack, gap = self.stack, int(self._moves[:, 1].max())
        units, arc_sources = [], []
        arc_costs: list[float] = []
        columns: list[int] = []
        for template, target, sources in self._copies:
            offset, length = stack.offsets[template], stack.lengths[template]
            arcs = len(arc_costs), len(arc_costs) + len(sources)
            units.append((len(columns) + gap, length, offset, target, *arcs))
            columns += [-1] * gap + list(range(offset, offset + length))
            arc_sources += list(sources)
            arc_costs += [cost + self.penalty + stack.exits[template] for cost in sources.values()]
        # A grammar without arcs still has its silence, so it gets one unit that nothing enters.
        self._units = np.array(units or [(gap, 1, 0, 0, 0, 0)], dtype=np.int64)
        self.columns = np.array(columns or [-1] * (gap + 1), dtype=np.int64)
        self._arc_sources = np.array(arc_sources, dtype=np.int64)
        self._arc_costs = np.array(arc_costs, dtype=np.float64)
        self._tolls = np.ascontiguousarray(np.where(self.columns >= 0, stack.tolls[:, self.columns], np.inf))

    def initial_scores(self) -> NDArray[np.float64]:
        """(states,): the boundary before the first frame."""
        return np.where(np.arange(self.grammar.states) == self.grammar.start, 0.0, np.inf)

    def restart(self, clock: int = 0) -> None:
        """Drop every path, and number the next frame `clock`."""
        self.scores.fill(np.inf)
        self.clock = clock

    def advance(
        self,
        costs: NDArray[np.float64],
        silence: NDArray[np.float64],
        *,
        initial: NDArray[np.float64] | float = np.inf,
        entering: NDArray[np.float64] | None = None,
    ) -> Boundaries:
        """Run over a block of frames, from the (states,) scores `initial` at its first boundary.

        Words start from the (frames, states) scores `entering`. Without them, they start from the very
        boundaries that are being computed, which is the one-pass algorithm (eq. 5.19).
        """
        from dtw.kernels.connected import sweep

        shape = len(costs) + 1, self.grammar.states
        found = Boundaries(np.empty(shape), np.full(shape, -1, np.int64), np.zeros(shape, np.int64))
        found.scores[0] = initial
        pattern = self._moves, self._cells, self._weights, self._tolls
        network = self._units, self._arc_sources, self._arc_costs
        rings = self._local, self.scores, self.origins
        sources = found.scores if entering is None else entering
        tables = found.scores, found.units, found.origins
        self.steps += sweep(costs, silence, self.clock, *pattern, *network, *rings, sources, *tables)
        self.clock += len(costs)
        return found

    def word(self, unit: int, origin: int, end: int, gained: float) -> Word:
        """The word of a unit whose path's score rose by `gained` between its entry and `end`."""
        template, _, sources = self._copies[unit]
        start, source = divmod(origin, self.grammar.states)
        cost = float(gained - sources[source] - self.penalty)
        return Word(self.stack.labels[template], template, start, end, cost)

    def best_ending(self, scores: NDArray[np.float64]) -> tuple[float, int]:
        """The least total of a string that stops at these (states,) scores, and its state."""
        totals = scores + self.grammar.final
        return float(totals.min()), int(totals.argmin())
