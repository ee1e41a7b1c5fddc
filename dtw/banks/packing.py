"""Laying templates out for the vector kernel. Importing this imports numba."""

import math
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from dtw.banks.stack import Stack
from dtw.checks import Floats, Integers, starts_of
from dtw.kernels.lanes.costs import STRIP
from dtw.kernels.lanes.data import Method, Packed, Query
from dtw.kernels.lanes.vectors import LANES
from dtw.metrics import EUCLIDEAN, ONE_MINUS_DOT
from dtw.patterns import PATTERNS
from dtw.rules import Rules, frames_in

T = TypeVar("T", np.float32, np.float64)

LARGEST_VALUE = 1e15
_CACHE_LINE = 64
_CENTRE_FROM = 1000  # frames
# For a word, the limits take longer to find than a small bank takes to match.
_LIMITS_REMEMBERED = 10_000
_NO_LIMITS, _NO_REPEATS = np.empty((0, 0), dtype=np.int64), np.empty(0, dtype=np.int64)
_NO_OWNERS = np.empty((0, 0), dtype=np.int32)
_NO_SINGLES, _NO_DOUBLES = np.empty((0, 0), dtype=np.float32), np.empty((0, 0))


class Layout:
    """Templates in blocks of like length, so that little of a block is padding."""

    def __init__(
        self, stack: Stack, rules: Rules, metric: int, lengths: Floats | None, times: Floats | None,
        repeats: Integers | None,
    ) -> None:  # fmt: skip
        """`lengths` and `repeats` go with the rows of `stack`, and `times` with the frames."""
        _check_range(stack.frames, "the templates")
        self._rules, self._dot, self._euclidean = rules, metric >= ONE_MINUS_DOT, metric == EUCLIDEAN
        frames = stack.lengths if repeats is None else np.add.reduceat(repeats, stack.offsets[:-1])
        # The spare lanes go in the first block, where they are the cheapest.
        spare = -len(stack) % LANES
        self.slots: Integers = np.empty(len(stack), dtype=np.int64)
        """Each template's place in a flattened (blocks, LANES)."""
        self.slots[np.argsort(frames, kind="stable")] = spare + np.arange(len(stack))
        sizes = self._by_lane(frames, 0)
        self.widths: Integers = sizes[:, -1]
        self.frames, self._distinct = int(frames.sum()), tuple(np.unique(frames).tolist())

        block, lane = np.divmod(self.slots, LANES)
        bases = starts_of(self.widths)
        columns = np.repeat(bases[block] - starts_of(frames)[:-1], frames) + np.arange(self.frames)
        places = stored = columns * LANES + np.repeat(lane, frames)
        owners, segment_bases = _NO_OWNERS, bases
        if repeats is not None:
            stored, owners, segment_bases = _pooled(places, repeats, bases)
        self._segmented = repeats is not None

        # Differences do not depend on the origin, and single precision is finest near it.
        self._centre = stack.frames[:: -(-len(stack.frames) // _CENTRE_FROM)].mean(axis=0)
        slack = np.multiply.outer(np.maximum(sizes - 1, 0), rules.shares[2:]) + 1e-9
        self.packed = Packed(
            _NO_SINGLES[..., None]
            if self._dot
            else _interleaved(self._prepared(stack.frames, 1), stored, np.float32),
            _interleaved(stack.frames, stored, np.float64) if self._dot else _NO_DOUBLES[..., None],
            _NO_SINGLES if lengths is None else _interleaved(lengths, places, np.float32),
            _NO_SINGLES if times is None else _interleaved(times, places, np.float32),
            bases,
            sizes,
            np.searchsorted(self._distinct, sizes),
            slack.astype(np.int64),
            owners,
            segment_bases,
        )
        self.method = _method(rules, metric)
        self._unscaled = np.ones(sizes.shape)
        self._weights = (
            None if lengths is None else self._by_lane(np.add.reduceat(lengths, stack.offsets[:-1]), 1)
        )

    def query(self, test: Floats, lengths: Floats, times: Floats, repeats: Integers | None) -> Query:
        """`times` has a number for each frame."""
        _check_range(test, "the test")
        rules, n = self._rules, len(times)
        if repeats is None:
            repeats = np.ones(n, dtype=np.int64) if self._segmented else _NO_REPEATS
        elif not self._segmented:
            test, repeats = test if len(test) == n else test.repeat(repeats, axis=0), _NO_REPEATS
        rows = test if self._dot else self._prepared(test, -2)
        padded = np.zeros((len(rows) + -len(rows) % STRIP, rows.shape[1]))
        padded[: len(rows)] = rows
        strips = padded.reshape(-1, STRIP, rows.shape[1]).transpose(0, 2, 1)
        singles = _NO_SINGLES[..., None] if self._dot else strips.astype(np.float32, order="C")
        doubles = strips.copy() if self._dot else _NO_DOUBLES[..., None]
        find_limits = _remembered_limits if n * len(self._distinct) <= _LIMITS_REMEMBERED else _limits
        limits = find_limits(rules, n, self._distinct) if rules.searched else (_NO_LIMITS, _NO_LIMITS)
        scales = self._unscaled
        if self._weights is not None:
            per_i, per_j, constant = rules.prices.stop_i, rules.prices.stop_j, rules.prices.stop
            segments = per_i * n + per_j * np.maximum(self.packed.lengths, 1) + constant
            scales = segments / (per_i * lengths.sum() + per_j * self._weights + constant)
            lengths = np.concatenate([lengths, np.ones(STRIP)])
        slack = frames_in(rules.shares[0], n), frames_in(rules.shares[1], n)
        return Query(singles, doubles, lengths, times, n, *slack, *limits, scales, repeats)

    def _prepared(self, frames: Floats, factor: int) -> NDArray[np.float32]:
        """As `difference_costs` takes them. The `factor` is for the Euclidean metric."""
        size = frames.shape[1]
        rows = np.empty((len(frames), size + self._euclidean), np.float32)
        centred = np.subtract(frames, self._centre, out=rows[:, :size], casting="same_kind")
        if self._euclidean:
            rows[:, size] = np.einsum("ij,ij->i", centred, centred)
            centred *= factor
        return rows

    def _by_lane(self, values: NDArray[np.int64] | Floats, spare: int) -> Integers:
        lanes = np.full(len(values) + -len(values) % LANES, spare, dtype=np.int64)
        lanes[self.slots] = values
        return lanes.reshape(-1, LANES)


def _interleaved(values: NDArray[np.floating], places: Integers, dtype: type[T]) -> NDArray[T]:
    """(vectors, ..., LANES) with each of the values at its place, which is vector * LANES + lane."""
    vectors, lanes = np.divmod(places, LANES)
    packed = _aligned((int(vectors.max()) + 1, *values.shape[1:], LANES), dtype)
    packed[vectors, ..., lanes] = values
    return packed


def _pooled(
    places: Integers, repeats: Integers, bases: Integers
) -> tuple[Integers, NDArray[np.int32], Integers]:
    """From each frame's place: each segment's, and the `owners` and `segment_bases` of `Packed`."""
    firsts = places[starts_of(repeats)[:-1]] // LANES
    blocks = np.searchsorted(bases, firsts, side="right") - 1
    counts = np.bincount(blocks)
    # By their middles, so that a run of columns needs a run of vectors.
    ranks = np.empty(len(repeats), dtype=np.int64)
    ranks[np.argsort(2 * firsts + repeats, kind="stable")] = np.arange(len(repeats))
    segment_bases = starts_of(-(-counts // LANES))
    stored = ranks + (LANES * segment_bases - starts_of(counts))[blocks]

    owners = np.full((bases[-1], LANES), -1)
    owners.flat[places] = stored.repeat(repeats)
    # Padding takes the latest segment so far: no lane's owners may fall, and none is added to the work.
    owners = np.where(owners < 0, np.maximum.accumulate(owners.max(axis=1))[:, None], owners)
    vectors, lanes = np.divmod(owners, LANES)
    vectors -= segment_bases[:-1].repeat(np.diff(bases))[:, None]
    # `transposed` leaves the costs of lane 4q + k in quad q of the k-th value.
    quads = vectors * LANES + lanes % 4 * (LANES // 4) + lanes // 4
    return stored, quads.astype(np.int32), segment_bases


def _limits(rules: Rules, n: int, lengths: tuple[int, ...]) -> tuple[Integers, Integers]:
    assert rules.searched is not None
    return rules.searched.limits(n, np.array(lengths))


_remembered_limits = lru_cache(maxsize=128)(_limits)


def _method(rules: Rules, metric: int) -> Method:
    pattern = rules.pattern
    three_step = (
        [(move.origin, len(move.cells)) for move in pattern.moves] == [((1, 1), 1), ((1, 0), 1), ((0, 1), 1)]
        and pattern.first_weight == pattern.moves[0].cells[0][2] > 0
        and not pattern.timed
    )
    slope_two = (
        [move.points for move in pattern.moves] == [move.points for move in PATTERNS["typeIds"].moves]
        and pattern.moves[0].cells[0][2] > 0
        and not pattern.timed
    )
    depth, margin = (max(reach, 1) for reach in pattern.reach)
    along_row, masked = pattern.slopes[1] == math.inf, rules.region is not None
    rings = 1 << (depth + STRIP - 1).bit_length(), max(1 << depth.bit_length(), STRIP)
    return Method(
        rules.table, rules.prices, metric, depth, margin, *rings, along_row, three_step, slope_two, masked
    )


def _aligned(shape: tuple[int, ...], dtype: type[T]) -> NDArray[T]:
    """Zeros that begin on a cache line, so that no vector straddles two."""
    size = math.prod(shape)
    buffer = np.zeros(size + LANES, dtype=dtype)
    skip = -buffer.ctypes.data % _CACHE_LINE // buffer.itemsize
    return buffer[skip : skip + size].reshape(shape)


def _check_range(frames: Floats, name: str) -> None:
    if np.abs(frames).max() > LARGEST_VALUE:
        raise ValueError(f"values in {name} pass {LARGEST_VALUE:g}, too large for single precision")
