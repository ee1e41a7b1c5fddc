"""The voice's fundamental frequency, and frames that follow it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsp.arrays import SILENCE, Floats, Indices, Samples, as_signal, require_positive
from dsp.framing import FrameGrid, Frames, taper_weights
from dsp.spectral.fourier import power_of_two, power_spectra

LOWEST_PITCH = 65.0
HIGHEST_PITCH = 500.0

_PERIODS_IN_WINDOW = 3
_CANDIDATES = 5
_BANDWIDTH = 4000.0
_LAG_RATE = 16000
# Scores and costs are in units of the normalised autocorrelation; costs are for frames 10 ms apart.
_VOICING = 0.45
_OCTAVE_BONUS = 0.01
_OCTAVE_JUMP_COST = 0.35
_VOICING_CHANGE_COST = 0.14
_QUIET = 0.04
"""Under this fraction of the loudest frame's amplitude, a frame is ever less likely to be voiced."""
_TONE_HOP = 0.02
_WIDEST_TONE, _FURTHEST_TONE = 0.4, 0.75  # octaves from the median


@dataclass(frozen=True, eq=False)
class PitchTrack:
    times: Floats
    """(points,): evenly spaced, in seconds."""
    frequencies: Floats
    """(points,) in Hz; NaN where unvoiced."""

    @property
    def voiced(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.frequencies)

    def at(self, times: ArrayLike) -> Floats:
        """The pitch at any times: interpolated, and NaN where the nearest point is unvoiced."""
        when, voiced = np.asarray(times, dtype=np.float64), self.voiced
        if not voiced.any():
            return np.full(when.shape, np.nan)
        pitch = np.interp(when, self.times[voiced], self.frequencies[voiced])
        return np.where(np.interp(when, self.times, voiced) >= 0.5, pitch, np.nan)


def track_pitch(
    samples: ArrayLike,
    rate: int,
    *,
    hop: float = 0.010,
    low: float = LOWEST_PITCH,
    high: float = HIGHEST_PITCH,
    max_points: int | None = None,
) -> PitchTrack:
    """Pitch between `low` and `high` Hz, about every `hop` seconds, by Boersma's autocorrelation method.

    The peaks of each frame's autocorrelation, divided by its window's, are the candidates; dynamic
    programming picks the sequence with few octave jumps and few changes of voicing. `max_points`
    spreads the points further on a long signal, which bounds the cost.

    >>> buzz = (np.arange(4000) * 125 / 8000) % 1 - 0.5
    >>> round(float(np.nanmedian(track_pitch(buzz, 8000).frequencies)))
    125
    """
    signal = as_signal(samples)
    require_positive(rate=rate, hop=hop, low=low, max_points=1 if max_points is None else max_points)
    if not low < high <= rate / 2:
        raise ValueError(f"pitch cannot be sought from {low:g} to {high:g} Hz at a rate of {rate} Hz")
    duration = len(signal) / rate
    points = max(round(duration / hop), 1)
    points = min(points, max_points or points)
    times = (np.arange(points) + 0.5) * (duration / points)
    grid = FrameGrid.at(times, window=_PERIODS_IN_WINDOW / low, size=len(signal), rate=rate)
    found = Frames(signal, grid, "rectangular").map(lambda block: _candidates(block, rate, low, high))
    frequencies, scores, amplitudes = found[:, 0], found[:, 1], found[:, 2, 0]
    loudness = amplitudes / max(amplitudes.max(), SILENCE)
    scores[:, 0] = _VOICING + np.maximum(2 - 2 * loudness / _QUIET, 0)
    path = _best_path(frequencies, scores, continuity=0.010 * points / duration)
    return PitchTrack(times, frequencies[np.arange(points), path])


def relative_pitch(samples: ArrayLike, rate: int, times: ArrayLike) -> Floats:
    """(times,) octaves above the signal's median pitch, up to 0.4 either way; 0 where it is unvoiced.

    >>> time = np.arange(8000) / 8000
    >>> rising = np.cumsum(100 * 2 ** (time / 2)) / 8000 % 1 - 0.5
    >>> relative_pitch(rising, 8000, [0.1, 0.9]).round(1).tolist()
    [-0.2, 0.2]
    """
    octaves = np.log2(track_pitch(samples, rate, hop=_TONE_HOP).at(times))
    voiced = ~np.isnan(octaves)
    if voiced.any():
        octaves -= np.median(octaves[voiced])
    # Further than a tone ever goes, it is creak or an error of an octave.
    return np.where(np.abs(octaves) < _FURTHEST_TONE, octaves.clip(-_WIDEST_TONE, _WIDEST_TONE), 0.0)


