"""What is sent to the loudspeaker for one press of Play, and where in it each moment lies."""

from collections.abc import Callable, Iterator
from typing import TypeAlias, TypeVar

import numpy as np
import soxr

from gui.audio.pcm import PcmFormat, Samples
from workbench.errors import WordWarpError

T = TypeVar("T")
Reader: TypeAlias = Callable[[float, float], Samples]

# Devices swallow or fade the first moments of a new stream.
LEAD_IN = 0.05
# Between the passes of a loop, so that both edges of a word can be heard.
LOOP_PAUSE = 0.25
_PIECE = 0.5


def read_or_stop(read: Callable[[], T], stop: Callable[[], None], fail: Callable[[str], None]) -> T | None:
    """What `read` gives on a timer's tick, or None after `fail` has been told why there is nothing."""
    try:
        return read()
    except (WordWarpError, OSError) as error:
        fail(str(error))
        return None
    except Exception:
        stop()  # so that a fault is reported once, and not on every tick
        raise


class PlaybackStream:
    """A silent lead-in, a span once or over and over, then silence without end, as a device's bytes."""

    def __init__(
        self, read: Reader, rate: int, start: float, end: float, pcm: PcmFormat, *, loop: bool
    ) -> None:
        self._read = read
        self._rate = rate
        self._start, self._end = start, end
        self._first, self._last = round(start * rate), round(end * rate)
        self._pause = round(LOOP_PAUSE * rate)
        self._pcm = pcm
        self._loop = loop
        # One resampler for the whole stream leaves no seams, and the silence flushes its tail.
        self._resampler = soxr.ResampleStream(rate, pcm.rate, 1) if rate != pcm.rate else None
        self._pieces = self._all_pieces()
        self._ready = bytearray()

    def peek(self, size: int) -> bytes:
        """The next whole frames that fit in `size` bytes. They stay next until `advance`."""
        while len(self._ready) < size:
            piece = next(self._pieces)
            self._ready += self._pcm.encode(
                self._resampler.resample_chunk(piece) if self._resampler else piece
            )
        return bytes(self._ready[: size - size % self._pcm.frame_bytes])

    def advance(self, size: int) -> None:
        del self._ready[:size]

    def time_at(self, played: float) -> float:
        """The time in the span that sounds `played` seconds into the stream."""
        offset = max(played - LEAD_IN, 0.0)
        if self._loop:
            offset %= (self._last - self._first + self._pause) / self._rate
        return min(self._start + offset, self._end)

    def is_over(self, played: float) -> bool:
        return not self._loop and played - LEAD_IN >= self._end - self._start

    def _all_pieces(self) -> Iterator[Samples]:
        pause = np.zeros(self._pause, np.float32)
        yield np.zeros(round(LEAD_IN * self._rate), np.float32)
        yield from self._span()
        while True:
            yield pause
            if self._loop:
                yield from self._span()

    def _span(self) -> Iterator[Samples]:
        step = round(_PIECE * self._rate)
        for first in range(self._first, self._last, step):
            last = min(first + step, self._last)
            piece = np.asarray(self._read(first / self._rate, last / self._rate), np.float32)
            # One NaN would spread through the resampler's filter.
            yield np.nan_to_num(piece, posinf=1, neginf=-1)
            # Past the end of a file, silence keeps the cursor true. One sample short is only rounding.
            if (missing := last - first - len(piece)) > 1:
                yield np.zeros(missing, np.float32)
