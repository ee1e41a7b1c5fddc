"""Exact random access to codecs that can be trusted only when decoded from the start."""

import functools
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO

import numpy as np

from workbench.errors import FileError, blaming
from workbench.formats.audio.source import Frames, SampleType, Stream

SHORT_SAMPLES = 1 << 22
"""A stream of no more samples than this is decoded whole, in memory."""

Decoder = Callable[[], Iterator[Frames]]


class SequentialSource:
    """Decodes a short stream whole, and a long one into a temporary file as far as it has been read."""

    def __init__(self, path: Path, stream: Stream, decode: Decoder) -> None:
        self.stream = stream
        self._path = path
        self._decode = decode
        long = stream.frames * stream.channels > SHORT_SAMPLES
        self._spool = _Spool(path, stream, decode) if long else None

    @property
    def ready(self) -> int:
        if self._spool is None:
            return self.stream.frames
        return min(self.stream.frames, self._spool.decoded + SHORT_SAMPLES // 8)

    def read(self, spans: Iterable[tuple[int, int]], dtype: SampleType = "float32") -> Iterator[Frames]:
        for start, stop in spans:
            with blaming(self._path):
                if self._spool is None:
                    frames = decode_whole(self._decode, self.stream.channels)[start:stop]
                else:
                    frames = self._spool.read(start, stop)
            # A container may declare a few milliseconds more than its decoder gives.
            if len(frames) < stop - start:
                frames = np.pad(frames, ((0, stop - start - len(frames)), (0, 0)))
            if dtype == "int32":
                frames = np.clip(frames.astype(np.float64) * 2**31, -(2**31), 2**31 - 1)
            yield frames.astype(dtype)


@functools.lru_cache(maxsize=4)
def decode_whole(decode: Decoder, channels: int) -> Frames:
    return np.concatenate([np.empty((0, channels), np.float32), *decode()])


class _Spool:
    def __init__(self, path: Path, stream: Stream, decode: Decoder) -> None:
        self.decoded = 0
        self._path = path
        self._decode = decode
        self._channels = stream.channels
        self._compact = stream.subtype == "PCM_16"
        self._dtype = np.dtype(np.int16 if self._compact else np.float32)
        self._frame_bytes = self._dtype.itemsize * stream.channels
        self._pending: Iterator[Frames] | None = None
        # Two locks, so that reading what is there never waits for the decoder.
        self._decoding = threading.Lock()
        self._file_lock = threading.Lock()

    @functools.cached_property
    def _file(self) -> IO[bytes]:
        file = tempfile.TemporaryFile(prefix="wordwarp-")  # noqa: SIM115 - lives as long as the spool
        weakref.finalize(self, file.close)
        return file

    def read(self, start: int, stop: int) -> Frames:
        try:
            while self.decoded < stop and self._advance():
                pass
            with self._file_lock:
                self._file.seek(start * self._frame_bytes)
                data = self._file.read(max(0, min(stop, self.decoded) - start) * self._frame_bytes)
        except OSError as error:
            cause = (error.strerror or str(error)).lower()
            raise FileError(self._path, f"cannot be decoded into the temporary folder: {cause}") from error
        frames = np.frombuffer(data, self._dtype).reshape(-1, self._channels)
        return frames * np.float32(2**-15) if self._compact else frames

    def _advance(self) -> bool:
        with self._decoding:
            if self._pending is None:
                self._pending, self.decoded = self._decode(), 0
            # After a failure the decoder has lost its place, and the next read starts it again.
            pending, self._pending = self._pending, None
            frames = next(pending, None)
            if frames is not None:
                if self._compact:
                    frames = np.clip(np.rint(frames * 2**15), -(2**15), 2**15 - 1)
                with self._file_lock:
                    self._file.seek(self.decoded * self._frame_bytes)
                    self._file.write(frames.astype(self._dtype).tobytes())
                self.decoded += len(frames)
            self._pending = pending
            return frames is not None
