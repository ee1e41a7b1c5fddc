"""Brown's block recursion, in time proportional to the blocks' borders rather than their areas.

Moves from outside land only in a block's first `reach` rows and columns, its entries, and leave only from
its last, its exits. Entries take the pattern's own recursion. From there every path to an exit pays the
block's cost for each frame that it advances, so one order of the entries holds for all exits. Those that
an exit's slopes allow are a stretch of the border that only moves one way: a sliding minimum finds the best.

Codes are those of `dtw.kernels.grid`, and after them `di * M + dj` for a run across a block.
"""

import numpy as np

from dtw.checks import Floats, Integers
from dtw.kernels import helper, kernel, subroutine
from dtw.kernels.grid import Codes
from dtw.rules import Runs, Table


@helper
def _enter(
    cost: Floats, owners: tuple[Integers, Integers], table: Table, low: Integers, high: Integers, i: int,
    j: int, total: Floats,
) -> tuple[float, int]:  # fmt: skip
    """The best of the pattern's moves into one cell."""
    origins, first, cells, weights, ratios = table
    best, winner = np.inf, -1
    for move in range(len(origins)):
        di, dj = origins[move, 0], origins[move, 1]
        if di > i or dj > j or (ratios[move] < np.inf and max(di, dj) > ratios[move] * min(di, dj)):
            continue
        value = total[i - di, j - dj]
        if value == np.inf:
            continue
        for cell in range(first[move], first[move + 1]):
            a, b = i - cells[cell, 0], j - cells[cell, 1]
            value += weights[cell] * cost[owners[0][a], owners[1][b]] if low[a] <= b < high[a] else np.inf
        if value < best:
            best, winner = value, move
    return best, winner


@subroutine
def _cross(
    top: int, left: int, height: int, width: int, inner: int, cost: float, runs: Runs, low: Integers,
    high: Integers, total: Floats, choice: Codes, first_code: int, keys: Floats, entries: Integers,
) -> None:  # fmt: skip
    """Run from a rectangle's first row and column to the cells of its last that are `inner` from both."""
    per_row, per_column = cost * runs.per_row, cost * runs.per_column
    # Both borders are numbered by column minus row.
    head = tail = 0
    entry = 1 - height
    for leave in range(inner + 1 - height, width - inner):
        p = min(height - 1, width - 1 - leave)
        q = p + leave
        while entry < width and (q - max(entry, 0)) * runs.flat[0] >= (p - max(-entry, 0)) * runs.flat[1]:
            a, b = max(-entry, 0), max(entry, 0)
            key = total[top + a, left + b] - per_row * a - per_column * b
            if key < np.inf:
                while tail > head and keys[tail - 1] > key:
                    tail -= 1
                keys[tail], entries[tail] = key, entry
                tail += 1
            entry += 1
        while head < tail:
            di, dj = p - max(-entries[head], 0), q - max(entries[head], 0)
            if dj * runs.steep[0] > di * runs.steep[1]:
                head += 1
                continue
            i, j, value = top + p, left + q, keys[head] + per_row * p + per_column * q
            if low[i] <= j < high[i] and value < total[i, j]:
                total[i, j] = value
                if len(choice):
                    choice[i, j] = first_code + di * choice.shape[1] + dj
            break


@helper
def _is_crossed(
    top: int, bottom: int, left: int, right: int, runs: Runs, low: Integers, high: Integers
) -> bool:
    """Whether a block has cells to skip, and no region's edge for a run to stray over."""
    crossed = 0 < 2 * runs.reach < min(bottom - top, right - left)
    for i in range(top, bottom if crossed and runs.confined else top):
        crossed &= low[i] <= left and right <= high[i]
    return crossed


@subroutine
def _fill(
    cost: Floats, first: int, rows: Integers, columns: Integers, owners: tuple[Integers, Integers],
    table: Table, first_weight: float, runs: Runs, low: Integers, high: Integers, total: Floats,
    choice: Codes, crossed: Codes, keys: Floats, entries: Integers,
) -> None:  # fmt: skip
    """One reference, whose costs begin in column `first`. `owners` are each frame's row and column there."""
    m, start_code, reach = columns[len(columns) - 1], len(table.origins), runs.reach
    for s in range(len(rows) - 1):
        top, bottom, start, stop = rows[s], rows[s + 1], m, 0
        for i in range(top, bottom):
            for j in range(m):
                total[i, j] = np.inf
            if low[i] < high[i]:
                start, stop = min(start, low[i]), max(stop, high[i])
        if start >= stop:
            continue
        for t in range(owners[1][start] - first, owners[1][stop - 1] - first + 1):
            left, right, local = columns[t], columns[t + 1], cost[s, first + t]
            skips = _is_crossed(top, bottom, left, right, runs, low, high)
            for i in range(top, bottom):
                end = left + reach if skips and i >= top + reach else right
                for j in range(max(left, low[i]), min(end, high[i])):
                    value, code = _enter(cost, owners, table, low, high, i, j, total)
                    if i == j == 0 and local < np.inf:
                        value, code = first_weight * local, start_code
                    total[i, j] = value
                    if len(choice):
                        choice[i, j] = code
            if skips and len(crossed):
                crossed[s, t] = 1
            for layers in range(reach * reach if skips and local < np.inf else 0):
                before, after = divmod(layers, reach)
                height, width = bottom - top - before - after, right - left - before - after
                _cross(
                    top + before, left + before, height, width, reach - before, local, runs, low, high,
                    total, choice, start_code + 1, keys, entries,
                )  # fmt: skip


@kernel
def forward(
    cost: Floats, rows: Integers, columns: Integers, offsets: Integers, table: Table, first_weight: float,
    runs: Runs, limits: tuple[Integers, Integers], sizes: Integers, total: Floats, choice: Codes,
    crossed: Codes, out: Floats,
) -> None:  # fmt: skip
    """The total for each of several references, whose segments are side by side in `cost`.

    `rows` and `columns` are the frames at which segments begin; reference r has the segments from
    `offsets[r]` to `offsets[r + 1]`, and row `sizes[r]` of the limits. `choice` and `crossed`, which gets 1
    for each block whose inside is skipped, may both be empty.
    """
    n, widest = total.shape
    keys, entries = np.empty(n + widest), np.empty(n + widest, dtype=np.int64)
    owners = np.empty(n, dtype=np.int64), np.empty(widest, dtype=np.int64)
    own = np.zeros(widest + 1, dtype=np.int64)
    for s in range(len(rows) - 1):
        for i in range(rows[s], rows[s + 1]):
            owners[0][i] = s
    for r in range(len(out)):
        first, count = offsets[r] - offsets[0], offsets[r + 1] - offsets[r]
        for t in range(count):
            own[t + 1] = columns[offsets[r] + t + 1] - columns[offsets[r]]
            for j in range(own[t], own[t + 1]):
                owners[1][j] = first + t
        _fill(
            cost, first, rows, own[: count + 1], owners, table, first_weight, runs, limits[0][sizes[r]],
            limits[1][sizes[r]], total, choice, crossed, keys, entries,
        )  # fmt: skip
        out[r] = total[n - 1, own[count] - 1]
