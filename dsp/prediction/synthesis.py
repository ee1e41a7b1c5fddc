"""Speech from all-pole filters and a pitch track: the LPC vocoder."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from dsp.arrays import Floats, require_positive
from dsp.pitch import PitchTrack
from dsp.prediction.model import AllPole
from dsp.prediction.recursions import inverse_filter
from dsp.spectral.fourier import power_of_two

# In this many seconds a resonance only 15 Hz wide has fallen by 40 dB.
_RING = 0.1
# Undoing a pre-emphasis of 1 exactly would take an integrator, which never stops ringing.
_MOST_DEEMPHASIS = 0.98


def synthesise(
    model: AllPole, edges: ArrayLike, pitch: PitchTrack, rate: int, *, emphasis: float = 0.0
) -> Floats:
    """Drive filter k from `edges[k]` to `edges[k + 1]` seconds: pulses where voiced, elsewhere noise.

    The result has the models' power, with the analysis's pre-emphasis undone. Each filter rings on
    into the next one's time, so a change of filter makes no click. The same input gives the same noise.
    """
    require_positive(rate=rate)
    bounds = np.rint(np.asarray(edges, dtype=np.float64) * rate).astype(np.int64)
    if bounds.shape != (len(model.power) + 1,) or bounds[0] != 0 or (np.diff(bounds) < 0).any():
        raise ValueError(f"{len(model.power)} filters need {len(model.power) + 1} edges, ascending from 0")
    source = _excitation(pitch.at(np.arange(bounds[-1]) / rate) / rate)
    speech = np.zeros(len(source))
    spans = pairwise(bounds.tolist())
    for (first, end), gain, taps in zip(spans, model.gains, inverse_filter(model.predictor), strict=True):
        poles = np.convolve(taps, [1, -min(emphasis, _MOST_DEEMPHASIS)])
        size = power_of_two(end - first + round(_RING * rate))
        response = np.fft.irfft(np.fft.rfft(source[first:end], size) * gain / np.fft.rfft(poles, size))
        speech[first : first + size] += response[: len(speech) - first]
    return speech


def _excitation(cycles_per_sample: Floats) -> Floats:
    """A flat spectrum of power 1: equal harmonics up to half the rate, or noise where the pitch is NaN."""
    source = np.random.default_rng(0).standard_normal(len(cycles_per_sample))
    voiced = ~np.isnan(cycles_per_sample)
    steps = cycles_per_sample[voiced]
    phase = (np.cumsum(steps) + 0.5) % 1 - 0.5
    harmonics = np.maximum(np.floor(0.499 / steps), 1)
    # The closed form of a sum of cosines; single-sample pulses would make the pitch jitter.
    terms = 2 * harmonics + 1
    source[voiced] = (terms * np.sinc(terms * phase) / np.sinc(phase) - 1) / np.sqrt(2 * harmonics)
    return source
