"""The recursion for one pair of words, under any pattern, in double precision.

A move's code is its place in the table; the code past the last move starts a path. A barred cell costs
inf, so a weight of zero makes NaN of it, which loses every comparison just as inf does.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from dtw.checks import Floats, Integers
from dtw.kernels import helper, kernel, subroutine
from dtw.rules import Prices, Table

Codes = NDArray[np.int32]


@helper
def _columns(start: int, stop: int) -> Iterable[np.uint64]:
    """Unsigned, as numba's test for a negative index would keep a loop from being vectorised."""
    return range(np.uint64(start), np.uint64(max(start, stop)))  # type: ignore[return-value]


@helper
def _in_time(ratio: float, clocks: tuple[Floats, Floats], i: int, j: int, di: int, dj: int) -> bool:
    test, reference = clocks[0][i + 1] - clocks[0][i + 1 - di], clocks[1][j + 1] - clocks[1][j + 1 - dj]
    return bool(test <= ratio * reference and reference <= ratio * test)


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
    Nothing outside the limits is read or written. `clocks` hold the time at which each frame begins.
    """
    origins, first, cells, weights, ratios = table
    low, high = limits
    values = np.empty(cost.shape[1])
    for i in range(rows[0], rows[1]):
        row = i - rows[2]
        best, winners = total[row], choice[row]
        for j in _columns(low[i], high[i]):
            best[j], winners[j] = np.inf, -1
        for start in range(low[i], min(high[i], slack[2] + 1 if i == 0 else int(i <= slack[0]))):
            value = (prices.first + prices.start_i * i + prices.start_j * start) * cost[row, start]
            if value < np.inf:
                best[start], winners[start] = value, len(origins)

        # A move from an earlier row has all its origins ready, so it is made for the whole row at once.
        along_row = False
        for move in range(len(origins)):
            di, dj = origins[move, 0], origins[move, 1]
            along_row |= di == 0
            if di == 0 or di > i:
                continue
            left, right = low[i - di] + dj, high[i - di] + dj
            for cell in range(first[move], first[move + 1]):
                a, b = i - cells[cell, 0], cells[cell, 1]
                left, right = max(left, low[a] + b), min(right, high[a] + b)
            for j in _columns(left, right):
                values[j] = total[row - di, j - np.uint64(dj)]
            for cell in range(first[move], first[move + 1]):
                local, back, weight = cost[row - cells[cell, 0]], np.uint64(cells[cell, 1]), weights[cell]
                for j in _columns(left, right):
                    values[j] += weight * local[j - back]
            for column in range(left, right if ratios[move] < np.inf else 0):
                if not _in_time(ratios[move], clocks, i, column, di, dj):
                    values[column] = np.inf
            for j in _columns(left, right):
                better = values[j] < best[j]
                best[j], winners[j] = values[j] if better else best[j], move if better else winners[j]

        # Moves along the row feed one another. A timed one covers no test time, so is never allowed.
        if along_row:
            _along_row(cost[row], table, low[i], high[i], best, winners)


@subroutine
def _along_row(cost: Floats, table: Table, low: int, high: int, best: Floats, winners: Codes) -> None:
    origins, first, cells, weights, ratios = table
    last = len(origins) - 1
    if origins[last, 0] == 0 and origins[last, 1] == 1 and ratios[last] == np.inf:
        others = 0
        for move in range(last):
            others += origins[move, 0] == 0
        if not others:
            # The usual case, a last move of (0,1), keeps its origin in a register and never branches.
            left, weight = np.inf, weights[first[last]]
            for j in _columns(low, high):
                value = left + weight * cost[j]
                better = value < best[j]
                left = value if better else best[j]
                best[j], winners[j] = left, winners[j] + better * (last - winners[j])
            return
    for column in range(low, high):
        for move in range(len(origins)):
            if origins[move, 0] == 0 and ratios[move] == np.inf and column - origins[move, 1] >= low:
                value = best[column - origins[move, 1]]
                for cell in range(first[move], first[move + 1]):
                    value += weights[cell] * cost[column - cells[cell, 1]]
                if value < best[column] or (value == best[column] and move < winners[column] <= last):
                    best[column], winners[column] = value, move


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
                if ratios[move] < np.inf and not _in_time(ratios[move], clocks, i, j, di, dj):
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
