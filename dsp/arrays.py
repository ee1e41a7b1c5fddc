"""Array types, input checks and decibels, shared by the package."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Samples = NDArray[np.floating[Any]]
"""Single or double precision: long signals are processed in the precision they come in."""

DB_PER_LOG = 10 / math.log(10)
"""Decibels in one unit of the natural logarithm of a power ratio: 4.3429."""

SILENCE = 1e-20
"""The power (-200 dB) that stands in for zero under a logarithm."""


def as_signal(samples: ArrayLike) -> Samples:
    """Check that `samples` are one channel and not empty. Floating-point arrays are not copied."""
    signal = np.asarray(samples)
    if signal.ndim != 1:
        raise ValueError(f"expected one channel of samples, not an array of shape {signal.shape}")
    if signal.dtype.kind not in "biuf":
        raise ValueError(f"samples must be real numbers, not {signal.dtype}")
    if not len(signal):
        raise ValueError("there are no samples to analyse")
    return signal if signal.dtype in (np.float32, np.float64) else signal.astype(np.float64)


def as_rows(values: ArrayLike) -> Floats:
    """Check that `values` are (frames, coefficients)."""
    rows = np.asarray(values, dtype=np.float64)
    if rows.ndim != 2:
        raise ValueError(f"expected (frames, coefficients), not an array of shape {rows.shape}")
    return rows


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise ValueError(f"{name} must be positive and finite, not {value}")


def row_dots(x: Samples, y: Samples) -> Floats:
    """The dot product of each row of `x` with the same row of `y`."""
    dots: Floats = np.vecdot(x, y)
    return dots


def decibels(power: ArrayLike, *, dynamic_range: float = math.inf) -> Floats:
    """10 log10(power), raised to no less than `dynamic_range` dB under the largest value.

    A floor that follows the largest value, unlike a fixed one, leaves the result's shape
    independent of the recording level.

    >>> decibels(np.array([100.0, 1.0, 0.0]), dynamic_range=60)
    array([ 20.,   0., -40.])
    """
    power = np.asarray(power)
    floor = max(float(power.max(initial=0)) * 10 ** (-dynamic_range / 10), SILENCE)
    levels: Floats = np.asarray(np.maximum(power, floor, dtype=np.float64))
    np.log10(levels, out=levels)
    levels *= 10
    return levels
