"""Cutting a stream into utterances as they end."""

from collections import deque
from dataclasses import dataclass, replace

import numpy as np

from dsp.endpoints import Recent
from workbench.project import Span
from workbench.recipe.endpoints import EndpointOptions
from workbench.recognition.connected.front_end import Samples
from workbench.recognition.live.buffer import StreamBuffer, Utterance
from workbench.stages.endpoints import LiveDetector

MARGIN = 0.3
"""Seconds kept on each side of a word, where there are that many, so that its edges can be corrected."""
SHOWN = 8.0
"""Seconds that a `StreamSnapshot` covers."""

_COLUMN = 0.01
_MOST_SHOWN_WORDS = 40
_ABRUPT = 0.03  # a word that ends this near the stream's end did not end by itself


@dataclass(frozen=True, eq=False)
class StreamSnapshot:
    """The last seconds of a stream, to be drawn. Times are the stream's."""

    now: float
    lows: Samples
    highs: Samples
    """The waveform's extremes in equal columns, the last of which ends at `now`."""
    column: float
    """A column's seconds."""
    recent: Recent
    words: tuple[Span, ...]
    in_word: bool


class Endpointer:
    """One stream, whose clock reads `start` at the first sample. For one thread at a time."""

    def __init__(self, rate: int, options: EndpointOptions, start: float = 0.0) -> None:
        self._detector = LiveDetector(rate, options)
        self._buffer = StreamBuffer(rate, start)
        self._words: deque[Span] = deque(maxlen=_MOST_SHOWN_WORDS)
        self._width = max(round(_COLUMN * rate), 1)
        self._undrawn = self._lows = self._highs = np.zeros(0, np.float32)

    def feed(self, samples: Samples) -> list[Utterance]:
        """The utterances that these mono samples bring to an end."""
        samples = np.nan_to_num(np.asarray(samples, np.float32), posinf=1, neginf=-1)
        self._buffer.append(samples)
        self._draw(samples)
        return self._cut(self._detector.feed(samples))

    def flush(self) -> list[Utterance]:
        """End the stream, and give what was still going on."""
        return [
            replace(utterance, cut_off=utterance.span[1] > self._buffer.end - _ABRUPT)
            for utterance in self._cut(self._detector.flush())
        ]

    def snapshot(self) -> StreamSnapshot:
        buffer, recent = self._buffer, self._detector.recent
        return StreamSnapshot(
            buffer.end - len(self._undrawn) / buffer.rate,
            self._lows,
            self._highs,
            self._width / buffer.rate,
            replace(recent, times=recent.times + buffer.start),
            tuple(self._words),
            self._detector.in_word,
        )

    def _cut(self, found: list[Span]) -> list[Utterance]:
        buffer, utterances = self._buffer, []
        spans = [(buffer.start + start, buffer.start + end) for start, end in found]
        for span, following in zip(spans, [*spans[1:], (buffer.end, buffer.end)], strict=False):
            previous = self._words[-1][1] if self._words else buffer.start
            around = max(span[0] - MARGIN, previous), min(span[1] + MARGIN, following[0])
            utterances.append(buffer.cut(span, around))
            self._words.append(span)
        return utterances

    def _draw(self, samples: Samples) -> None:
        samples = np.concatenate([self._undrawn, samples])
        whole = len(samples) - len(samples) % self._width
        columns, self._undrawn = samples[:whole].reshape(-1, self._width), samples[whole:]
        most = round(SHOWN * self._buffer.rate / self._width)
        self._lows = np.concatenate([self._lows, columns.min(axis=1)])[-most:]
        self._highs = np.concatenate([self._highs, columns.max(axis=1)])[-most:]
