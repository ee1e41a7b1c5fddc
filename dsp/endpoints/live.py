"""The adaptive detector on a stream."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsp.endpoints import adaptive, pulses
from dsp.endpoints.background import SMEAR
from dsp.endpoints.band_meter import BandMeter
from dsp.endpoints.contours import Curve, Settings, Span
from dsp.endpoints.cues import Cues, find_cues
from dsp.endpoints.edges.placing import likeliest_edges, weigh_edges
from dsp.endpoints.meter import Readings, join

# In frames of 10 ms.
_MEMORY = 800
_EVERY = 4
_STALE = 300  # a word that shows up this late does so only because the context has moved on
_LONGEST_WAIT = 30
_DOUBT = 90
_LEAST_NEWS = 15


@dataclass(frozen=True, eq=False)
class Recent:
    """The last 8 s of a stream: `times` (n,) in seconds from its start, and three (n,) curves in dB."""

    times: NDArray[np.float64]
    energy: Curve
    high: Curve
    low: Curve


class StreamDetector:
    """Runs `adaptive` on the last 8 s every 40 ms, and gives each word once, when it has ended.

    The words do not depend on the sizes of the blocks. `in_word` says that one has begun and has not
    been given yet, and `recent` is there to be plotted.
    """

    def __init__(self, rate: int, settings: Settings, *, median: int = 1) -> None:
        self._meter = BandMeter(rate, median=median)
        self._settings = settings
        self._readings = self._meter.feed([])
        self._first = 0  # the frame that `_readings` begin with
        self._seen = 0  # frames analysed
        self._given = 0  # where the sound of the last word given ends
        self._given_time = 0.0
        self._begun: int | None = None
        nothing = np.zeros(0, np.float32)
        self.recent = Recent(np.zeros(0), nothing, nothing, nothing)

    @property
    def in_word(self) -> bool:
        return self._begun is not None

    def feed(self, samples: ArrayLike) -> list[Span]:
        """The words that these mono samples bring to an end, in seconds from the stream's start."""
        self._readings = join([self._readings, self._meter.feed(samples)])
        words = []
        while self._seen + _EVERY <= self._first + len(self._readings.peaks):
            words += self._analyse(self._seen + _EVERY, final=False)
        return words

    def flush(self) -> list[Span]:
        """End the stream, and give the word that was still going on."""
        self._readings = join([self._readings, self._meter.flush()])
        return self._analyse(self._first + len(self._readings.peaks), final=True)

    def _analyse(self, now: int, *, final: bool) -> list[Span]:
        first = max(now - _MEMORY, 0)
        self._readings = Readings._make(column[first - self._first :] for column in self._readings)
        self._first, self._seen = first, now
        hop, count = self._meter.hop, now - first
        cues = find_cues(Readings._make(column[:count] for column in self._readings), hop, count * hop)
        high, low = adaptive.thresholds(cues, self._settings)
        self.recent = Recent((np.arange(first, now) + 0.5) * hop, cues.energy, high, low)

        begun, self._begun = self._begun, None
        ended = []
        words = edges = adaptive.find_words(cues, self._settings, high, low)
        if self._settings.learnt_edges:
            edges = likeliest_edges(weigh_edges(cues, self._settings, high, low, words))
        for (start, last), (_, end) in zip(edges.tolist(), np.maximum(words, edges).tolist(), strict=True):
            grown = first + start < self._given and first + end < self._given + _LEAST_NEWS
            if grown or end < count - _STALE - cues.frames(self._settings.longest_gap):
                continue
            # Speech that outlasts the memory keeps the start that it had.
            outlasted = begun is not None and begun < first and start < _STALE
            onset = max(begun if begun is not None and outlasted else first + start, self._given)
            if not (final or self._has_ended(start, end, cues, low)):
                self._begun = onset
                break
            ended.append(self._give(onset, max(first + last, onset + 1), now))
            self._given = first + end
        return ended

    def _has_ended(self, start: int, end: int, cues: Cues, low: Curve) -> bool:
        longest_gap = cues.frames(self._settings.longest_gap)
        silence = len(low) - end
        if silence <= max(longest_gap, cues.frames(self._settings.pad_end)):
            return False
        if self._first + start <= SMEAR:
            # The stream began within this sound. If it is a fragment, louder speech will show that.
            return silence > _DOUBT
        valleys = cues.valleys[cues.valley_widths > longest_gap]
        if np.any((valleys > start) & (valleys < end)):
            # It is two words if more speech follows.
            return silence > _DOUBT
        # A sound that began within the gap and still goes on may yet turn out to belong to the word.
        sounds = pulses.runs_of(cues.energy[end:] > low[end:])
        pending = (sounds[:, 0] > 0) & (sounds[:, 0] <= longest_gap) & (sounds[:, 1] == silence)
        return not pending.any() or silence > longest_gap + _LONGEST_WAIT

    def _give(self, first: int, past: int, now: int) -> Span:
        hop, settings = self._meter.hop, self._settings
        latest = min(now * hop, self._meter.duration)
        slack = (past - first - 1) * hop / 2
        start = max(first * hop + min(-settings.pad_start, slack), self._given_time)
        end = min(past * hop - min(-settings.pad_end, slack), latest)
        self._given_time = end
        return round(start, 9), round(end, 9)
