"""The adaptive detector on a stream."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dsp.endpoints import adaptive
from dsp.endpoints.contours import Curve, Settings, Span
from dsp.endpoints.meter import BandMeter, Readings, join

_MEMORY = 1000
_EVERY = 3


@dataclass(frozen=True, eq=False)
class Recent:
    """The last seconds of a stream: `times` (n,) in stream seconds, and three (n,) curves in dB."""

    times: np.ndarray[tuple[int], np.dtype[np.float64]]
    energy: Curve
    high: Curve
    low: Curve


class StreamDetector:
    def __init__(self, rate: int, settings: Settings, *, median: int = 1) -> None:
        self._meter = BandMeter(rate, median=median)
        self._settings = settings
        self._readings = self._meter.feed([])
        self._first = 0
        self._reported = 0.0
        self.in_word = False
        empty = np.zeros(0, np.float32)
        self.recent = Recent(np.zeros(0), empty, empty, empty)

    def feed(self, samples: ArrayLike) -> list[Span]:
        new = self._meter.feed(samples)
        words = []
        for at in range(0, len(new.peaks), 100):
            words += self._advance(Readings._make(column[at : at + 100] for column in new), False)
        return words

    def flush(self) -> list[Span]:
        return self._advance(self._meter.flush(), True)

    def _advance(self, new: Readings, final: bool) -> list[Span]:
        readings = join([self._readings, new])
        self._first += max(len(readings.peaks) - _MEMORY, 0)
        self._readings = Readings._make(column[-_MEMORY:] for column in readings)
        hop, count = self._meter.hop, len(self._readings.peaks)
        contours = adaptive.contours_of(self._readings, hop, count * hop)
        found = adaptive.detect(contours, self._settings)
        origin = self._first * hop
        self.recent = Recent(origin + hop * (np.arange(count) + 0.5), contours.energy, found.high, found.low)
        words = [(origin + a, origin + b) for a, b in found.words if origin + a >= self._reported]
        limit = origin + contours.duration - self._settings.longest_gap - 0.04
        ended = [word for word in words if final or word[1] < limit]
        self.in_word = len(ended) < len(words)
        if ended:
            self._reported = ended[-1][1]
        return ended
