"""One test against blocks of templates, a template to a lane."""

import numpy as np

from dtw.checks import Floats, Integers
from dtw.kernels import helper, kernel, subroutine
from dtw.kernels.lanes.costs import STRIP, Singles
from dtw.kernels.lanes.data import Method, Packed, Query, Scratch
from dtw.kernels.lanes.rows import bar, row_at, slope_two_row, table_row
from dtw.kernels.lanes.segments import spread_costs
from dtw.kernels.lanes.strip import sweep_strip
from dtw.kernels.lanes.vectors import LANES, any_at_most, load, scalar
from dtw.rules import Prices

_CACHE_LINE = 64


@kernel
def match_blocks(
    packed: Packed, query: Query, method: Method, blocks: Integers, keep: int, out: Floats
) -> int:
    """Lower `out`, (blocks, LANES) of inf, to the distances, and return how many local costs that took.

    Unless `keep` is 0, distances past the best `keep` may stay too high. The working memory is made here,
    because for a word Python would take as long to make it as a block takes to match.
    """
    columns = method.margin + packed.lengths[-1, -1]
    rows = method.cost_rows + method.total_rows
    # A block has no more vectors of segments than columns, so STRIP rows hold their quads.
    size = (rows + (3 * STRIP if len(packed.owners) else 0)) * columns * LANES
    memory = np.zeros(size + LANES, np.float32)
    # No vector may straddle two cache lines.
    skip = -np.int64(memory.ctypes.data) % _CACHE_LINE // memory.itemsize
    rings = memory[skip : skip + size].reshape((-1, columns, LANES))
    scratch = Scratch(
        cost=rings[: method.cost_rows],
        total=rings[method.cost_rows : rows],
        spans=np.empty((query.frames, 2), np.int64),
        used=np.empty((method.total_rows, 2), np.int64),
        edges=np.empty((STRIP, 2, LANES), np.float32),
        ceilings=np.empty(LANES, np.float32),
        best=np.full(keep, np.inf),
        owners=np.empty(query.frames + STRIP, np.int64),
        quads=rings[rows : rows + STRIP],
        spread=rings[rows + STRIP :],
        evaluated=np.zeros(1, np.int64),
    )
    _match(packed, query, method, blocks, scratch, out)
    return int(scratch.evaluated[0]) * STRIP * LANES


@subroutine
def _match(
    packed: Packed, query: Query, method: Method, blocks: Integers, scratch: Scratch, out: Floats
) -> None:
    total, spans, margin, n = scratch.total, scratch.spans, method.margin, query.frames
    used, segmented = scratch.used, len(packed.owners) > 0
    _find_owners(query.repeats, scratch.owners)
    for turn in range(len(blocks)):
        block = blocks[turn]
        base = packed.bases[block]
        width = packed.bases[block + 1] - base
        if not _plan_rows(query, packed.sizes, block, width, spans):
            continue
        for row in range(len(total)):
            bar(total, row * total.shape[1], row * total.shape[1] + margin + width)
            used[row, 0] = used[row, 1] = 0
        abandoning = _set_ceilings(packed.lengths, query, method.prices, block, scratch)
        loose_start = query.start_slack > 0 or packed.slack[block, LANES - 1, 0] > 0
        spread_until = 0

        for top in range(0, n, STRIP):
            fused = method.three_step and (top > query.start_slack or not loose_start)
            start, stop = _plan_strip(query, packed.sizes, block, top, width, method.masked, scratch)
            live_until = width
            if abandoning and top > query.start_slack:
                live_from, live_until = _live_columns(
                    total, top, method.depth, margin, width, scratch.ceilings
                )
                if live_from >= live_until:
                    break
                start = max(start, live_from)
                if not method.along_row:
                    stop = min(stop, live_until + STRIP * margin)
            while segmented and spread_until < min(top + STRIP, n):
                spread_until = spread_costs(packed, query, method, block, spread_until, scratch)
            # One pass for each row can read a segment's costs where they are; all else needs them by frame.
            in_place = segmented and method.slope_two and not method.masked and not loose_start
            if not in_place:
                stop = sweep_strip(
                    packed, query, method, scratch, base, top, start, max(start, stop), fused, live_until
                )
                scratch.evaluated[0] += 0 if segmented else stop - start

            for i in range(top, min(top + STRIP, n)):
                at, may_stop = row_at(total, i, margin), i >= n - 1 - query.end_slack
                if not fused:
                    _advance_row(packed, query, method, scratch, block, i, start, stop, in_place)
                elif may_stop or i == top + STRIP - 1:
                    _bar_outside(total, at, start, stop, width)
                if may_stop:
                    _stop_paths(packed, query, block, i, method.prices, margin, total, out)
        _keep_best(out, block, scratch.best)


@subroutine
def _set_ceilings(lengths: Integers, query: Query, prices: Prices, block: int, scratch: Scratch) -> bool:
    """False until enough templates have a distance for any other to be ruled out."""
    best = scratch.best
    if len(best) == 0 or best[-1] == np.inf:
        return False
    # A little high, so that rounding never abandons a tie.
    worst = best[-1] * (1 + 1e-5) + 1e-9
    for lane in range(LANES):
        divisor = prices.stop_i * query.frames + prices.stop_j * lengths[block, lane] + prices.stop
        scratch.ceilings[lane] = worst * divisor / query.scales[block, lane] if lengths[block, lane] else -1
    return True


