"""The recursion for one pair of words, under any pattern, in double precision.

A move's code is its place in the table; the code past the last move starts a path. A barred cell costs
inf, so a weight of zero makes NaN of it, which loses every comparison just as inf does.
"""

import numpy as np
from numpy.typing import NDArray

from dtw.checks import Floats, Integers
from dtw.kernels import helper, kernel
from dtw.rules import Prices, Table

Codes = NDArray[np.int32]


@helper
def _in_time(ratio: float, test_time: float, reference_time: float) -> bool:
    return test_time <= ratio * reference_time and reference_time <= ratio * test_time


@kernel
def forward(
    cost: Floats,
    table: Table,
    prices: Prices,
    slack: tuple[int, int, int, int],
    limits: tuple[Integers, Integers],
    clocks: tuple[Floats, Floats],
    rows: tuple[int, int, int],
    total: Floats,
    choice: Codes,
) -> None:
    """Accumulate the rows from `rows[0]` to before `rows[1]`.

    Row i is stored at `i - rows[2]`, so that a caller can slide a window down a grid too large to hold.
    `total` must be inf on entry. `clocks` hold the time at which each frame of each word begins.
    """
    origins, first, cells, weights, ratios = table
    low, high = limits
    test_clock, reference_clock = clocks
    for i in range(rows[0], rows[1]):
        row = i - rows[2]
        for j in range(low[i], high[i]):
            best, winner = np.inf, -1
            if (j == 0 and i <= slack[0]) or (i == 0 and j <= slack[2]):
                value = (prices.first + prices.start_i * i + prices.start_j * j) * cost[row, j]
                if value < best:
                    best, winner = value, len(origins)
            for move in range(len(origins)):
                di, dj = origins[move, 0], origins[move, 1]
                if di > i or dj > j:
                    continue
                if ratios[move] < np.inf and not _in_time(
                    ratios[move],
                    test_clock[i + 1] - test_clock[i + 1 - di],
                    reference_clock[j + 1] - reference_clock[j + 1 - dj],
                ):
                    continue
                value = total[row - di, j - dj]
                for cell in range(first[move], first[move + 1] - 1):
                    a, b = cells[cell, 0], j - cells[cell, 1]
                    value += weights[cell] * cost[row - a, b] if low[i - a] <= b < high[i - a] else np.inf
                value += weights[first[move + 1] - 1] * cost[row, j]
                if value < best:
                    best, winner = value, move
            total[row, j], choice[row, j] = best, winner


@kernel
def backward(
    cost: Floats,
    table: Table,
    limits: tuple[Integers, Integers],
    clocks: tuple[Floats, Floats],
    total: Floats,
    choice: Codes,
    remaining: Floats,
    through: Floats,
    onward: Integers,
    via: Integers,
) -> None:
    """Sweep back from the ends, whose closing costs `remaining` holds on entry; see `Sweep`."""
    origins, first, cells, weights, ratios = table
    low, high = limits
    test_clock, reference_clock = clocks
    n, m = cost.shape
    for i in range(n - 1, -1, -1):
        for j in range(high[i] - 1, low[i] - 1, -1):
            if remaining[i, j] == np.inf:
                continue
            if total[i, j] + remaining[i, j] <= through[i, j] and choice[i, j] >= 0:
                through[i, j] = total[i, j] + remaining[i, j]
                via[i, j] = (choice[i, j] * n + i) * m + j
            for move in range(len(origins)):
                di, dj = origins[move, 0], origins[move, 1]
                if di > i or not low[i - di] <= j - dj < high[i - di]:
                    continue
                if ratios[move] < np.inf and not _in_time(
                    ratios[move],
                    test_clock[i + 1] - test_clock[i + 1 - di],
                    reference_clock[j + 1] - reference_clock[j + 1 - dj],
                ):
                    continue
                rest, arc = remaining[i, j], (move * n + i) * m + j
                for cell in range(first[move], first[move + 1]):
                    a, b = i - cells[cell, 0], j - cells[cell, 1]
                    rest += weights[cell] * cost[a, b] if low[a] <= b < high[a] else np.inf
                if rest < remaining[i - di, j - dj]:
                    remaining[i - di, j - dj], onward[i - di, j - dj] = rest, arc
                whole = total[i - di, j - dj] + rest
                for cell in range(first[move], first[move + 1] - 1):
                    a, b = i - cells[cell, 0], j - cells[cell, 1]
                    if whole < through[a, b]:
                        through[a, b], via[a, b] = whole, arc
