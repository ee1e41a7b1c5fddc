"""One test against blocks of templates, a template to a lane."""

from typing import NamedTuple

import numpy as np

from dtw.checks import Floats, Integers
from dtw.costs import ONE_MINUS_DOT
from dtw.kernels import helper, kernel
from dtw.kernels.lane_costs import STRIP, Singles, difference_costs, dot_costs
from dtw.kernels.lane_rows import bar, first_alive, row_at, table_row, three_step_row
from dtw.kernels.lanes import LANES, barred_if_negative, lesser, load, store
from dtw.rules import Prices, Table

# The rows of `Scratch.lanes`.
_LOW, _LAST = 0, 1


class Packed(NamedTuple):
    """Templates sorted by length and interleaved. Block b has columns `bases[b]` to `bases[b + 1]`."""

    singles: Singles
    """(columns, d, LANES) for a difference metric; empty for a dot metric."""
    doubles: Floats
    """The same for a dot metric."""
    segment_lengths: Singles
    """(columns, LANES), or empty if costs are not weighted."""
    times: Singles
    """(columns, LANES), or empty if the pattern is not timed."""
    bases: Integers
    lengths: Integers
    """(blocks, LANES); spare lanes have length 0."""
    sizes: Integers
    """(blocks, LANES) each template's row in the limits."""
    slack: Integers
    """(blocks, LANES, 2) columns that may be left out at the start and at the end."""


class Query(NamedTuple):
    """The test, padded to whole strips, and what depends on it."""

    singles: Singles
    doubles: Floats
    segment_lengths: Floats
    times: Floats
    frames: int
    start_slack: int
    end_slack: int
    low: Integers
    """(distinct template lengths, frames), or empty if the whole grid is searched."""
    high: Integers
    scales: Floats
    """(blocks, LANES) a factor on each distance."""


class Method(NamedTuple):
    table: Table
    prices: Prices
    metric: int
    depth: int
    margin: int
    three_step: bool
    masked: bool
    """Cells outside the limits are barred, rather than merely of no use."""


class Scratch(NamedTuple):
    cost: Singles
    total: Singles
    spans: Integers
    """(rows of `cost`, 2) the columns of each recent row that any lane needs."""
    lanes: Singles
    """(2, LANES) the limits of the row in hand."""
    ceilings: Singles
    lengths: Singles
    best: Floats
    """The least distances so far, ascending; empty when nothing is to be abandoned."""


@kernel
def match_blocks(
    packed: Packed, query: Query, method: Method, blocks: Integers, scratch: Scratch, out: Floats
) -> None:
    """Lower `out`, (blocks, LANES) of inf, to the distances; those past the best few may be left too high."""
    for block in blocks:
        _match_block(packed, query, method, block, scratch, out)
        best = scratch.best
        for lane in range(LANES if len(best) else 0):
            place = len(best) - 1
            if out[block, lane] < best[place]:
                while place > 0 and best[place - 1] > out[block, lane]:
                    best[place] = best[place - 1]
                    place -= 1
                best[place] = out[block, lane]


@helper
def _match_block(
    packed: Packed, query: Query, method: Method, block: int, scratch: Scratch, out: Floats
) -> None:
    cost, total, spans, margin = scratch.cost, scratch.total, scratch.spans, method.margin
    n, base, stride, ring = query.frames, packed.bases[block], cost.shape[1], len(spans) - 1
    width = packed.bases[block + 1] - base
    for row in range(len(total)):
        bar(total, row * stride, row * stride + margin + width)
    for row in range(len(cost)):
        spans[row, 0] = spans[row, 1] = 0
        bar(cost, row * stride, row * stride + (margin + width if method.masked else 0))
    abandoning = _set_ceilings(packed, query, method.prices, block, scratch)

    alive = 0
    for top in range(0, n, STRIP):
        bottom = min(top + STRIP, n)
        if abandoning and top > query.start_slack:
            # Every path passes through the last `depth` rows, and none gets cheaper or turns back.
            leftmost = width
            for i in range(max(top - method.depth, 0), top):
                at = row_at(total, i, margin)
                leftmost = first_alive(total, at, alive, leftmost, scratch.ceilings, scratch.lengths)
            if leftmost == width:
                return
            alive = leftmost

        start, stop = width, 0
        for i in range(top, bottom):
            if method.masked:
                at = row_at(cost, i, margin)
                bar(cost, at + spans[i & ring, 0], at + spans[i & ring, 1])
            low, high = _row_span(packed, query, block, i, width)
            low = max(low, alive)
            spans[i & ring, 0], spans[i & ring, 1] = low, max(low, high)
            if low < high:
                start, stop = min(start, low), max(stop, high)
        at = row_at(cost, top, margin)
        if method.metric < ONE_MINUS_DOT:
            difference_costs(
                query.singles, top, packed.singles, base, (start, stop), method.metric, cost, at, stride
            )
        else:
            dot_costs(
                query.doubles, top, packed.doubles, base, (start, stop), method.metric, cost, at, stride
            )

        for i in range(top, bottom):
            span = spans[i & ring, 0], spans[i & ring, 1]
            if len(packed.segment_lengths):
                _weigh(
                    cost,
                    row_at(cost, i, margin),
                    span,
                    query.segment_lengths[i],
                    packed.segment_lengths,
                    base,
                )
            if method.masked:
                _mask(packed, query, block, i, (start, stop), row_at(cost, i, margin), scratch)
            # This place in the ring still holds an older row.
            at, old = row_at(total, i, margin), (i - len(total)) & ring
            if method.three_step and i > query.start_slack:
                bar(total, at + spans[old, 0], at + min(spans[old, 1], span[0]))
                bar(total, at + max(spans[old, 0], span[1]), at + spans[old, 1])
                three_step_row(total, cost, i, span, margin, method.table.weights)
            else:
                bar(total, at + spans[old, 0], at + spans[old, 1])
                if i <= query.start_slack:
                    _start_paths(packed, method, block, i, span, scratch)
                table_row(total, cost, i, span, margin, method.table, query.times, packed.times, base)
            if i >= n - 1 - query.end_slack:
                _stop_paths(packed, query, method, block, i, total, out)