@subroutine
def _live_columns(
    total: Singles, top: int, depth: int, margin: int, width: int, ceilings: Singles
) -> tuple[int, int]:
    """The columns in which some path is still under its ceiling, in the `depth` rows that no move can skip.

    Costs are never negative and no path turns back, so whatever grows from the other columns is lost too.
    """
    start, stop, ceiling = width, 0, load(ceilings, 0)
    for i in range(max(top - depth, 0), top):
        at, low, high = row_at(total, i, margin), 0, width
        while low < start and not any_at_most(load(total, at + low), ceiling):
            low += 1
        while high > max(stop, low) and not any_at_most(load(total, at + high - 1), ceiling):
            high -= 1
        start, stop = low, high if high > low else stop
    return start, stop


@helper
def _advance_row(
    packed: Packed, query: Query, method: Method, scratch: Scratch, block: int, i: int, start: int,
    stop: int, in_place: bool,
) -> None:  # fmt: skip
    """Row i of the recursion, whose strip has costs in the columns from `start` to before `stop`."""
    total, used, margin, base = scratch.total, scratch.used, method.margin, packed.bases[block]
    cost, low, high = scratch.cost, max(scratch.spans[i, 0], start), min(scratch.spans[i, 1], stop)
    row, row_above = i, i - 1
    if in_place:
        cost, row, row_above = scratch.spread, scratch.owners[i], scratch.owners[max(i - 1, 0)]
    at, costs = row_at(total, i, margin), row_at(cost, row, margin)
    if method.masked:
        _bar_outside(cost, costs, start, stop, packed.bases[block + 1] - base)

    # This place in the ring still holds an older row.
    slot = i & (len(total) - 1)
    old_low, old_high = used[slot, 0], used[slot, 1]
    used[slot, 0], used[slot, 1] = low, high
    if method.slope_two and i > query.start_slack:
        bar(total, at + old_low, at + min(old_high, low))
        bar(total, at + max(old_low, high), at + old_high)
        above = row_at(cost, row_above, margin)
        slope_two_row(total, cost, costs, above, i, low, high, margin, method.table.weights)
        return
    bar(total, at + old_low, at + old_high)
    if i <= query.start_slack:
        _start_paths(packed.slack, block, i, low, high, method.prices, margin, cost, total)
    table_row(total, cost, i, low, high, margin, method.table, query.times, packed.times, base)


@helper
def _find_owners(repeats: Integers, owners: Integers) -> None:
    row = 0
    for segment in range(len(repeats)):
        for _ in range(repeats[segment] + STRIP * (segment == len(repeats) - 1)):
            owners[row] = segment
            row += 1


@helper
def _plan_rows(query: Query, sizes: Integers, block: int, width: int, spans: Integers) -> bool:
    """Note the columns that any lane needs in each row. False if there are none, and so no path."""
    needed = len(query.low) == 0
    for i in range(query.frames):
        spans[i, 0], spans[i, 1] = (width, 0) if len(query.low) else (0, width)
    for size in range(sizes[block, 0], sizes[block, LANES - 1] + 1 if len(query.low) else 0):
        for i in range(query.frames):
            low, high = (
                scalar(query.low, size * query.frames + i),
                scalar(query.high, size * query.frames + i),
            )
            if low < high:
                spans[i, 0], spans[i, 1] = min(spans[i, 0], low), max(spans[i, 1], high)
                needed = True
    return needed


@helper
def _plan_strip(
    query: Query, sizes: Integers, block: int, top: int, width: int, masked: bool, scratch: Scratch
) -> tuple[int, int]:
    """Note each lane's columns in the rows of the strip, and return those that any lane needs in any."""
    start, stop = width, 0
    for row in range(STRIP):
        i = min(top + row, query.frames - 1)
        for lane in range(LANES if masked else 0):
            scratch.edges[row, 0, lane] = query.low[sizes[block, lane], i]
            scratch.edges[row, 1, lane] = query.high[sizes[block, lane], i] - 1
        start, stop = min(start, scratch.spans[i, 0]), max(stop, scratch.spans[i, 1])
    return start, stop


@subroutine
def _bar_outside(ring: Singles, at: int, start: int, stop: int, width: int) -> None:
    bar(ring, at, at + start)
    bar(ring, at + stop, at + width)


@subroutine
def _start_paths(
    slack: Integers, block: int, i: int, low: int, high: int, prices: Prices, margin: int, cost: Singles,
    total: Singles,
) -> None:  # fmt: skip
    for lane in range(LANES):
        for j in range(low, min(high, slack[block, lane, 0] + 1 if i == 0 else 1)):
            weight = prices.first + prices.start_i * i + prices.start_j * j
            value = weight * cost[i & (len(cost) - 1), margin + j, lane]
            if value < np.inf:
                total[i & (len(total) - 1), margin + j, lane] = value


@subroutine
def _stop_paths(
    packed: Packed, query: Query, block: int, i: int, prices: Prices, margin: int, total: Singles, out: Floats
) -> None:
    for lane in range(LANES):
        m = packed.lengths[block, lane]
        slack = packed.slack[block, lane, 1] if i == query.frames - 1 else 0
        for j in range(max(m - 1 - slack, 0), m):
            divisor = prices.stop_i * (i + 1) + prices.stop_j * (j + 1) + prices.stop
            value = total[i & (len(total) - 1), margin + j, lane] / divisor * query.scales[block, lane]
            if value < out[block, lane]:
                out[block, lane] = value


@subroutine
def _keep_best(out: Floats, block: int, best: Floats) -> None:
    for lane in range(LANES if len(best) else 0):
        place = len(best) - 1
        if out[block, lane] < best[place]:
            while place > 0 and best[place - 1] > out[block, lane]:
                best[place] = best[place - 1]
                place -= 1
            best[place] = out[block, lane]
