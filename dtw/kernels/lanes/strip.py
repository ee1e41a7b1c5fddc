"""The inner loop of the bank: four rows at once, column by column."""

import numpy as np

from dtw.checks import Floats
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
from dtw.metrics import EUCLIDEAN, ONE_MINUS_DOT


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
    plain = metric == EUCLIDEAN and not (segmented or weighted or method.masked)
    if plain and (not fused or live_until >= stop):
        _euclidean_strip(query.singles, strip, packed.singles, base, start, stop, cost, costs)
        if fused:
            _three_step_strip(
                cost, costs, total, above, totals if may_stop else -1, start, stop, corner, table
            )
        return stop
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


@subroutine
def _euclidean_strip(
    test: Singles, strip: int, frames: Singles, base: int, start: int, stop: int, cost: Singles, costs: int
) -> None:
    """The commonest costs, in a loop of their own.

    With 16 vector registers, as AVX2 has, the general loop would keep its running sums in memory.
    """
    for j in range(start, stop):
        a, b, c, d = difference_costs(test, strip, frames, base + j, EUCLIDEAN)
        store_column(cost, costs + j, cost.shape[1], a, b, c, d)


@helper
def _three_step_strip(
    cost: Singles, costs: int, total: Singles, above: int, totals: int, start: int, stop: int, corner: Lanes,
    table: Floats,
) -> None:  # fmt: skip
    """The recursion over them. All four rows go to `totals`, or if that is -1, the last to `above`."""
    stride, weights = cost.shape[1], (table[0], table[1], table[2])
    a = b = c = d = zeros(total) + np.inf
    for j in range(start, stop):
        upper = load(total, above + j)
        a, before = _three_steps(corner, upper, a, load(cost, costs + j), weights), a
        b, before = _three_steps(before, a, b, load(cost, costs + stride + j), weights), b
        c, before = _three_steps(before, b, c, load(cost, costs + 2 * stride + j), weights), c
        d, corner = _three_steps(before, c, d, load(cost, costs + 3 * stride + j), weights), upper
        if totals >= 0:
            store_column(total, totals + j, stride, a, b, c, d)
        else:
            store(total, above + j, d)


@helper
def _three_steps(corner: Lanes, upper: Lanes, left: Lanes, local: Lanes, weights: tuple[float, ...]) -> Lanes:
    best = lesser(left + local * weights[2], corner + local * weights[0])
    return lesser(upper + local * weights[1], best)


@helper
def _inside(local: Lanes, edges: Singles, at: int, j: int) -> Lanes:
    return barred_if_negative(local, lesser(j - load(edges, at), load(edges, at + 1) - j))