@helper
def _set_ceilings(packed: Packed, query: Query, prices: Prices, block: int, scratch: Scratch) -> bool:
    """The total past which each template cannot be among the best; false if there is none yet."""
    best = scratch.best
    if len(best) == 0 or best[len(best) - 1] == np.inf:
        return False
    # A little high, so that rounding never abandons a tie.
    worst = best[len(best) - 1] * (1 + 1e-5) + 1e-9
    for lane in range(LANES):
        m = packed.lengths[block, lane]
        divisor = prices.stop_i * query.frames + prices.stop_j * m
        scratch.ceilings[lane], scratch.lengths[lane] = worst * divisor / query.scales[block, lane], m
    return True


@helper
def _row_span(packed: Packed, query: Query, block: int, i: int, width: int) -> tuple[int, int]:
    if len(query.low) == 0:
        return 0, width
    low, high = width, 0
    for size in range(packed.sizes[block, 0], packed.sizes[block, LANES - 1] + 1):
        if query.low[size, i] < query.high[size, i]:
            low, high = min(low, query.low[size, i]), max(high, query.high[size, i])
    return low, min(high, width)


@helper
def _weigh(cost: Singles, at: int, span: tuple[int, int], length: float, lengths: Singles, base: int) -> None:
    for j in range(span[0], span[1]):
        store(cost, at + j, load(cost, at + j) * ((load(lengths, base + j) + length) * 0.5))


@helper
def _mask(
    packed: Packed, query: Query, block: int, i: int, span: tuple[int, int], at: int, scratch: Scratch
) -> None:
    for lane in range(LANES):
        size = packed.sizes[block, lane]
        scratch.lanes[_LOW, lane], scratch.lanes[_LAST, lane] = query.low[size, i], query.high[size, i] - 1
    low, last = load(scratch.lanes, _LOW), load(scratch.lanes, _LAST)
    for j in range(span[0], span[1]):
        store(scratch.cost, at + j, barred_if_negative(load(scratch.cost, at + j), lesser(j - low, last - j)))


@helper
def _start_paths(
    packed: Packed, method: Method, block: int, i: int, span: tuple[int, int], scratch: Scratch
) -> None:
    cost, total, prices = scratch.cost, scratch.total, method.prices
    for lane in range(LANES):
        for j in range(span[0], min(span[1], packed.slack[block, lane, 0] + 1 if i == 0 else 1)):
            weight = prices.first + prices.start_i * i + prices.start_j * j
            value = weight * cost[i & (len(cost) - 1), method.margin + j, lane]
            if value < np.inf:
                total[i & (len(total) - 1), method.margin + j, lane] = value


@helper
def _stop_paths(
    packed: Packed, query: Query, method: Method, block: int, i: int, total: Singles, out: Floats
) -> None:
    for lane in range(LANES):
        m = packed.lengths[block, lane]
        slack = packed.slack[block, lane, 1] if i == query.frames - 1 else 0
        for j in range(max(m - 1 - slack, 0), m):
            divisor = method.prices.stop_i * (i + 1) + method.prices.stop_j * (j + 1)
            value = total[i & (len(total) - 1), method.margin + j, lane] / divisor * query.scales[block, lane]
            out[block, lane] = min(out[block, lane], value)
