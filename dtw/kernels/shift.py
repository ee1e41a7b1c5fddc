"""Davis and Mermelstein's preliminary alignment: the shorter word slid along the longer."""

import numpy as np

from dtw.checks import Floats, Integers
from dtw.kernels import kernel
from dtw.kernels.grid import forward
from dtw.rules import Prices, Table


@kernel
def pad_at_best_shift(
    cost: Floats, left: int, m: int, test_silence: Floats, reference_silence: Floats, square: Floats
) -> int:
    """Fill max(N, M) rows and columns of `square`, and return the frames of silence before the shorter word.

    The reference has the `m` columns of `cost` from `left` on.
    """
    n = len(cost)
    size, best, shift = max(n, m), np.inf, 0
    for trial in range(abs(n - m) + 1):
        down, across = (trial, 0) if n < m else (0, trial)
        diagonal = 0.0
        for k in range(size):
            if not 0 <= k - down < n:
                diagonal += reference_silence[left + k]
            elif not 0 <= k - across < m:
                diagonal += test_silence[k]
            else:
                diagonal += cost[k - down, left + k - across]
        if diagonal < best:
            best, shift = diagonal, trial
    down, across = (shift, 0) if n < m else (0, shift)
    for i in range(size):
        if 0 <= i - down < n:
            square[i, :size] = test_silence[i - down]
            source, target = cost[i - down, left:], square[i, across:]
        else:
            source, target = reference_silence[left:], square[i]
        for j in range(m):
            target[j] = source[j]
    return shift


@kernel
def shifted_totals(
    cost: Floats, offsets: Integers, test_silence: Floats, reference_silence: Floats, table: Table,
    prices: Prices, limits: tuple[Integers, Integers], sizes: Integers, out: Floats,
) -> None:  # fmt: skip
    """The total for each of several references, side by side in `cost`; `sizes` are their rows of limits."""
    largest = limits[0].shape[1]
    square, total = np.empty((largest, largest)), np.empty((largest, largest))
    choice, clock = np.empty((largest, largest), dtype=np.int32), np.empty(0)
    for r in range(len(out)):
        m = offsets[r + 1] - offsets[r]
        size = max(len(cost), m)
        pad_at_best_shift(cost, offsets[r] - offsets[0], m, test_silence, reference_silence, square)
        own = limits[0][sizes[r]], limits[1][sizes[r]]
        forward(square, table, prices, (0, 0, 0, 0), own, (clock, clock), (0, size, 0), total, choice)
        out[r] = total[size - 1, size - 1]
