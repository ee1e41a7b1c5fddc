"""Samples, in blocks of any size, to a few numbers every 10 ms."""

from abc import ABC, abstractmethod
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


class Readings(NamedTuple):
    """One row a frame. `power` is (n, bands); `silent` marks frames whose samples are all equal."""

    power: Curve
    voicing: Curve
    crossings: Curve
    peaks: Curve
    silent: NDArray[np.bool_]

    def sounding(self, reach: int) -> NDArray[np.bool_]:
        """The frames with no digital silence within `reach` frames."""
        return np.logical_not(spread(self.silent.astype(np.float32), reach))


def join(parts: Sequence[Readings]) -> Readings:
    return Readings._make(np.concatenate(column) for column in zip(*parts, strict=True))


def windows_of(samples: Curve, width: int, step: int) -> Curve:
    """A view of contiguous samples. For a short file, `sliding_window_view` takes longer than their use."""
    shape = (len(samples) - width) // step + 1, width
    return np.ndarray(shape, samples.dtype, samples, 0, (step * samples.itemsize, samples.itemsize))


class Meter(ABC):
    """Cuts a stream into frames of one hop, each seen with two hops on either side.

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
        parts = [part for block in blocks for part in self._cut(block, at_least=_CHUNK // 2)]
        return join([*parts, self.flush()]) if parts else self.flush()

    def feed(self, block: ArrayLike) -> Readings:
        parts = self._cut(block, at_least=0)
        return join(parts) if parts else self._nothing()

    def _cut(self, block: ArrayLike, at_least: int) -> list[Readings]:
        """Until there are `at_least` so many samples they wait, so that a short file is read in one go."""
        samples = np.asarray(block, np.float32)
        if samples.ndim != 1:
            raise ValueError(f"samples must be mono, of shape (n,), not {samples.shape}")
        parts = []
        for at in range(0, len(samples), _CHUNK):
            self._take(samples[at : at + _CHUNK])
            if len(self._pending) >= at_least:
                parts.append(self._drain())
        return parts

    def flush(self) -> Readings:
        """The last frames. The stream ends here."""
        if not len(self._pending):
            return self._nothing()
        padding = self._pending[-1:].repeat(-self._count % self.step + 2 * self.step)
        self._pending = np.concatenate([self._pending, padding])
        readings = self._drain()
        self._pending = self._pending[:0]
        return readings

    def _take(self, samples: Curve) -> None:
        if not np.abs(samples).max() < 1e12:
            samples = np.nan_to_num(samples, posinf=0.0, neginf=0.0).clip(-1e12, 1e12)
        if not self._count:
            self._pending = np.full(2 * self.step, samples[0])
        self._count += len(samples)
        self._pending = np.concatenate([self._pending, samples])

    def _drain(self) -> Readings:
        step = self.step
        count = len(self._pending) // step - 4
        if count < 1:
            return self._nothing()
        samples = self._pending[: (count + 4) * step]
        self._pending = self._pending[count * step :]
        own, firsts = samples[2 * step : -2 * step], np.arange(0, count * step, step)
        highs, lows = np.maximum.reduceat(own, firsts), np.minimum.reduceat(own, firsts)
        hops = self._filtered(samples).reshape(-1, step)
        windows = windows_of(hops[1:-1].ravel(), 3 * step, step)
        offset = np.zeros((count, 1), np.float32)
        if self._remove_dc:
            sums = np.einsum("ij->i", hops[1:-1])
            offset[:, 0] = (sums[:-2] + sums[1:-1] + sums[2:]) / (3 * step)
        signs = windows[:, step - 1 : 2 * step] > offset
        crossings = np.einsum("ij->i", (signs[:, 1:] != signs[:, :-1]).view(np.uint8), dtype=np.uint16)
        return Readings(
            self._power(windows, offset),
            self._voicing(hops),
            crossings.astype(np.float32) * np.float32(HOP / self.hop),
            np.maximum(highs, -lows),
            highs == lows,
        )

    def _filtered(self, samples: Curve) -> Curve:
        """Ostrander et al., appendix B, but centred, so that it delays nothing."""
        half = self._median // 2
        if not half:
            return samples
        windows = sliding_window_view(np.pad(samples, half, "edge"), self._median)
        return np.ascontiguousarray(np.sort(windows, axis=1)[:, half])

    @abstractmethod
    def _power(self, windows: Curve, offset: Curve) -> Curve:
        """(n, bands) from (n, 3 * step) windows and their DC offsets, (n, 1)."""

    def _voicing(self, hops: Curve) -> Curve:
        """(n,) from (n + 4, step) samples, or nothing."""
        return np.zeros(0, np.float32)

    def _nothing(self) -> Readings:
        empty = np.zeros(0, np.float32)
        return Readings(np.zeros((0, self.bands), np.float32), empty, empty, empty, np.zeros(0, bool))


class MagnitudeMeter(Meter):
    """The square of the mean |sample| over 20 ms, as Ostrander et al. frame it."""

    def _power(self, windows: Curve, offset: Curve) -> Curve:
        first = self.step // 2
        magnitudes = np.abs(windows[:, first : first + 2 * self.step] - offset)
        power: Curve = magnitudes.mean(axis=1, keepdims=True) ** 2
        return power


class EmphasisMeter(Meter):
    """The power of a pre-emphasised (0.95), Hamming-windowed 30 ms."""

    def _power(self, windows: Curve, offset: Curve) -> Curve:
        centred = windows - offset
        emphasised = centred[:, 1:] - np.float32(0.95) * centred[:, :-1]
        weights = np.hamming(emphasised.shape[1]) ** 2
        power: Curve = emphasised**2 @ (weights / weights.sum()).astype(np.float32)
        return power[:, None]
