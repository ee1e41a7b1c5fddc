"""Samples in memory as a recording."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from workbench.errors import FileError
from workbench.formats.audio.opening import check_stream
from workbench.formats.audio.recording import Audio
from workbench.formats.audio.source import Frames, SampleType, Stream


def array_audio(name: Path, samples: ArrayLike, rate: float, *, channel: int | None = None) -> Audio:
    """`samples` are (frames,) or (frames, channels); integers span their type's range, as in a WAV file."""
    try:
        frames = np.asarray(samples)
    except ValueError:
        frames = np.empty((), object)
    if frames.ndim not in (1, 2) or frames.dtype.kind not in "fiu":
        raise FileError(name, "samples are real numbers of shape (frames,) or (frames, channels)")
    if not float(rate).is_integer():
        raise FileError(name, f"the rate is a whole number of Hz, not {rate}")
    if frames.dtype.kind != "f" and frames.dtype.itemsize <= 4:  # wider ones are Python's own integers
        half = 2.0 ** (8 * frames.dtype.itemsize - 1)
        frames = frames / half - (frames.dtype.kind == "u")
    source = _ArraySource((frames[:, None] if frames.ndim == 1 else frames).astype(np.float32), int(rate))
    check_stream(name, source.stream, channel)
    return Audio(name, source, channel, None)


class _ArraySource:
    def __init__(self, frames: Frames, rate: int) -> None:
        self._frames = frames
        self.ready = len(frames)
        self.stream = Stream(
            "array", "32-bit float", "FLOAT", rate, frames.shape[1], frames.size and len(frames)
        )

    def read(self, spans: Iterable[tuple[int, int]], dtype: SampleType = "float32") -> Iterator[Frames]:
        return (self._frames[start:stop].astype(dtype) for start, stop in spans)
