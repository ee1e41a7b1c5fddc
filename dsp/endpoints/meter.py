"""Samples, in blocks of any size, to a few numbers every 10 ms."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from dsp.endpoints.contours import Curve
from dsp.endpoints.sliding import spread

HOP = 0.01
LOWEST_RATE = 1000
_CHUNK = 1 << 16  # samples: the work arrays stay in the processor's cache
_BAND_EDGES = (140.0, 400.0, 1000.0, 2200.0, 4000.0, 8000.0)
_VOICING_BAND = (90.0, 1300.0)
_PITCH_PERIODS = np.arange(2.5e-3, 13.1e-3, 0.2e-3)


class Readings(NamedTuple):
    """One row a frame. `power` is (n, bands); `silent` marks frames whose samples are all equal."""

    power: Curve
    voicing: Curve
    crossings: Curve
    peaks: Curve
    silent: NDArray[np.bool_]

    def sounding(self, reach: int) -> NDArray[np.bool_]:
        """The frames with no digital silence within `reach` frames."""
        return spread(self.silent.astype(np.float32), reach) == 0


def join(parts: Sequence[Readings]) -> Readings:
    return Readings._make(np.concatenate(column) for column in zip(*parts, strict=True))


class Meter:
    """Cuts a stream into frames of one hop, each seen with a hop on either side.

    Subclasses say what `power` is. The readings do not depend on how the stream is cut into blocks.
    """

    bands = 1

    def __init__(self, rate: int, *, remove_dc: bool = True, median: int = 1) -> None:
        if rate < LOWEST_RATE:
            raise ValueError(f"endpoints need a sample rate of at least {LOWEST_RATE} Hz, not {rate}")
        if median < 1:
            raise ValueError(f"the median filter takes at least 1 sample, not {median}")
        self.rate = rate
        self.step = round(rate * HOP)
        self.hop = self.step / rate
        self._remove_dc = remove_dc
        self._median = min(median | 1, self.step | 1)
        self._pending = np.zeros(0, np.float32)
        self._count = 0

    @property
    def duration(self) -> float:
        return self._count / self.rate

    def read(self, blocks: Iterable[ArrayLike]) -> Readings:
        """The readings of a whole recording."""
        return join([*map(self.feed, blocks), self.flush()])

    def feed(self, block: ArrayLike) -> Readings:
        samples = np.asarray(block, np.float32)
        if samples.ndim != 1:
            raise ValueError(f"samples must be mono, of shape (n,), not {samples.shape}")
        parts = [self._take(samples[at : at + _CHUNK]) for at in range(0, len(samples), _CHUNK)]
        return join(parts) if parts else self._nothing()

    def flush(self) -> Readings:
        """The last frames. The stream ends here."""
        if not len(self._pending):
            return self._nothing()
        self._pending = np.pad(self._pending, (0, -self._count % self.step + self.step), "edge")
        readings = self._drain()
        self._pending = self._pending[:0]
        return readings

    def _take(self, samples: Curve) -> Readings:
        if not np.abs(samples).max() < 1e12:
            samples = np.nan_to_num(samples, posinf=0.0, neginf=0.0).clip(-1e12, 1e12)
        if not self._count:
            self._pending = np.full(self.step, samples[0])
        self._count += len(samples)
        self._pending = np.concatenate([self._pending, samples])
        return self._drain()

    def _drain(self) -> Readings:
        step = self.step
        count = len(self._pending) // step - 2
        if count < 1:
            return self._nothing()
        samples = self._pending[: (count + 2) * step]
        self._pending = self._pending[count * step :]
        firsts = np.arange(0, count * step, step)
        highs = np.maximum.reduceat(samples[step:-step], firsts)
        lows = np.minimum.reduceat(samples[step:-step], firsts)
        samples = self._filtered(samples)
        windows = sliding_window_view(samples, 3 * step)[::step]
        frames = windows[:, step - 1 : 2 * step]
        offset = np.zeros((count, 1), np.float32)
        if self._remove_dc:
            sums = np.einsum("ij->i", samples.reshape(-1, step))
            offset[:, 0] = (sums[:-2] + sums[1:-1] + sums[2:]) / (3 * step)
        signs = frames > offset
        crossings = np.einsum("ij->i", (signs[:, 1:] != signs[:, :-1]).view(np.uint8), dtype=np.uint16)
        power, voicing = self._measure(windows, offset)
        rate = crossings.astype(np.float32) * np.float32(HOP / self.hop)
        return Readings(power, voicing, rate, np.maximum(highs, -lows), highs == lows)

    def _filtered(self, samples: Curve) -> Curve:
        """Ostrander et al., appendix B, but centred, so that it delays nothing."""
        half = self._median // 2
        if not half:
            return samples
        windows = sliding_window_view(np.pad(samples, half, "edge"), self._median)
        return np.ascontiguousarray(np.sort(windows, axis=1)[:, half])

    def _measure(self, windows: Curve, offset: Curve) -> tuple[Curve, Curve]:
        """Power (n, bands) and voicing (n,) or (0,), of (n, 3 * step) windows with DC offsets (n, 1)."""
        raise NotImplementedError

    def _nothing(self) -> Readings:
        empty = np.zeros(0, np.float32)
        return Readings(np.zeros((0, self.bands), np.float32), empty, empty, empty, np.zeros(0, bool))


class MagnitudeMeter(Meter):
    """The square of the mean |sample| over 20 ms, as Ostrander et al. frame it."""

    def _measure(self, windows: Curve, offset: Curve) -> tuple[Curve, Curve]:
        first = self.step // 2
        magnitude = np.abs(windows[:, first : first + 2 * self.step] - offset).mean(axis=1, keepdims=True)
        return magnitude**2, np.zeros(0, np.float32)


class EmphasisMeter(Meter):
    """The power of a pre-emphasised (0.95), Hamming-windowed 30 ms."""

    def _measure(self, windows: Curve, offset: Curve) -> tuple[Curve, Curve]:
        first = self._median // 2  # the samples nearer to the window's ends may be filtered with padding
        centred = windows[:, first : windows.shape[1] - first] - offset
        emphasised = centred[:, 1:] - np.float32(0.95) * centred[:, :-1]
        weights = np.hamming(emphasised.shape[1]).astype(np.float32) ** 2
        return (emphasised**2 @ (weights / weights.sum()))[:, None], np.zeros(0, np.float32)


class BandMeter(Meter):
    """The power in up to five bands from 140 Hz to 8 kHz, and the periodicity below 1.3 kHz."""

    def __init__(self, rate: int, *, median: int = 1) -> None:
        super().__init__(rate, median=median)
        size = _fast_length(3 * self.step)
        # A periodic Hann window keeps DC out of every bin but the first two.
        self._window = np.hanning(size + 1)[:-1].astype(np.float32)
        hertz = np.fft.rfftfreq(size, 1 / rate)
        hertz = hertz[hertz < min(_BAND_EDGES[-1], 0.49 * rate)]
        lower = [edge for edge in _BAND_EDGES[:-1] if edge < 0.35 * rate]
        self.bands = len(lower)
        band_of_bin = np.searchsorted(lower, hertz, side="right") - 1
        scale = 2 * size / np.sum(self._window**2)
        self._band_weights = (scale * (band_of_bin[:, None] == np.arange(self.bands))).astype(np.float32)
        self._voiced_bins = slice(*np.searchsorted(hertz, _VOICING_BAND))
        cosines = np.cos(2 * np.pi * _PITCH_PERIODS[:, None] * hertz[self._voiced_bins])
        self._cosines = cosines.astype(np.float32)

    def _measure(self, windows: Curve, offset: Curve) -> tuple[Curve, Curve]:
        size = len(self._window)
        first = (windows.shape[1] - size) // 2
        spectrum = np.fft.rfft(windows[:, first : first + size] * self._window, norm="forward")
        magnitude = np.abs(spectrum[:, : len(self._band_weights)])
        # The autocorrelation of magnitudes, not powers: one resonance should not pass for a pitch.
        low = magnitude[:, self._voiced_bins]
        voicing = (self._cosines @ low.T).max(axis=0) / (np.einsum("ij->i", low) + np.float32(1e-20))
        return magnitude**2 @ self._band_weights, voicing


def _fast_length(most: int) -> int:
    """The longest FFT of at most `most` points that has no prime factor above 5."""
    return next(size for size in range(most, 0, -1) if 30**20 % size == 0)
