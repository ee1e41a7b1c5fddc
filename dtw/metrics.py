"""The local distances by name, and the codes by which the kernels know them."""

METRICS = ("euclidean", "cityblock", "chebyshev", "one_minus_dot", "log_dot", "acosh_dot", "dot")
# The kernels know a metric by its place in METRICS.
EUCLIDEAN, CITYBLOCK, CHEBYSHEV, ONE_MINUS_DOT, LOG_DOT, ACOSH_DOT, DOT = range(len(METRICS))


def metric_code(metric: str) -> int:
    if metric not in METRICS:
        raise ValueError(f"the metric is one of {', '.join(METRICS)}; not {metric!r}")
    return METRICS.index(metric)
