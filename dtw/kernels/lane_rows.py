"""One row of the recursion for a block of templates.

`total` and `cost` are rings of rows, (a power of two, columns, LANES), with `margin` columns of inf on the
left so that no move has to test for the edge. A barred cell costs inf; see `dtw.kernels.grid` on NaN.
"""

import numpy as np

from dtw.checks import Floats
from dtw.kernels import helper
from dtw.kernels.lane_costs import Singles
from dtw.kernels.lanes import any_at_most, barred_if_negative, lesser, load, store, zeros
from dtw.rules import Table


@helper
def row_at(ring: Singles, i: int, margin: int) -> int:
    """The number of the vector that holds column 0 of row i."""
    place: int = (i & (len(ring) - 1)) * ring.shape[1] + margin
    return place


@helper
def bar(ring: Singles, start: int, stop: int) -> None:
    for place in range(start, stop):
        store(ring, place, np.inf)


@helper
def three_step_row(
    total: Singles, cost: Singles, i: int, span: tuple[int, int], margin: int, weights: Floats
) -> None:
    """The whole row for the moves (1,1), (1,0) and (0,1), with two of the three origins in registers."""
    here, above, costs = row_at(total, i, margin), row_at(total, i - 1, margin), row_at(cost, i, margin)
    both, down, across = np.float32(weights[0]), np.float32(weights[1]), np.float32(weights[2])
    left, corner = zeros(total) + np.inf, load(total, above + span[0] - 1)
    for j in range(span[0], span[1]):
        local, upper = load(cost, costs + j), load(total, above + j)
        best = lesser(upper + local * down, lesser(corner + local * both, np.inf))
        left, corner = lesser(left + local * across, best), upper
        store(total, here + j, left)


@helper
def table_row(
    total: Singles, cost: Singles, i: int, span: tuple[int, int], margin: int, table: Table,
    test_times: Floats, times: Singles, base: int,
) -> None:  # fmt: skip
    """Lower each cell of the row by every move of any table."""
    origins, first, cells, weights, ratios = table
    here, costs = row_at(total, i, margin), row_at(cost, i, margin)

    # A move from an earlier row has all its origins ready, and takes one tight pass of its own.
    along_row = False
    for move in range(len(origins)):
        di, dj = origins[move, 0], origins[move, 1]
        along_row |= di == 0
        if di == 0 or di > i:
            continue
        source, head, last = row_at(total, i - di, margin) - dj, first[move], first[move + 1] - 1
        weight = np.float32(weights[last])
        if ratios[move] == np.inf and last - head <= 1:
            inner = row_at(cost, i - cells[head, 0], margin) - cells[head, 1]
            inner_weight = np.float32(weights[head] if last > head else 0.0)
            for j in range(span[0], span[1]):
                value = load(total, source + j) + load(cost, inner + j) * inner_weight
                store(total, here + j, lesser(value + load(cost, costs + j) * weight, load(total, here + j)))
            continue
        test_time = 0.0
        for back in range(di):
            test_time += test_times[i - back]
        for j in range(max(span[0], dj), span[1]):
            value = load(total, source + j)
            for cell in range(head, last + 1):
                place = row_at(cost, i - cells[cell, 0], margin) + j - cells[cell, 1]
                value = value + load(cost, place) * weights[cell]
            if ratios[move] < np.inf:
                time = zeros(times)
                for back in range(dj):
                    time = time + load(times, base + j - back)
                spare = lesser(time * ratios[move] - test_time, test_time * ratios[move] - time)
                value = barred_if_negative(value, spare)
            store(total, here + j, lesser(value, load(total, here + j)))

    # Moves along the row feed one another, so they share a pass. They cover no test time at all.
    for j in range(span[0], span[1] if along_row else 0):
        best = load(total, here + j)
        for move in range(len(origins)):
            if origins[move, 0] == 0 and ratios[move] == np.inf:
                value = load(total, here + j - origins[move, 1])
                for cell in range(first[move], first[move + 1]):
                    value = value + load(cost, costs + j - cells[cell, 1]) * weights[cell]
                best = lesser(value, best)
        store(total, here + j, best)


@helper
def first_alive(total: Singles, at: int, start: int, stop: int, ceilings: Singles, lengths: Singles) -> int:
    """The first column of a row at which some template is still under its ceiling; `stop` if none is."""
    ceiling, last_column = load(ceilings, 0), load(lengths, 0) - 1.0
    for j in range(start, stop):
        if any_at_most(barred_if_negative(load(total, at + j), last_column - j), ceiling):
            return j
    return stop
