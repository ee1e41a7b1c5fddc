"""What a decoder offers to `Audio`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from numpy.typing import NDArray

LONGEST_HOURS = 12

SampleType = Literal["float32", "float64", "int32"]
Frames = NDArray[Any]
"""(frames, channels) samples of a `SampleType`. Full scale is 1 for floats and 2**31 for integers."""

PLAIN_SUBTYPES = {
    "PCM_S8": "8-bit",
    "PCM_U8": "8-bit",
    "PCM_16": "16-bit",
    "PCM_24": "24-bit",
    "PCM_32": "32-bit",
    "FLOAT": "32-bit float",
    "DOUBLE": "64-bit float",
    "ULAW": "u-law",
    "ALAW": "A-law",
}
"""The encodings that code each sample by itself, so that a cut loses nothing."""


@dataclass(frozen=True)
class Stream:
    """The sound in a file. `subtype` is the plain encoding that holds its samples, in libsndfile's terms."""

    container: str
    codec: str
    subtype: str
    rate: int
    channels: int
    frames: int


class Source(Protocol):
    """Exact random access to a file's samples, from any thread."""

    stream: Stream

    @property
    def ready(self) -> int:
        """How many frames from the start can be read without a wait."""

    def read(self, spans: Iterable[tuple[int, int]], dtype: SampleType = "float32") -> Iterator[Frames]:
        """All the frames of each (start, stop), which must lie within the stream."""
