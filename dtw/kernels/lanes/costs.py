"""Local costs of a strip of four test frames against one column of a block of templates.

Each template value that is loaded serves four test frames, so arithmetic sets the pace rather than memory.
`test` is (strips, d, STRIP) and `frames` is (columns, d, LANES).
"""

import math

import numpy as np
from numpy.typing import NDArray

from dtw.checks import Floats
from dtw.kernels import helper
from dtw.kernels.lanes.vectors import (
    Lanes,
    any_at_most,
    barred_if_negative,
    exponent,
    greater,
    lesser,
    load,
    magnitude,
    narrowed,
    root,
    scalar,
    unscaler,
    zeros,
)
from dtw.metrics import ACOSH_DOT, CITYBLOCK, DOT, EUCLIDEAN, ONE_MINUS_DOT

STRIP = 4
_CANCELLED = 1 / 64
"""A squared distance under this share of |y|² has lost too many digits."""
Singles = NDArray[np.float32]
Strip = tuple[Lanes, Lanes, Lanes, Lanes]


@helper
def difference_costs(test: Singles, strip: int, frames: Singles, column: int, metric: int) -> Strip:
    if metric == EUCLIDEAN:
        return _euclidean_costs(test, strip, frames, column)
    size = test.shape[1]
    a = b = c = d = zeros(frames)
    for k in range(size):
        y, x = load(frames, column * size + k), (strip * size + k) * STRIP
        p, q = magnitude(y - scalar(test, x)), magnitude(y - scalar(test, x + 1))
        r, s = magnitude(y - scalar(test, x + 2)), magnitude(y - scalar(test, x + 3))
        if metric == CITYBLOCK:
            a, b, c, d = a + p, b + q, c + r, d + s
        else:
            a, b, c, d = greater(p, a), greater(q, b), greater(r, c), greater(s, d)
    return a, b, c, d


@helper
def _euclidean_costs(test: Singles, strip: int, frames: Singles, column: int) -> Strip:
    """By |x|² + |y|² - 2x.y, which takes half the instructions of differences.

    Each frame ends with its own square, and the test's come as -2x. Between like frames the sum cancels,
    so there differences are taken.
    """
    size = test.shape[1]
    first, last = column * size, (strip * size + size - 1) * STRIP
    own = load(frames, first + size - 1)
    a, b = own + scalar(test, last), own + scalar(test, last + 1)
    c, d = own + scalar(test, last + 2), own + scalar(test, last + 3)
    for k in range(size - 1):
        y, x = load(frames, first + k), (strip * size + k) * STRIP
        a, b = a + y * scalar(test, x), b + y * scalar(test, x + 1)
        c, d = c + y * scalar(test, x + 2), d + y * scalar(test, x + 3)
    doubtful = own * _CANCELLED
    if any_at_most(lesser(lesser(a, b), lesser(c, d)), doubtful):
        x = strip * size * STRIP
        a, b = _mended(a, doubtful, test, x, frames, first), _mended(b, doubtful, test, x + 1, frames, first)
        c, d = (
            _mended(c, doubtful, test, x + 2, frames, first),
            _mended(d, doubtful, test, x + 3, frames, first),
        )
    return root(a), root(b), root(c), root(d)


@helper
def _mended(squares: Lanes, doubtful: Lanes, test: Singles, x: int, frames: Singles, first: int) -> Lanes:
    """Only the doubtful lanes change, so that a template's distance owes nothing to its neighbours."""
    if not any_at_most(squares, doubtful):
        return squares
    exact = zeros(frames)
    for k in range(test.shape[1] - 1):
        difference = load(frames, first + k) + scalar(test, x + k * STRIP) / 2
        exact = exact + difference * difference
    return lesser(
        barred_if_negative(exact, doubtful - squares), barred_if_negative(squares, squares - doubtful)
    )


@helper
def dot_costs(test: Floats, strip: int, frames: Floats, column: int, metric: int) -> Strip:
    """Between like frames x.y is near 1, so it stays in double precision until the 1 is taken off."""
    size = test.shape[1]
    a = b = c = d = zeros(frames) - 1.0
    for k in range(size):
        y, x = load(frames, column * size + k), (strip * size + k) * STRIP
        a, b = a + y * scalar(test, x), b + y * scalar(test, x + 1)
        c, d = c + y * scalar(test, x + 2), d + y * scalar(test, x + 3)
    p, q, r, s = narrowed(a), narrowed(b), narrowed(c), narrowed(d)
    return _dot_cost(p, metric), _dot_cost(q, metric), _dot_cost(r, metric), _dot_cost(s, metric)


@helper
def _dot_cost(excess: Lanes, metric: int) -> Lanes:
    """The metric, given x.y - 1."""
    if metric == ONE_MINUS_DOT:
        return greater(0.0 - excess, 0.0)
    # The ceiling, at 180 dB, keeps the square below finite.
    x = lesser(greater(excess, 0.0), 1e18)
    if metric == DOT:
        return x + 1.0
    if metric == ACOSH_DOT:
        x = x + root(x * (x + 2.0))
    # ln(1 + x), by 1 + x = 2^e (1 + f) with f near 0, and the series for ln(1 + f) = 2 artanh s.
    centred = (x + 1.0) * math.sqrt(2.0)
    scale = unscaler(centred)
    f = x * scale + (scale - 1.0)
    s = f / (f + 2.0)
    z = s * s
    return s * (2.0 + z * (2 / 3 + z * (2 / 5 + z * (2 / 7)))) + exponent(centred) * math.log(2.0)
