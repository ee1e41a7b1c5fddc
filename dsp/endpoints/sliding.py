"""Sliding extremes and means along the first axis."""

import numpy as np

from dsp.endpoints.contours import Curve


def _slide(extreme: np.ufunc, values: Curve, width: int) -> Curve:
    """`np.minimum` or `np.maximum` of every whole window: (n - width + 1, ...), in log2(width) passes."""
    covered = 1
    while covered < width:
        step = min(covered, width - covered)
        values = extreme(values[:-step], values[step:])
        covered += step
    return values


def _extended(values: Curve, count: int) -> Curve:
    """With the first and last rows repeated `count` more times."""
    return np.concatenate([values[:1].repeat(count, axis=0), values, values[-1:].repeat(count, axis=0)])


def spread(values: Curve, reach: int) -> Curve:
    """The maximum within `reach` rows on either side."""
    if 0 < len(values) <= reach + 1:
        return np.full_like(values, values.max(axis=0))
    return _slide(np.maximum, _extended(values, reach), 2 * reach + 1)


def opening(values: Curve, width: int) -> Curve:
    """Cut off every hump narrower than `width`, leaving steps and slopes where they are."""
    if 0 < len(values) <= width:
        return np.full_like(values, values.min(axis=0))
    width = max(min(width, len(values)), 1)
    return _slide(np.maximum, _extended(_slide(np.minimum, values, width), width - 1), width)


def smoothed(values: Curve, reach: int) -> Curve:
    """The mean within `reach` rows on either side."""
    padded = _extended(values, reach)
    total = padded[: len(values)].copy()
    for shift in range(1, 2 * reach + 1):
        total += padded[shift : shift + len(values)]
    return total / np.float32(2 * reach + 1)


def closing(values: Curve, width: int) -> Curve:
    """Fill every dip narrower than `width`."""
    return -opening(-values, width)