def pitch_synchronous_grid(samples: ArrayLike, rate: int, *, window: float, hop: float) -> FrameGrid:
    """A frame for each glottal pulse, two periods long and centred on it (Silverman and Morgan).

    Unvoiced stretches have no pulses: there the frames are `window` seconds long and `hop` apart.
    """
    signal = as_signal(samples)
    require_positive(window=window)
    track = track_pitch(signal, rate)
    periods = rate / track.at(np.arange(len(signal)) / rate)
    upright = signal if signal.max() >= -signal.min() else -signal
    step = max(round(hop * rate), 2)
    centres: list[int] = []
    lengths: list[int] = []
    expected, last = min(step, len(signal)) // 2, -1
    while expected < len(signal):
        if np.isnan(periods[expected]):
            last, advance, length = expected, step, max(round(window * rate), 4)
        else:
            advance = round(periods[expected])
            # Searching only near the expected place keeps to one pulse a period.
            first = max(expected - advance // 5, last + 1)
            last = first + int(upright[first : expected + advance // 5 + 1].argmax())
            length = 2 * advance
        centres.append(last)
        lengths.append(length)
        expected = last + advance
    widths = np.array(lengths)
    return FrameGrid.from_windows(np.array(centres) - widths // 2, widths, size=len(signal), rate=rate)


def _candidates(block: Samples, rate: int, low: float, high: float) -> Floats:
    """(frames, 3, 1 + candidates): frequencies, scores and the frame's amplitude. Column 0 is "unvoiced"."""
    width = block.shape[1]
    taper = taper_weights("hann", width)
    rows = np.vstack([(block - block.mean(axis=1, dtype=np.float64, keepdims=True)) * taper, taper])
    size = power_of_two(width * 3 // 2)
    # The inverse transform's length sets the spacing of the lags, whatever the signal's rate.
    points = power_of_two(round(size * _LAG_RATE / rate))
    lag_rate = rate * points / size
    power = power_spectra(rows, size)[:, : round(size * _BANDWIDTH / rate) + 1]
    lags = np.fft.irfft(power, points)[:, : int(lag_rate / low) + 2]
    normalised = lags / np.maximum(lags[:, :1], SILENCE)
    periodicity = normalised[:-1] / normalised[-1]

    shortest = max(int(lag_rate / high), 1)
    before, here, after = (periodicity[:, shortest - 1 + k : lags.shape[1] - 2 + k] for k in range(3))
    rise, fall = here - before, here - after
    is_peak = (rise > 0) & (fall >= 0)
    # The top of the parabola through the three points.
    shift = np.divide(rise - fall, 2 * (rise + fall), np.zeros_like(here), where=is_peak)
    frequencies = lag_rate / (np.arange(shortest, lags.shape[1] - 1) + shift)
    heights = np.minimum(here + (rise - fall) * shift / 4, 1)
    scores = np.where(is_peak, heights + _OCTAVE_BONUS * np.log2(frequencies / high), -np.inf)

    best = np.argsort(-scores, axis=1)[:, :_CANDIDATES]
    found = np.full((len(block), 3, 1 + best.shape[1]), np.nan)
    found[:, 0, 1:] = np.take_along_axis(frequencies, best, axis=1)
    found[:, 1, 1:] = np.take_along_axis(scores, best, axis=1)
    found[:, 2, 0] = np.sqrt(np.maximum(lags[:-1, 0], 0))
    return found


def _best_path(frequencies: Floats, scores: Floats, *, continuity: float) -> Indices:
    """(frames,): the column of each frame's chosen candidate."""
    octaves = np.log2(frequencies)
    costs = _OCTAVE_JUMP_COST * np.abs(octaves[1:, :, None] - octaves[:-1, None, :])
    costs[:, 0, :] = costs[:, :, 0] = _VOICING_CHANGE_COST
    costs[:, 0, 0] = 0
    gains = scores[1:, :, None] - continuity * costs
    totals, origins = scores[0], []
    for gain in gains:
        options = gain + totals
        origins.append(options.argmax(axis=1))
        totals = options.max(axis=1)
    path = [int(totals.argmax())]
    for origin in reversed(origins):
        path.append(int(origin[path[-1]]))
    return np.array(path[::-1])
