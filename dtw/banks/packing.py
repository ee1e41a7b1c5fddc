"""Laying templates out for the vector kernel. Importing this imports numba."""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from dtw.banks.stack import Stack
from dtw.checks import Floats, Integers
from dtw.kernels.lane_costs import STRIP
from dtw.kernels.lane_data import Method, Packed, Query, Scratch
from dtw.kernels.lanes import LANES
from dtw.metrics import ONE_MINUS_DOT
from dtw.rules import Rules, frames_in

T = TypeVar("T", np.float32, np.float64)

LARGEST_VALUE = 1e15
_CACHE_LINE = 64
_NO_LIMITS = np.empty((0, 0), dtype=np.int64)
_NO_SINGLES, _NO_DOUBLES = np.empty((0, 0), dtype=np.float32), np.empty((0, 0))


class Layout:
    """Templates in blocks of like length, so that little of a block is padding."""

    def __init__(
        self, stack: Stack, rules: Rules, metric: int, lengths: Floats | None, times: Floats | None
    ) -> None:
        _check_range(stack.frames, "the templates")
        self._rules, self._dot = rules, metric >= ONE_MINUS_DOT
        order = np.argsort(stack.lengths, kind="stable")
        # The spare lanes go in the first block, where they are the cheapest.
        spare = -len(stack) % LANES
        self.slots: Integers = np.empty(len(stack), dtype=np.int64)
        """Each template's place in a flattened (blocks, LANES)."""
        self.slots[order] = spare + np.arange(len(stack))
        sizes = self._by_lane(stack.lengths, 0)
        self.widths: Integers = sizes[:, -1]
        bases = np.concatenate([[0], np.cumsum(self.widths)])
        self._distinct = np.unique(stack.lengths)

        block, lane = np.divmod(self.slots, LANES)
        self._columns = np.repeat(bases[block] - stack.offsets[:-1], stack.lengths) + np.arange(
            len(stack.frames)
        )
        self._lanes, self.columns = np.repeat(lane, stack.lengths), int(bases[-1])
        # Differences do not depend on the origin, and single precision is finest near it.
        self._centre = stack.frames[: stack.offsets[1]].mean(axis=0)
        slack = np.multiply.outer(np.maximum(sizes - 1, 0), rules.shares[2:]) + 1e-9
        self.packed = Packed(
            _NO_SINGLES[..., None]
            if self._dot
            else self._interleave(stack.frames - self._centre, np.float32),
            self._interleave(stack.frames, np.float64) if self._dot else _NO_DOUBLES[..., None],
            _NO_SINGLES if lengths is None else self._interleave(lengths, np.float32),
            _NO_SINGLES if times is None else self._interleave(times, np.float32),
            bases,
            sizes,
            np.searchsorted(self._distinct, sizes),
            slack.astype(np.int64),
        )
        self.method = _method(rules, metric)
        self._unscaled = np.ones(sizes.shape)
        self._frames = (
            None if lengths is None else self._by_lane(np.add.reduceat(lengths, stack.offsets[:-1]), 1)
        )

    def query(self, test: Floats, lengths: Floats, times: Floats) -> Query:
        _check_range(test, "the test")
        rules, n = self._rules, len(test)
        padded = np.zeros((n + -n % STRIP, test.shape[1]))
        padded[:n] = test if self._dot else test - self._centre
        strips = padded.reshape(-1, STRIP, test.shape[1]).transpose(0, 2, 1)
        singles = _NO_SINGLES[..., None] if self._dot else strips.astype(np.float32, order="C")
        doubles = strips.copy() if self._dot else _NO_DOUBLES[..., None]
        limits = rules.searched.limits(n, self._distinct) if rules.searched else (_NO_LIMITS, _NO_LIMITS)
        scales = self._unscaled
        if self._frames is not None:
            per_i, per_j = rules.prices.stop_i, rules.prices.stop_j
            segments = per_i * n + per_j * np.maximum(self.packed.lengths, 1)
            scales = segments / (per_i * lengths.sum() + per_j * self._frames)
            lengths = np.concatenate([lengths, np.ones(STRIP)])
        slack = frames_in(rules.shares[0], n), frames_in(rules.shares[1], n)
        return Query(singles, doubles, lengths, times, n, *slack, *limits, scales)

    def scratch(self, keep: int) -> Scratch:
        """Working memory for one thread, which tracks the `keep` best distances."""
        depth, columns = self.method.depth, self.method.margin + int(self.widths[-1])
        cost_rows, total_rows = 1 << (depth + STRIP - 1).bit_length(), max(1 << depth.bit_length(), STRIP)
        rings = _aligned((cost_rows + total_rows, columns, LANES), np.float32)
        spans, edges = np.empty((STRIP, 2), dtype=np.int64), np.empty((STRIP, 2, LANES), dtype=np.float32)
        used, ceilings = np.empty((total_rows, 2), dtype=np.int64), np.empty(LANES, dtype=np.float32)
        return Scratch(
            rings[:cost_rows], rings[cost_rows:], spans, used, edges, ceilings, np.full(keep, np.inf)
        )

    def _by_lane(self, values: NDArray[np.int64] | Floats, spare: int) -> Integers:
        lanes = np.full(len(values) + -len(values) % LANES, spare, dtype=np.int64)
        lanes[self.slots] = values
        return lanes.reshape(-1, LANES)

    def _interleave(self, values: Floats, dtype: type[T]) -> NDArray[T]:
        packed = _aligned((self.columns, *values.shape[1:], LANES), dtype)
        packed[self._columns, ..., self._lanes] = values
        return packed


def _method(rules: Rules, metric: int) -> Method:
    pattern = rules.pattern
    three_step = (
        [(move.origin, len(move.cells)) for move in pattern.moves] == [((1, 1), 1), ((1, 0), 1), ((0, 1), 1)]
        and pattern.first_weight == pattern.moves[0].cells[0][2] > 0
        and not pattern.timed
    )
    depth, margin = (max(reach, 1) for reach in pattern.reach)
    along_row, masked = pattern.slopes[1] == math.inf, rules.region is not None
    return Method(rules.table, rules.prices, metric, depth, margin, along_row, three_step, masked)


def _aligned(shape: tuple[int, ...], dtype: type[T]) -> NDArray[T]:
    """Zeros that begin on a cache line, so that no vector straddles two."""
    size = math.prod(shape)
    buffer = np.zeros(size + LANES, dtype=dtype)
    skip = -buffer.ctypes.data % _CACHE_LINE // buffer.itemsize
    return buffer[skip : skip + size].reshape(shape)


def _check_range(frames: Floats, name: str) -> None:
    if max(frames.max(), -frames.min()) > LARGEST_VALUE:
        raise ValueError(f"values in {name} pass {LARGEST_VALUE:g}, too large for single precision")
