"""Snapping an edge to where the waveform crosses zero."""

import numpy as np
from numpy.typing import ArrayLike


def nearest_zero_crossing(samples: ArrayLike, rate: int, time: float, *, reach: float = 0.01) -> float:
    """The time of the sample at the zero crossing nearest to `time`, in seconds from the first sample.

    Of the two samples around a crossing, the smaller one counts. Where an offset keeps the waveform
    from zero for `reach` seconds either way, its mean stands for zero. With no crossing, `time` stays.

    >>> nearest_zero_crossing([0.5, 0.4, 0.1, -0.3, -0.5], 1000, 0.0)
    0.002
    """
    waveform = np.asarray(samples)
    if waveform.ndim != 1 or rate <= 0 or not np.isfinite(time):
        raise ValueError("a zero crossing needs mono samples, a positive rate and a finite time")
    first, last = (max(round((time + side) * rate), 0) for side in (-reach, reach))
    near = waveform[first : last + 1].astype(float)
    if len(near) < 2:
        return time
    if near.min() > 0 or near.max() < 0:
        near -= near.mean()
    before = np.flatnonzero(near[:-1] * near[1:] < 0)
    smaller = before + (np.abs(near[before + 1]) < np.abs(near[before]))
    times = (first + np.concatenate([smaller, np.flatnonzero(near == 0)])) / rate
    return float(times[np.argmin(np.abs(times - time))]) if len(times) else time
