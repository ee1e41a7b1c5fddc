"""One row of any pattern's recursion, for a block of templates.

`total` and `cost` are rings of rows, (a power of two, columns, LANES), with `margin` columns of inf on the
left so that no move has to test for the edge. A barred cell costs inf; see `dtw.kernels.grid` on NaN.
"""

import numpy as np

from dtw.checks import Floats
from dtw.kernels import helper, subroutine
from dtw.kernels.lanes.costs import Singles
from dtw.kernels.lanes.vectors import Lanes, barred_if_negative, lesser, load, scalar, store, zeros
from dtw.rules import Table


@helper
def row_at(ring: Singles, i: int, margin: int) -> int:
    """The number of the vector that holds column 0 of row i."""
    place: int = (i & (ring.shape[0] - 1)) * ring.shape[1] + margin
    return place


@helper
def store_column(ring: Singles, at: int, stride: int, a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> None:
    store(ring, at, a)
    store(ring, at + stride, b)
    store(ring, at + 2 * stride, c)
    store(ring, at + 3 * stride, d)


@helper
def bar(ring: Singles, start: int, stop: int) -> None:
    for place in range(start, stop):
        store(ring, place, np.inf)


@helper
def slope_two_row(
    total: Singles, cost: Singles, costs: int, costs_above: int, i: int, low: int, high: int, margin: int,
    weights: Floats,
) -> None:  # fmt: skip
    """Set the row in one pass. Its costs begin at vector `costs`, and the last row's at `costs_above`."""
    here, above, second = row_at(total, i, margin), row_at(total, i - 1, margin), row_at(total, i - 2, margin)
    straight, before_up, up, before_left, left = (
        scalar(weights, 0), scalar(weights, 1), scalar(weights, 2), scalar(weights, 3), scalar(weights, 4)
    )  # fmt: skip
    for j in range(low, high):
        local = load(cost, costs + j)
        best = load(total, above + j - 1) + local * straight
        held = load(total, second + j - 1) + load(cost, costs_above + j) * before_up + local * up
        hurried = load(total, above + j - 2) + load(cost, costs + j - 1) * before_left + local * left
        store(total, here + j, lesser(hurried, lesser(held, best)))


@subroutine
def table_row(
    total: Singles, cost: Singles, i: int, low: int, high: int, margin: int, table: Table,
    test_times: Floats, times: Singles, base: int,
) -> None:  # fmt: skip
    """Lower each cell of the row, from column `low` to before `high`, by every move."""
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
        # Nearly every move pays for three cells or fewer. Those it lacks weigh nothing.
        u, v, ratio = head, min(head + 1, last), ratios[move]
        at_u = row_at(cost, i - cells[u, 0], margin) - cells[u, 1]
        at_v = row_at(cost, i - cells[v, 0], margin) - cells[v, 1]
        by_u, by_v, by_last = weights[u] * (u < last), weights[v] * (v < last), weights[last]
        if last - head <= 1 and ratio == np.inf:
            for j in range(max(low, dj), high):
                value = load(total, source + j) + load(cost, at_u + j) * by_u
                store(total, here + j, lesser(value + load(cost, costs + j) * by_last, load(total, here + j)))
            continue
        unusual, test_time = last - head > 2 or ratio < np.inf, 0.0
        for back in range(di if unusual else 0):
            test_time += scalar(test_times, i - back)
        for j in range(max(low, dj), high):
            value = load(total, source + j) + load(cost, at_u + j) * by_u + load(cost, at_v + j) * by_v
            if unusual:
                for cell in range(head + 2, last):
                    place = row_at(cost, i - cells[cell, 0], margin) + j - cells[cell, 1]
                    value = value + load(cost, place) * weights[cell]
                if ratio < np.inf:
                    time = zeros(times)
                    for back in range(dj):
                        time = time + load(times, base + j - back)
                    value = barred_if_negative(
                        value, lesser(time * ratio - test_time, test_time * ratio - time)
                    )
            store(total, here + j, lesser(value + load(cost, costs + j) * by_last, load(total, here + j)))

    # Moves along the row feed one another, so they share a pass. A timed one covers no test time at all.
    for j in range(low, high if along_row else 0):
        best = load(total, here + j)
        for move in range(len(origins)):
            if scalar(origins, 2 * move) == 0 and scalar(ratios, move) == np.inf:
                value = load(total, here + j - scalar(origins, 2 * move + 1))
                for cell in range(scalar(first, move), scalar(first, move + 1)):
                    value = value + load(cost, costs + j - scalar(cells, 2 * cell + 1)) * scalar(
                        weights, cell
                    )
                best = lesser(value, best)
        store(total, here + j, best)
