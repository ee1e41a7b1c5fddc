"""Banks for the two methods whose grids differ too much from template to template to share vector lanes.

Each takes its templates one after another in compiled code, in double precision.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from dtw.banks.stack import Stack
from dtw.checks import Floats, Integers, as_lengths, check_size, finite_frames, starts_of
from dtw.costs import unchecked_costs
from dtw.grid.shift import SHIFT_RULES
from dtw.metrics import metric_code
from dtw.patterns import Pattern
from dtw.regions import Region
from dtw.rules import rules_for


class _SerialBank:
    def __init__(self, templates: Iterable[ArrayLike], metric: str) -> None:
        self._stack, self._metric = Stack(templates), metric_code(metric)

    @property
    def nbytes(self) -> int:
        """The memory that the templates take, with their tables."""
        held = *vars(self).values(), *vars(self._stack).values()
        return sum(array.nbytes for array in held if isinstance(array, np.ndarray))

    def costs_computed(self, test: ArrayLike) -> int:
        """How many local costs `distances` computes between this test and the templates."""
        return len(self._stack.checked_test(test)) * len(self._stack.frames)


class BlockBank(_SerialBank):
    """`align_blocks` against many templates, each (segments, d), with the frames in each segment."""

    def __init__(
        self,
        templates: Iterable[ArrayLike],
        lengths: Sequence[ArrayLike],
        pattern: str | Pattern = "typeIds",
        *,
        metric: str = "euclidean",
        region: Region | None = None,
    ) -> None:
        super().__init__(templates, metric)
        self._rules = rules_for(pattern, region)
        self._columns = starts_of(self._stack.whole_numbers(lengths, "lengths"))
        self._frames = np.diff(self._columns[self._stack.offsets])
        self._distinct, self._sizes = np.unique(self._frames, return_inverse=True)

    def distances(self, segments: ArrayLike, *, lengths: ArrayLike) -> Floats:
        """(templates,) the distance from this (segments, d) test to each; inf where no path exists."""
        from dtw.kernels.blocks import forward

        stack, test = self._stack, self._stack.checked_test(segments)
        rows = starts_of(as_lengths(lengths, len(test), "the test's lengths"))
        n, m = int(rows[-1]), int(self._frames.max(initial=0))
        check_size(n, m)
        rules = self._rules
        limits = rules.all_limits(n, self._distinct)
        total, unwanted, out = np.empty((n, m)), np.empty((0, 0), np.int32), np.empty(len(stack))
        for start, stop in stack.groups(len(test)):
            offsets, sizes = stack.offsets[start : stop + 1], self._sizes[start:stop]
            cost = unchecked_costs(test, stack.frames[offsets[0] : offsets[-1]], self._metric)
            forward(
                cost, rows, self._columns, offsets, rules.table, rules.prices.first, rules.runs, limits,
                sizes, total, unwanted, unwanted, out[start:stop],
            )  # fmt: skip
        out /= rules.prices.stop_i * n + rules.prices.stop_j * self._frames + rules.prices.stop
        return out


class ShiftBank(_SerialBank):
    """`align_shifted` against many templates, each (frames, d).

    `silence` is a silent frame as the test would give it and as a template would; zeros by default.
    """

    def __init__(
        self,
        templates: Iterable[ArrayLike],
        *,
        metric: str = "euclidean",
        silence: tuple[ArrayLike, ArrayLike] | None = None,
    ) -> None:
        super().__init__(templates, metric)
        size = self._stack.frames.shape[1]
        if silence is None or not len(self._stack):
            silence = np.zeros(size), np.zeros(size)
        as_test, self._as_template = (
            finite_frames(np.reshape(frame, (1, -1)), "the silent frame", coefficients=size)
            for frame in silence
        )
        self._against_silence = unchecked_costs(as_test, self._stack.frames, self._metric)[0]

    def distances(self, frames: ArrayLike) -> Floats:
        """(templates,) the distance from these (N, d) test frames to each."""
        from dtw.kernels.shift import shifted_totals

        stack, test = self._stack, self._stack.checked_test(frames)
        if not len(stack):
            return np.empty(0)
        sides = np.maximum(stack.lengths, len(test))
        distinct, sizes = np.unique(sides, return_inverse=True)
        check_size(int(distinct[-1]), int(distinct[-1]))
        limits = np.zeros((2, len(distinct), distinct[-1]), dtype=np.int64)
        for row, side in enumerate(distinct.tolist()):
            limits[:, row, :side] = _square_limits(side)
        test_silence, out = (
            unchecked_costs(test, self._as_template, self._metric).ravel(),
            np.empty(len(stack)),
        )
        rules, bounds = SHIFT_RULES, (limits[0], limits[1])
        for start, stop in stack.groups(len(test)):
            offsets = stack.offsets[start : stop + 1]
            columns = slice(offsets[0], offsets[-1])
            cost = unchecked_costs(test, stack.frames[columns], self._metric)
            silence = test_silence, self._against_silence[columns]
            shifted_totals(
                cost, offsets, *silence, rules.table, rules.prices, bounds, sizes[start:stop], out[start:stop]
            )
        return out / sides


@lru_cache(maxsize=512)
def _square_limits(side: int) -> Integers:
    return np.array(SHIFT_RULES.limits(side, side))
