"""Brown's block recursion, in time proportional to the blocks' borders rather than their areas.

A path steps into a block on its first row or column, then runs straight to its last row or column. The
run costs c (di + dj), so `accumulated - c (i + j)` ranks a block's entries alike for all its exits. The
entries that an exit's slopes allow are a stretch of the border that only ever moves one way, which makes
the whole search a sliding minimum.

The code of a move is `(di * M + dj) * 3 + step`: the run, and the index in `STEPS` of the step before it.
"""

import numpy as np

from dtw.checks import Floats, Integers
from dtw.kernels import kernel, subroutine
from dtw.kernels.grid import Codes


@subroutine
def _fill(
    cost: Floats, first_column: int, rows: Integers, columns: Integers, fan: Integers, low: Integers,
    high: Integers, total: Floats, choice: Codes, keys: Floats, marks: Integers,
) -> None:  # fmt: skip
    """`total` has an extra first row and column, and gets values only at the exits of the blocks."""
    n, m = rows[len(rows) - 1], columns[len(columns) - 1]
    for i in range(n + 1):
        for j in range(m + 1):
            total[i, j] = np.inf
    total[0, 0] = 0.0
    for s in range(len(rows) - 1):
        top, height = rows[s], rows[s + 1] - rows[s]
        start, stop = m, 0
        for i in range(top, top + height):
            if low[i] < high[i]:
                start, stop = min(start, low[i]), max(stop, high[i])
        for t in range(len(columns) - 1):
            if columns[t + 1] <= start or columns[t] >= stop:
                continue
            left, width, c = columns[t], columns[t + 1] - columns[t], cost[s, first_column + t]
            # Both borders are numbered by column minus row, within the block.
            head = tail = 0
            entry = 1 - height
            for leave in range(1 - height, width):
                p = min(height - 1, width - 1 - leave)
                q = p + leave
                earliest = q - fan[p, 1] if fan[p, 1] <= q else fan[q, 2] - p
                latest = q - fan[p, 0] if fan[p, 0] <= q else fan[q, 3] - p
                while entry <= latest:
                    i, j = top + max(-entry, 0), left + max(entry, 0)
                    key, step = total[i, j] + c, 0
                    if entry >= 0 and total[i, j + 1] < key:
                        key, step = total[i, j + 1], 1
                    if entry <= 0 and total[i + 1, j] < key:
                        key, step = total[i + 1, j], 2
                    key += c * (1 - abs(entry))
                    if key < np.inf and low[i] <= j < high[i]:
                        while tail > head and keys[tail - 1] > key:
                            tail -= 1
                        keys[tail], marks[tail, 0], marks[tail, 1] = key, entry, step
                        tail += 1
                    entry += 1
                while head < tail and marks[head, 0] < earliest:
                    head += 1
                i, j = top + p, left + q
                if head < tail and low[i] <= j < high[i]:
                    total[i + 1, j + 1] = keys[head] + c * (p + q)
                    if len(choice):
                        di, dj = p - max(-marks[head, 0], 0), q - max(marks[head, 0], 0)
                        choice[i, j] = (di * m + dj) * 3 + marks[head, 1]


@kernel
def forward(
    cost: Floats, rows: Integers, columns: Integers, offsets: Integers, fan: Integers,
    limits: tuple[Integers, Integers], sizes: Integers, total: Floats, choice: Codes, out: Floats,
) -> None:  # fmt: skip
    """The total for each of several references, whose segments are side by side in `cost`.

    `rows` and `columns` are the frames at which segments begin; reference r has the segments from
    `offsets[r]` to `offsets[r + 1]`, and row `sizes[r]` of the limits. `choice` may be empty.
    """
    border = total.shape[0] + total.shape[1]
    keys, marks = np.empty(border), np.empty((border, 2), dtype=np.int64)
    own = np.empty(total.shape[1], dtype=np.int64)
    for r in range(len(out)):
        count = offsets[r + 1] - offsets[r]
        for t in range(count + 1):
            own[t] = columns[offsets[r] + t] - columns[offsets[r]]
        low, high = limits[0][sizes[r]], limits[1][sizes[r]]
        _fill(
            cost, offsets[r] - offsets[0], rows, own[: count + 1], fan, low, high, total, choice, keys, marks
        )
        out[r] = total[rows[len(rows) - 1], own[count]]


@kernel
def backward(
    cost: Floats, tops: Integers, lefts: Integers, fan: Integers, limits: tuple[Integers, Integers],
    total: Floats, remaining: Floats, through: Floats, onward: Integers, via: Integers,
) -> None:  # fmt: skip
    """Try every move into every exit. `tops` and `lefts` give where each row's and column's block begins."""
    low, high = limits
    n, m = cost.shape
    for i in range(n - 1, -1, -1):
        for j in range(m - 1, -1, -1):
            if remaining[i, j] == np.inf or not low[i] <= j < high[i]:
                continue
            p, q = i - tops[i], j - lefts[j]
            for entry in range(-p, q + 1):
                di, dj = p - max(-entry, 0), q - max(entry, 0)
                if not (fan[di, 0] <= dj <= fan[di, 1] and low[i - di] <= j - dj < high[i - di]):
                    continue
                whole, best_arc = np.inf, -1
                for step in range(3):
                    if (step == 1 and entry < 0) or (step == 2 and entry > 0):
                        continue
                    a, b = i - di - (step != 2), j - dj - (step != 1)
                    rest = remaining[i, j] + cost[i, j] * (di + dj + 1 + (step == 0))
                    arc = (((di * m + dj) * 3 + step) * n + i) * m + j
                    before = 0.0 if a == b == -1 else np.inf
                    if a >= 0 and b >= 0:
                        before = total[a, b]
                        if rest < remaining[a, b]:
                            remaining[a, b], onward[a, b] = rest, arc
                    if before + rest < whole:
                        whole, best_arc = before + rest, arc
                steps = max(di, dj, 1)
                for k in range(steps + 1 if whole < np.inf else 0):
                    a = i - di + (2 * k * di + steps) // (2 * steps)
                    b = j - dj + (2 * k * dj + steps) // (2 * steps)
                    if whole < through[a, b]:
                        through[a, b], via[a, b] = whole, best_arc
