"""Local costs for Brown's method 3: one for each pair of segments, then spread over the frames."""

from dtw.kernels import helper
from dtw.kernels.lanes.costs import STRIP, difference_costs, dot_costs
from dtw.kernels.lanes.data import Method, Packed, Query, Scratch
from dtw.kernels.lanes.rows import row_at, store_column
from dtw.kernels.lanes.vectors import LANES, gathered, scalar, transposed
from dtw.metrics import ONE_MINUS_DOT


@helper
def spread_costs(packed: Packed, query: Query, method: Method, block: int, top: int, scratch: Scratch) -> int:
    """Fill the rows of `scratch.spread` for the strip of test segments that begins at frame `top`.

    A lane is here any segment of the block, not a template. Transposing puts a segment's four costs side
    by side, so that one load fetches them all for each frame that it stands for. Returns the frame at
    which the next strip begins.
    """
    metric, margin = method.metric, method.margin
    base, spans, quads, spread = packed.bases[block], scratch.spans, scratch.quads, scratch.spread
    strip, bottom, start, stop = scratch.owners[top] // STRIP, top, spread.shape[1], 0
    while bottom < query.frames and scalar(scratch.owners, bottom) < STRIP * (strip + 1):
        start, stop = min(start, scalar(spans, 2 * bottom)), max(stop, scalar(spans, 2 * bottom + 1))
        bottom += 1
    if start >= stop:
        return bottom
    owners, first, last = packed.owners, spread.shape[1], 0
    for lane in range(LANES):
        first = min(first, scalar(owners, (base + start) * LANES + lane) // LANES)
        last = max(last, scalar(owners, (base + stop - 1) * LANES + lane) // LANES)

    for vector in range(first, last + 1):
        stored = packed.segment_bases[block] + vector
        if metric < ONE_MINUS_DOT:
            a, b, c, d = difference_costs(query.singles, strip, packed.singles, stored, metric)
        else:
            a, b, c, d = dot_costs(query.doubles, strip, packed.doubles, stored, metric)
        a, b, c, d = transposed(a, b, c, d)
        store_column(quads, STRIP * vector, 1, a, b, c, d)
    scratch.evaluated[0] += last + 1 - first

    at, stride = row_at(spread, STRIP * strip, margin), spread.shape[1]
    for j in range(start, stop):
        own = (base + j) * LANES
        a, b = gathered(quads, owners, own), gathered(quads, owners, own + 1)
        c, d = gathered(quads, owners, own + 2), gathered(quads, owners, own + 3)
        a, b, c, d = transposed(a, b, c, d)
        store_column(spread, at + j, stride, a, b, c, d)
    return bottom
