"""Where a string is speech and where it is background, judged softly from its level alone."""

import numpy as np

from dsp.arrays import Floats

MEMORY = 15.0
"""Seconds of the past that `judge` needs."""

_DIGITAL_SILENCE = -130.0
# No word holds its level for this many seconds, so whatever does is the background.
_FLOOR_SPAN = 1.2
# Audibility rises from this many dB above the background, over a share of the way to the peak.
_ABOVE_FLOOR, _RISE, _LEAST_RISE = 1.0, 0.4, 6.0
# Loudness falls between these distances under the peak, in dB: breaths are well above a quiet background.
_NEAR_PEAK, _FAR_FROM_PEAK = 5.0, 40.0
PEAK_DECAY = 2.0  # dB a second


def judge(level: Floats, hop: float, overlap: int, earlier_peak: float) -> tuple[Floats, Floats]:
    """How audible and how loud each frame is, both 0 to 1, from levels in dB `hop` seconds apart.

    A frame is audible if it stands out from the background, and loud if it is also near the recent peak.
    `overlap` is the number of neighbours on each side with which a frame shares samples, and
    `earlier_peak` the peak that is still remembered at the first frame.
    """
    from scipy import ndimage

    fall = PEAK_DECAY * hop
    peak = np.maximum(decaying_peak(level, fall), earlier_peak - fall * np.arange(len(level)))
    # Digital silence says nothing about the noise that may follow it.
    blank = nearby_maximum(-level, overlap) > -_DIGITAL_SILENCE
    steady = np.where(blank, np.inf, ndimage.uniform_filter1d(level, 5, mode="nearest"))
    span = min(max(round(_FLOOR_SPAN / hop), 1), len(level))
    floor = np.minimum(ndimage.grey_opening(steady, span, mode="constant", cval=-np.inf), peak)
    over_floor = (level - floor - _ABOVE_FLOOR) / np.maximum(_RISE * (peak - floor), _LEAST_RISE)
    under_peak = (level - peak + _FAR_FROM_PEAK) / (_FAR_FROM_PEAK - _NEAR_PEAK)
    audible = np.clip(over_floor, 0, 1)
    return audible, np.minimum(audible, np.clip(under_peak, 0, 1) ** 3)


def without_spikes(loud: Floats) -> Floats:
    """Less the single frames at which noise happens to rise."""
    from scipy import ndimage

    return np.asarray(ndimage.median_filter(loud, 5))


def decaying_peak(level: Floats, fall: float) -> Floats:
    """The highest level before or after each frame, less `fall` for each frame between them."""
    ramp = fall * np.arange(len(level))
    before = np.maximum.accumulate(level + ramp) - ramp
    return np.asarray(np.maximum(before, np.maximum.accumulate((level - ramp)[::-1])[::-1] + ramp))


def nearby_maximum(values: Floats, reach: int) -> Floats:
    """The maximum within `reach` frames on either side."""
    from scipy import ndimage

    return np.asarray(ndimage.maximum_filter1d(values, 2 * reach + 1, mode="nearest"))


def nearby_mean(values: Floats, weights: Floats, reach: int) -> Floats:
    """The weighted mean of (frames, d) values within `reach` frames on either side."""
    from scipy import ndimage

    weighted = np.column_stack([values * weights[:, None], weights])
    sums = ndimage.uniform_filter1d(weighted, 2 * reach + 1, axis=0, mode="constant")
    return np.asarray(sums[:, :-1] / sums[:, -1:])
