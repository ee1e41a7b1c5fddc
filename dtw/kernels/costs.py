"""Local costs in double precision."""

import math

from dtw.checks import Floats
from dtw.kernels import kernel
from dtw.metrics import CHEBYSHEV, CITYBLOCK, EUCLIDEAN


@kernel
def pairwise(test: Floats, reference: Floats, metric: int, cost: Floats) -> None:
    """Fill a zeroed (N, M) `cost` from (N, d) and (d, M); for a dot metric, with the bare product.

    The product is not left to BLAS, whose threads cost more to wake than a word takes to compare.
    """
    m = cost.shape[1]
    for i in range(len(test)):
        for k in range(test.shape[1]):
            x = test[i, k]
            if metric == EUCLIDEAN:
                for j in range(m):
                    difference = x - reference[k, j]
                    cost[i, j] += difference * difference
            elif metric == CITYBLOCK:
                for j in range(m):
                    cost[i, j] += abs(x - reference[k, j])
            elif metric == CHEBYSHEV:
                for j in range(m):
                    cost[i, j] = max(cost[i, j], abs(x - reference[k, j]))
            else:
                for j in range(m):
                    cost[i, j] += x * reference[k, j]
        if metric == EUCLIDEAN:
            for j in range(m):
                cost[i, j] = math.sqrt(cost[i, j])
