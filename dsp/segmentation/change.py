"""Spectral change: how unlike the sound just before a frame is to that just after, and its peaks."""

import numpy as np

from dsp.arrays import Floats, require_positive
from dsp.segmentation.rules import peak_depths


def spectral_change(levels: Floats, span: int) -> Floats:
    """(frames,): the RMS difference between the means of the `span` frames before and from each frame on.

    `levels` are (frames, bands) in dB, and so is the result. Near the ends, the means are of fewer frames.

    >>> spectral_change(np.array([[0.0], [0.0], [6.0], [6.0]]), 2)
    array([0., 3., 6., 3.])
    """
    require_positive(span=span)
    sums = np.cumsum(np.vstack([np.zeros_like(levels[0]), levels]), axis=0)
    frames = np.arange(1, len(levels))
    first, stop = np.maximum(frames - span, 0), np.minimum(frames + span, len(levels))
    before = (sums[frames] - sums[first]) / (frames - first)[:, None]
    after = (sums[stop] - sums[frames]) / (stop - frames)[:, None]
    return np.append(0.0, np.sqrt(np.mean((after - before) ** 2, axis=1)))


def separate_peaks(contour: Floats, *, apart: int, margins: tuple[int, int] = (0, 0)) -> Floats:
    """`peak_depths`, less the peaks under `apart` frames from a deeper one or within `margins` of the ends.

    >>> separate_peaks(np.array([0.0, 5, 0, 3, 0, 0, 2]), apart=3)
    array([0., 5., 0., 0., 0., 0., 2.])
    """
    depths = peak_depths(contour)
    depths[: margins[0]] = depths[max(len(depths) - margins[1] + 1, 0) :] = 0
    kept = np.zeros_like(depths)
    for peak in np.argsort(-depths, kind="stable")[: np.count_nonzero(depths)].tolist():
        if not kept[max(peak - apart + 1, 0) : peak + apart].any():
            kept[peak] = depths[peak]
    return kept
