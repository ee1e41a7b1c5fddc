"""Local costs: the distance between every test frame and every reference frame."""

import numpy as np
from numpy.typing import ArrayLike

from dtw.checks import Floats, check_size, finite_frames
from dtw.metrics import ACOSH_DOT, DOT, LOG_DOT, ONE_MINUS_DOT, metric_code
from dtw.uncompiled import recursion, stands_in


def local_costs(test: ArrayLike, reference: ArrayLike, *, metric: str = "euclidean") -> Floats:
    """(N, M) distances between (N, d) test frames and (M, d) reference frames.

    Besides "euclidean", "cityblock" and "chebyshev", four metrics are functions of a dot product:
    "one_minus_dot" is max(1 - x.y, 0), "dot" max(x.y, 1), "log_dot" its logarithm and "acosh_dot" its
    arccosh. On suitably prepared frames they are the cosine distance, the ratio of prediction residuals,
    Itakura's distance and the cosh measure.

    >>> local_costs([[0, 0], [3, 4]], [[0, 0]]).tolist()
    [[0.0], [5.0]]
    """
    code = metric_code(metric)
    rows = finite_frames(test, "the test")
    columns = finite_frames(reference, "the reference", coefficients=rows.shape[1])
    check_size(len(rows), len(columns))
    return unchecked_costs(rows, columns, code)


def unchecked_costs(test: Floats, reference: Floats, metric: int) -> Floats:
    if stands_in():
        cost = recursion.pairwise(test, reference, metric)
    else:
        from dtw.kernels.costs import pairwise

        # Copies, so that a read-only input does not compile the kernel a second time.
        cost = np.zeros((len(test), len(reference)))
        pairwise(test.copy(), reference.T.copy(), metric, cost)
    if metric == ONE_MINUS_DOT:
        np.maximum(np.subtract(1.0, cost, out=cost), 0.0, out=cost)
    elif metric == DOT:
        np.maximum(cost, 1.0, out=cost)
    elif metric in (LOG_DOT, ACOSH_DOT):
        (np.log if metric == LOG_DOT else np.arccosh)(np.maximum(cost, 1.0, out=cost), out=cost)
    return cost
