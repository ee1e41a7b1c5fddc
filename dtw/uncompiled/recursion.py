"""Local costs and the recursion in NumPy. The cells of an anti-diagonal owe nothing to each other."""

import numpy as np

from dtw.checks import Floats, Integers
from dtw.metrics import CHEBYSHEV, CITYBLOCK, EUCLIDEAN
from dtw.rules import Rules


def pairwise(test: Floats, reference: Floats, metric: int) -> Floats:
    """(N, M) as the kernel of that name gives them."""
    if metric in (CITYBLOCK, CHEBYSHEV):
        combine = np.add if metric == CITYBLOCK else np.maximum
        return np.array([combine.reduce(np.abs(reference - frame), axis=1) for frame in test])
    if metric != EUCLIDEAN:
        return test @ reference.T
    test, reference = test - test[0], reference - test[0]  # so that less cancels below
    squares: Floats = test @ (-2 * reference.T)
    squares += np.einsum("ij,ij->i", test, test)[:, None]
    squares += np.einsum("ij,ij->i", reference, reference)
    np.sqrt(np.maximum(squares, 0, out=squares), out=squares)
    return squares


def accumulate(cost: Floats, widths: Integers, rules: Rules) -> tuple[Floats, list[Floats]]:
    """The least total at each cell of (N, M, grids) costs, and what a start and then each move offers there.

    Grid k has only its first `widths[k]` columns. The offers are computed only for a single grid.
    """
    n, m, grids = cost.shape
    up, back = (max(reach, 1) for reach in rules.pattern.reach)
    rows, columns = np.arange(n)[:, None, None], np.arange(m)[:, None]
    low, high = (limit.T[:, None] for limit in rules.all_limits(n, widths))
    # A margin of barred cells spares every move the test for an edge.
    barred = np.full((up + n, back + m, grids), np.inf)
    np.copyto(barred[up:, back:], cost, where=(low <= columns) & (columns < high))

    def shifted(layer: Floats, di: int, dj: int) -> Floats:
        return layer[up - di : up - di + n, back - dj : back - dj + m]

    prices, total = rules.prices, np.full_like(barred, np.inf)
    slack = np.array([rules.slack(n, width) for width in widths.tolist()]).T
    with np.errstate(invalid="ignore"):  # a weight of zero makes NaN of a barred cell, which `fmin` ignores
        starts = (prices.first + prices.start_i * rows + prices.start_j * columns) * shifted(barred, 0, 0)
        may_start = ((columns == 0) & (rows <= slack[0])) | ((rows == 0) & (columns <= slack[2]))
        np.copyto(shifted(total, 0, 0), starts, where=may_start & (starts < np.inf))
        starts, paid = shifted(total, 0, 0).copy(), []
        for move in rules.pattern.moves:
            paid.append(np.zeros_like(barred))
            for di, dj, weight in move.cells:
                shifted(paid[-1], 0, 0)[...] += weight * shifted(barred, di, dj)

    origins = [move.origin for move in rules.pattern.moves]
    width, cells = back + m, total.reshape(-1, grids)
    moves = [(di * width + dj, each.reshape(-1, grids)) for (di, dj), each in zip(origins, paid, strict=True)]
    for diagonal in range(1, n + m - 1):
        top, bottom = max(diagonal - m + 1, 0), min(diagonal, n - 1)
        first, last = ((up + i) * width + back + diagonal - i for i in (top, bottom))
        here = cells[first : last + 1 : width - 1]
        for offset, price in moves:
            before = cells[first - offset : last + 1 - offset : width - 1]
            np.fmin(here, before + price[first : last + 1 : width - 1], out=here)
    if grids > 1:
        return shifted(total, 0, 0), []
    by_move = (shifted(total, *at) + shifted(each, 0, 0) for at, each in zip(origins, paid, strict=True))
    return shifted(total, 0, 0), [starts, *by_move]


def forward(cost: Floats, rules: Rules) -> tuple[Floats, Integers]:
    """(N, M) twice: the totals, and the code of the winning move, as the kernel of that name gives them."""
    total, offered = accumulate(cost[:, :, None], np.array([cost.shape[1]]), rules)
    winners = (np.array(offered) == total).argmax(axis=0)
    codes = np.where(total < np.inf, (winners - 1) % len(offered), -1)
    return np.ascontiguousarray(total[:, :, 0]), codes[:, :, 0]
