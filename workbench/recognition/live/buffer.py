"""The recent past of a stream, from which words are cut."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from workbench.project import Span
from workbench.recognition.connected.front_end import Samples
from workbench.stages.features import Surroundings

MEMORY = 30.0
"""Seconds. Of speech that goes on longer without a pause, only the end is kept."""


@dataclass(frozen=True, eq=False)
class Utterance:
    """Speech between two endpoints, with some of the sound around it. Times are the stream's."""

    samples: Samples
    rate: int
    origin: float
    """The time of the first sample."""
    span: Span
    cut_off: bool = False
    """Whether the stream ended before the speech did."""

    @property
    def duration(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def inner_span(self) -> Span:
        """The endpoints in seconds from the first sample."""
        return round(self.span[0] - self.origin, 6), round(self.span[1] - self.origin, 6)

    @property
    def speech(self) -> Samples:
        first, stop = (round(time * self.rate) for time in self.inner_span)
        return self.samples[first:stop]

    def surroundings(self, seconds: float) -> Surroundings:
        first, stop = (round(time * self.rate) for time in self.inner_span)
        count = round(seconds * self.rate)
        return Surroundings(self.samples[max(first - count, 0) : first], self.samples[stop : stop + count])


class StreamBuffer:
    def __init__(self, rate: int, start: float = 0.0) -> None:
        self.rate = rate
        self.start = start
        self._blocks: deque[Samples] = deque()
        self._first = self._stop = 0  # frames from the start

    @property
    def end(self) -> float:
        return self.start + self._stop / self.rate

    def append(self, samples: Samples) -> None:
        # Trimmed first, so that a block of any length can be cut from until the next comes.
        while self._blocks and self._stop - self._first - len(self._blocks[0]) >= MEMORY * self.rate:
            self._first += len(self._blocks.popleft())
        self._blocks.append(samples)
        self._stop += len(samples)

    def cut(self, span: Span, around: Span) -> Utterance:
        """The speech in `span` and the sound in the wider `around`, as far as the buffer has them."""
        first, stop = (
            min(max(round((time - self.start) * self.rate), self._first), self._stop) for time in around
        )
        pieces, position = [], self._stop
        for block in reversed(self._blocks):
            position -= len(block)
            pieces.append(block[max(first - position, 0) : max(stop - position, 0)])
            if position <= first:
                break
        origin = self.start + first / self.rate
        return Utterance(np.concatenate(pieces[::-1]), self.rate, origin, (max(span[0], origin), span[1]))
