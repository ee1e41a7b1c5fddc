"""The first three formants over time, with the analysis suited to the voice."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from dsp.arrays import Floats, Samples, as_signal, require_positive
from dsp.framing import FrameGrid, Frames, downsample
from dsp.pitch import PitchTrack
from dsp.prediction.model import lpc

FORMANTS = 3

_WINDOW = 0.030
_EMPHASIS_FROM = 300.0  # Hz; from lower, F1 of high voices comes out too high
_ORDER = 11  # five resonances under the ceiling, and one pole for the tilt
_WIDEST = 900.0  # Hz; a wider pole is no formant
# A higher voice usually has a shorter tract. Ceilings are tried around the one that its pitch suggests.
_USUAL_PITCH, _USUAL_CEILING, _CEILING_EXPONENT = 160.0, 5900.0, 0.2
_CEILING_STEPS = np.linspace(-0.16, 0.16, 5)  # as logarithms
_CEILING_SPREAD = 0.15
_SMOOTHING = 5  # frames


@dataclass(frozen=True, eq=False)
class FormantTrack:
    times: Floats
    """(points,) in seconds."""
    frequencies: Floats
    """(points, 3): F1 to F3 in Hz; NaN where there is none."""
    ceiling: float
    """In Hz: the top of the band that was found to hold five formants."""

    def at(self, times: ArrayLike) -> Floats:
        """(times, 3), interpolated; NaN next to a point that has none."""
        return np.column_stack([np.interp(np.atleast_1d(times), self.times, f) for f in self.frequencies.T])


def track_formants(samples: ArrayLike, rate: int, pitch: PitchTrack) -> FormantTrack:
    """F1 to F3 of one voice, at the times of its `pitch` track, by Burg's linear prediction.

    The signal is analysed under several ceilings. Each gets a vote, which is larger if it gives narrow
    formants in the voiced frames, and each formant is the weighted median of their answers.
    """
    signal = as_signal(samples)
    require_positive(rate=rate)
    voice = float(np.median(pitch.frequencies[pitch.voiced])) if pitch.voiced.any() else _USUAL_PITCH
    usual = _USUAL_CEILING * (voice / _USUAL_PITCH) ** _CEILING_EXPONENT
    ceilings = (usual * np.exp(_CEILING_STEPS)).round(-2)
    analyses = (_resonances(signal, rate, pitch.times, ceiling) for ceiling in ceilings.tolist())
    frequencies, bandwidths, power = map(np.array, zip(*analyses, strict=True))
    shares = np.sqrt(power[0]) * (pitch.voiced + 1e-6) + 1e-30
    width = np.average(np.log(bandwidths + 50).sum(axis=2), axis=1, weights=shares)
    costs = width + (_CEILING_STEPS / _CEILING_SPREAD) ** 2 / 2
    votes = np.exp((costs.min() - costs) / 2)
    edge = _SMOOTHING // 2
    padded = np.pad(frequencies[:, :, :FORMANTS], ((0, 0), (edge, edge), (0, 0)), "edge")
    chosen = _weighted_median(np.median(sliding_window_view(padded, _SMOOTHING, axis=1), axis=-1), votes)
    return FormantTrack(
        pitch.times, np.where(np.isfinite(chosen), chosen, np.nan), float(ceilings[votes.argmax()])
    )


def _resonances(signal: Samples, rate: int, times: Floats, ceiling: float) -> tuple[Floats, Floats, Floats]:
    """(points, 4) frequencies, infinite where there are too few; their bandwidths; and each point's power."""
    band, rate = downsample(signal, rate, at_most=round(2 * ceiling))
    # Where the recording stops short of the ceiling, its band holds fewer formants.
    order = max(round(_ORDER * rate / (2 * ceiling) + 0.5 * (rate < 2 * ceiling)), FORMANTS + 1)
    grid = FrameGrid.at(times, window=_WINDOW, size=len(band), rate=rate)
    emphasis = math.exp(-2 * math.pi * _EMPHASIS_FROM / rate)
    model = lpc(Frames(band, grid, "hann", emphasis), order, method="burg")
    companion = np.tile(np.eye(order, k=-1), (len(times), 1, 1))
    companion[:, 0] = model.predictor
    poles = np.linalg.eigvals(companion)
    frequencies = np.angle(poles) * rate / (2 * np.pi)
    bandwidths = np.minimum(-np.log(np.abs(poles) + 1e-12) * rate / np.pi, 2 * _WIDEST)
    wanted = (frequencies > 90) & (frequencies < rate / 2 - 50) & (bandwidths < _WIDEST)
    frequencies, bandwidths = np.where(wanted, frequencies, np.inf), np.where(wanted, bandwidths, 2 * _WIDEST)
    lowest = frequencies.argsort(axis=1)[:, : FORMANTS + 1]
    return np.take_along_axis(frequencies, lowest, 1), np.take_along_axis(bandwidths, lowest, 1), model.power


def _weighted_median(values: Floats, weights: Floats) -> Floats:
    """Along the first axis."""
    order = values.argsort(axis=0)
    middle = (weights[order].cumsum(axis=0) < weights.sum() / 2).sum(axis=0, keepdims=True)
    median: Floats = np.take_along_axis(values, np.take_along_axis(order, middle, 0), 0)[0]
    return median
