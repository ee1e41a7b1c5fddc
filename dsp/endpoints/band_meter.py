"""What the adaptive detector reads: the power in a few bands, and voicing."""

from functools import lru_cache

import numpy as np

from dsp.endpoints.contours import Curve
from dsp.endpoints.meter import Meter, windows_of

BAND_STARTS = (140.0, 400.0, 1000.0, 2000.0, 3000.0, 4500.0)
_TOP = 8000.0
_COARSE_STEP = 32  # samples a hop, where voicing is measured: about 3.2 kHz
_VOICING_BAND = (90.0, 1200.0)
_PITCH_PERIODS = np.arange(2.2e-3, 15e-3, 0.15e-3)


class _Tables:
    """For a short file, making these takes a tenth of the time, so all meters of one rate share them."""

    def __init__(self, rate: int, step: int) -> None:
        size = _fast_length(3 * step)
        self.window = _hann(size)
        hertz = np.fft.rfftfreq(size, 1 / rate)
        hertz = hertz[hertz < min(_TOP, 0.49 * rate)]
        starts = [start for start in BAND_STARTS if start < 0.4 * rate]
        self.bands = len(starts)
        band_of_bin = np.searchsorted(starts, hertz, side="right") - 1
        scale = 2 * size / np.sum(self.window**2)
        self.band_weights = (scale * (band_of_bin[:, None] == np.arange(self.bands))).astype(np.float32)

        self.decimator = _decimator(step, _COARSE_STEP)
        self.long_window = _hann(5 * _COARSE_STEP)
        hertz = np.fft.rfftfreq(5 * _COARSE_STEP, step / rate / _COARSE_STEP)
        self.voiced_bins = slice(*np.searchsorted(hertz, _VOICING_BAND))
        cosines = np.cos(2 * np.pi * _PITCH_PERIODS[:, None] * hertz[self.voiced_bins])
        # The window lowers the peaks at long periods; this makes up for most of that.
        self.cosines = (cosines * np.exp((_PITCH_PERIODS[:, None] / 0.018) ** 2)).astype(np.float32)


_tables = lru_cache(maxsize=8)(_Tables)


class BandMeter(Meter):
    """The power of 30 ms in up to six bands from 140 Hz to 8 kHz, and the periodicity of 50 ms."""

    def __init__(self, rate: int, *, median: int = 1) -> None:
        super().__init__(rate, median=median)
        self._tables = _tables(rate, self.step)
        self.bands = self._tables.bands

    def _power(self, windows: Curve, offset: Curve) -> Curve:
        tables = self._tables
        size = len(tables.window)
        first = (windows.shape[1] - size) // 2
        spectrum = np.fft.rfft(windows[:, first : first + size] * tables.window, norm="forward")
        power: Curve = np.abs(spectrum[:, : len(tables.band_weights)]) ** 2 @ tables.band_weights
        return power

    def _voicing(self, hops: Curve) -> Curve:
        """The peak of an autocorrelation of magnitudes, in which, unlike powers, a resonance is no pitch."""
        tables = self._tables
        coarse = (hops @ tables.decimator).ravel()
        windows = windows_of(coarse, len(tables.long_window), _COARSE_STEP)
        magnitude = np.abs(np.fft.rfft(windows * tables.long_window, norm="forward")[:, tables.voiced_bins])
        total = np.einsum("ij->i", magnitude) + np.float32(1e-20)
        voicing: Curve = (tables.cosines @ magnitude.T).max(axis=0) / total
        return voicing


def _hann(size: int) -> Curve:
    """The periodic form, which keeps a DC offset out of every bin but the first two."""
    return np.hanning(size + 1)[:-1].astype(np.float32)


def _decimator(size: int, count: int) -> Curve:
    """The (size, count) matrix that averages `size` samples in `count` equal parts."""
    edges = np.linspace(0, size, count + 1)
    covered = np.clip(edges - np.arange(size)[:, None], 0, 1)
    return (np.diff(covered) * (count / size)).astype(np.float32)


def _fast_length(most: int) -> int:
    """The longest FFT of at most `most` points that has no prime factor above 5."""
    return next(size for size in range(most, 0, -1) if 30**20 % size == 0)
