"""Dynamic time warping of one pair of words."""

import numpy as np
from numpy.typing import ArrayLike

from dtw.checks import as_cost, as_lengths, as_pair, finite_frames
from dtw.costs import unchecked_costs
from dtw.ends import FIXED, Ends
from dtw.grid.alignment import Alignment
from dtw.grid.patterned import PatternSearch
from dtw.grid.search import Fill
from dtw.metrics import metric_code
from dtw.patterns import Pattern
from dtw.regions import Region
from dtw.rules import rules_for

_WINDOW_ROWS = 32


def align(
    cost: ArrayLike,
    pattern: str | Pattern = "symmetric2",
    *,
    region: Region | None = None,
    ends: Ends = FIXED,
    lengths: tuple[ArrayLike, ArrayLike] | None = None,
    durations: tuple[ArrayLike, ArrayLike] | None = None,
) -> Alignment:
    """The cheapest path through (N, M) local costs, with test frames as rows (Brown, eqs. 3.9-3.16).

    `region` confines the path and `ends` frees its ends; a cost of +inf bars a cell. No path is a result,
    not an error. `lengths`, the frames in each test and reference segment, weights every cost by the mean
    length of its two segments and normalises by frames (Brown's method 2, eq. 3.20). `durations`, how long
    each row and column lasts in any one unit, matters only to a pattern that is `timed`.

    >>> result = align([[0, 3, 4], [2, 1, 3], [5, 3, 1], [6, 4, 0]])
    >>> result.total, result.path.tolist()
    (4.0, [[0, 0], [1, 1], [2, 2], [3, 2]])
    >>> print(align(np.ones((23, 10)), "typeIds").no_path)
    test is 2.3 times as long as the reference; this pattern allows 2
    """
    matrix = as_cost(cost)
    n, m = matrix.shape
    search = PatternSearch(rules_for(pattern, region, ends), (n, m), durations)
    if lengths is None:
        return Alignment(search, matrix)
    lengths = as_pair(lengths, "the lengths")
    test = as_lengths(lengths[0], n, "the test's lengths")
    reference = as_lengths(lengths[1], m, "the reference's lengths")
    matrix *= np.add.outer(test, reference) / 2
    divisors = search.divisors(np.array([n, test.sum()]) - 1, np.array([m, reference.sum()]) - 1)
    return Alignment(search, matrix, scale=float(divisors[0] / divisors[1]))


def distance(
    test: ArrayLike,
    reference: ArrayLike,
    pattern: str | Pattern = "symmetric2",
    *,
    metric: str = "euclidean",
    region: Region | None = None,
    ends: Ends = FIXED,
    durations: tuple[ArrayLike, ArrayLike] | None = None,
) -> float:
    """`align(local_costs(test, reference)).distance` in linear memory, for sequences of any length.

    The frames are (N, d) and (M, d). The result is inf if no path exists.

    >>> distance([0, 1, 2, 2], [0, 0, 1, 2])
    0.0
    """
    code = metric_code(metric)
    rows = finite_frames(test, "the test")
    columns = finite_frames(reference, "the reference", coefficients=rows.shape[1])
    n, m = len(rows), len(columns)
    search = PatternSearch(rules_for(pattern, region, ends), (n, m), durations)
    (low, high), kept = search.limits, search.rules.pattern.reach[0]

    shape = kept + _WINDOW_ROWS, m
    cost, fill = np.zeros(shape), Fill(np.full(shape, np.inf), np.empty(shape, dtype=np.int32))
    stop_rows, stop_columns = search.stops()
    reached = (low[stop_rows] <= stop_columns) & (stop_columns < high[stop_rows])
    totals = np.full(len(stop_rows), np.inf)
    for start in range(0, n, _WINDOW_ROWS):
        stop = min(start + _WINDOW_ROWS, n)
        span = slice(low[start:stop].min(), high[start:stop].max())
        cost[:kept], fill.total[:kept] = cost[_WINDOW_ROWS:], fill.total[_WINDOW_ROWS:]
        cost[kept : kept + stop - start, span] = unchecked_costs(rows[start:stop], columns[span], code)
        search.fill_rows(cost, fill, start, stop, stored_from=start - kept)
        here = reached & (start <= stop_rows) & (stop_rows < stop)
        totals[here] = fill.total[stop_rows[here] - start + kept, stop_columns[here]]
    return float((totals / search.divisors(stop_rows, stop_columns)).min())
