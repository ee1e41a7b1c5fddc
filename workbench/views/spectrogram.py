"""A stretch of a recording as a spectrogram, at the resolution of the screen."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import dsp
from workbench.formats.audio import Audio
from workbench.project import Span

WINDOWS = {"wide": 0.005, "narrow": 0.03}
_MOSTLY = 0.75


class Request(NamedTuple):
    audio: Audio
    span: Span
    band: str
    top: float
    """The highest frequency shown, in Hz."""
    columns: float

    @property
    def width(self) -> float:
        return self.span[1] - self.span[0]

    def widened(self, share: float) -> "Request":
        """By so much of its width on each side, within the recording, at the same resolution."""
        reach = share * self.width
        start, end = max(self.span[0] - reach, 0), min(self.span[1] + reach, self.audio.duration)
        return self._replace(span=(start, end), columns=self.columns * (end - start) / self.width)

    def is_near(self, other: "Request") -> bool:
        """Whether the two look alike, and most of the `other` lies in this."""
        alike = (self.audio, self.band, self.top) == (other.audio, other.band, other.top)
        same_zoom = math.isclose(self.columns / self.width, other.columns / other.width, rel_tol=1e-6)
        shared = min(self.span[1], other.span[1]) - max(self.span[0], other.span[0])
        return alike and same_zoom and shared > _MOSTLY * other.width

    def covers(self, other: "Request") -> bool:
        return self.is_near(other) and self.span[0] <= other.span[0] and other.span[1] <= self.span[1]


@dataclass(frozen=True, eq=False)
class Picture:
    request: Request
    span: Span
    top: float
    """Of what `levels` hold, which is a little more than was asked for."""
    levels: NDArray[np.float32]
    """(columns, bins) in dB."""
    loudest: float

    @staticmethod
    def of(request: Request) -> "Picture":
        audio, window = request.audio, WINDOWS[request.band]
        start, end = max(request.span[0] - window, 0), min(request.span[1] + window, audio.duration)
        samples, rate = dsp.downsample(audio.read(start, end), audio.rate, at_most=round(2.2 * request.top))
        columns = max(round(request.columns), 1)
        levels = dsp.spectrogram(samples, rate, window=window, columns=columns, emphasis=0.95)
        return Picture(request, (start, end), rate / 2, levels.astype(np.float32), float(levels.max()))
