"""Local costs of `STRIP` test frames against a block of templates.

Each template value that is loaded serves four test frames, so arithmetic sets the pace rather than memory.
`frames` is (columns, d, LANES) and the block begins at its column `base`. The rows of `cost` are `stride`
vectors apart, and `at` is where column 0 of the first of them goes.
"""

import math

import numpy as np
from numpy.typing import NDArray

from dtw.checks import Floats
from dtw.costs import ACOSH_DOT, CITYBLOCK, EUCLIDEAN, ONE_MINUS_DOT
from dtw.kernels import helper
from dtw.kernels.lanes import (
    Lanes,
    exponent,
    greater,
    lesser,
    load,
    magnitude,
    narrowed,
    root,
    store,
    unscaler,
    zeros,
)

STRIP = 4
Singles = NDArray[np.float32]


@helper
def difference_costs(
    test: Singles, i: int, frames: Singles, base: int, span: tuple[int, int], metric: int,
    cost: Singles, at: int, stride: int,
) -> None:  # fmt: skip
    """Differences are taken before squaring: |x|² + |y|² - 2x.y would cancel in single precision."""
    size = test.shape[1]
    for j in range(span[0], span[1]):
        column = (base + j) * size
        a = b = c = d = zeros(frames)
        if metric == EUCLIDEAN:
            for k in range(size):
                y = load(frames, column + k)
                p, q, r, s = y - test[i, k], y - test[i + 1, k], y - test[i + 2, k], y - test[i + 3, k]
                a, b, c, d = a + p * p, b + q * q, c + r * r, d + s * s
            a, b, c, d = root(a), root(b), root(c), root(d)
        else:
            for k in range(size):
                y = load(frames, column + k)
                p, q = magnitude(y - test[i, k]), magnitude(y - test[i + 1, k])
                r, s = magnitude(y - test[i + 2, k]), magnitude(y - test[i + 3, k])
                if metric == CITYBLOCK:
                    a, b, c, d = a + p, b + q, c + r, d + s
                else:
                    a, b, c, d = greater(p, a), greater(q, b), greater(r, c), greater(s, d)
        store(cost, at + j, a)
        store(cost, at + j + stride, b)
        store(cost, at + j + 2 * stride, c)
        store(cost, at + j + 3 * stride, d)


@helper
def dot_costs(
    test: Floats, i: int, frames: Floats, base: int, span: tuple[int, int], metric: int,
    cost: Singles, at: int, stride: int,
) -> None:  # fmt: skip
    """Between like frames x.y is near 1, so it stays in double precision until the 1 is taken off."""
    size = test.shape[1]
    for j in range(span[0], span[1]):
        column = (base + j) * size
        a = b = c = d = zeros(frames) + 1.0
        for k in range(size):
            y = load(frames, column + k)
            a, b, c, d = (
                a - y * test[i, k],
                b - y * test[i + 1, k],
                c - y * test[i + 2, k],
                d - y * test[i + 3, k],
            )
        store(cost, at + j, narrowed(a))
        store(cost, at + j + stride, narrowed(b))
        store(cost, at + j + 2 * stride, narrowed(c))
        store(cost, at + j + 3 * stride, narrowed(d))
    for row in range(STRIP):
        for place in range(at + row * stride + span[0], at + row * stride + span[1]):
            if metric == ONE_MINUS_DOT:
                store(cost, place, greater(load(cost, place), 0.0))
                continue
            # The ceiling, at 180 dB, keeps the square below finite.
            excess = lesser(greater(0.0 - load(cost, place), 0.0), 1e18)
            if metric == ACOSH_DOT:
                excess = excess + root(excess * (excess + 2.0))
            store(cost, place, _log1p(excess))


@helper
def _log1p(x: Lanes) -> Lanes:
    """ln(1 + x) to single precision: 1 + x = 2^e (1 + f) with f near 0, and ln(1 + f) = 2 artanh s."""
    centred = (x + 1.0) * math.sqrt(2.0)
    scale = unscaler(centred)
    f = x * scale + (scale - 1.0)
    s = f / (f + 2.0)
    z = s * s
    return s * (2.0 + z * (2 / 3 + z * (2 / 5 + z * (2 / 7)))) + exponent(centred) * math.log(2.0)
