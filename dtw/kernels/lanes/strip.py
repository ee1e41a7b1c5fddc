"""The inner loop of the bank: four rows at once, column by column."""

import numpy as np

from dtw.kernels import helper, subroutine
from dtw.kernels.lanes.costs import STRIP, Singles, difference_costs, dot_costs
from dtw.kernels.lanes.data import Method, Packed, Query, Scratch
from dtw.kernels.lanes.rows import row_at, store_column
from dtw.kernels.lanes.vectors import (
    Lanes,
    any_at_most,
    barred_if_negative,
    lesser,
    load,
    scalar,
    store,
    zeros,
)
from dtw.metrics import ONE_MINUS_DOT


@subroutine
def sweep_strip(
    packed: Packed, query: Query, method: Method, scratch: Scratch, base: int, top: int, start: int,
    stop: int, fused: bool, live_until: int,
) -> int:  # fmt: skip
    """Compute the strip's local costs from column `start`, and return the column before which it stopped.

    Ordinarily they go to the cost ring. If `fused`, they go straight into the three-step recursion without
    leaving the registers, and its chain of dependent minima hides behind the next column's arithmetic.
    That ends early if no template is under its ceiling, the row above having none from `live_until` on.
    """
    cost, total, edges, metric = scratch.cost, scratch.total, scratch.edges, method.metric
    stride, strip, lengths = cost.shape[1], top // STRIP, query.segment_lengths
    costs, totals = row_at(cost, top, method.margin), row_at(total, top, method.margin)
    above, weighted = row_at(total, top - 1, method.margin), len(packed.segment_lengths) > 0
    may_stop = top + STRIP >= query.frames - query.end_slack
    table = method.table.weights
    weights = (table[0], table[1], table[2]) if fused else (0.0, 0.0, 0.0)
    spread, segmented = scratch.spread, len(packed.owners) > 0
    row_a = row_b = row_c = row_d = 0
    if segmented:
        owners, margin = scratch.owners, method.margin
        row_a, row_b = row_at(spread, owners[top], margin), row_at(spread, owners[top + 1], margin)
        row_c, row_d = row_at(spread, owners[top + 2], margin), row_at(spread, owners[top + 3], margin)

    left_a = left_b = left_c = left_d = zeros(total) + np.inf
    corner = zeros(total) if top == start == 0 else load(total, above + start - 1)
    for j in range(start, stop):
        if segmented:
            a, b = load(spread, row_a + j), load(spread, row_b + j)
            c, d = load(spread, row_c + j), load(spread, row_d + j)
        elif metric < ONE_MINUS_DOT:
            a, b, c, d = difference_costs(query.singles, strip, packed.singles, base + j, metric)
        else:
            a, b, c, d = dot_costs(query.doubles, strip, packed.doubles, base + j, metric)
        if weighted:
            half = load(packed.segment_lengths, base + j) * 0.5
            a, b = a * (half + scalar(lengths, top) / 2), b * (half + scalar(lengths, top + 1) / 2)
            c, d = c * (half + scalar(lengths, top + 2) / 2), d * (half + scalar(lengths, top + 3) / 2)
        if method.masked:
            a, b = _inside(a, edges, 0, j), _inside(b, edges, 2, j)
            c, d = _inside(c, edges, 4, j), _inside(d, edges, 6, j)
        if not fused:
            store_column(cost, costs + j, stride, a, b, c, d)
            continue

        upper = load(total, above + j)
        a = _three_steps(corner, upper, left_a, a, weights)
        b = _three_steps(left_a, a, left_b, b, weights)
        c = _three_steps(left_b, b, left_c, c, weights)
        d = _three_steps(left_c, c, left_d, d, weights)
        corner, left_a, left_b, left_c, left_d = upper, a, b, c, d
        if may_stop:
            store_column(total, totals + j, stride, a, b, c, d)
        else:
            store(total, above + j, d)
        if j >= live_until and not any_at_most(lesser(lesser(a, b), lesser(c, d)), load(scratch.ceilings, 0)):
            return j + 1
    return stop


@helper
def _three_steps(corner: Lanes, upper: Lanes, left: Lanes, local: Lanes, weights: tuple[float, ...]) -> Lanes:
    best = lesser(left + local * weights[2], corner + local * weights[0])
    return lesser(upper + local * weights[1], best)


@helper
def _inside(local: Lanes, edges: Singles, at: int, j: int) -> Lanes:
    return barred_if_negative(local, lesser(j - load(edges, at), load(edges, at + 1) - j))
