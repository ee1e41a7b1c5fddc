"""Writes a recording as it arrives, so that whatever interrupts it leaves a good file."""

import itertools
import struct
from contextlib import suppress
from io import FileIO
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from workbench.errors import FileError
from workbench.formats.files import safe_name

_HEADER = struct.Struct("<4sI4s4sIHHIIHH4sI")
_SAMPLE_BYTES = 2
# A WAV header counts bytes in 32 bits: over 12 hours at 48 kHz.
_MOST_FRAMES = (2**32 - _HEADER.size) // _SAMPLE_BYTES


class RecordingWriter:
    """A new mono 16-bit WAV file in `folder`, whose header is right after every `write`.

    `name` is made safe, and numbered if it is taken. Raises FileError if the file cannot be made.
    """

    def __init__(self, folder: Path, name: str, rate: int) -> None:
        self.rate = rate
        self.frames = 0
        self.path, self._file = _create(folder, name)
        try:
            self._write_at(0, self._header())
        except OSError as error:
            self.close()
            raise FileError(self.path, error) from error

    @property
    def duration(self) -> float:
        return self.frames / self.rate

    def write(self, samples: NDArray[np.float32]) -> None:
        """Append samples. Raises FileError if not all fit; those that did are kept."""
        fitting = samples[: _MOST_FRAMES - self.frames]
        values = np.clip(np.rint(np.nan_to_num(np.clip(fitting, -1, 1)) * 2**15), None, 2**15 - 1)
        try:
            self._write_at(self._size(), values.astype("<i2").tobytes())
            self.frames += len(fitting)
            self._write_at(0, self._header())
        except OSError as error:
            self._salvage()
            raise FileError(self.path, error) from error
        if len(fitting) < len(samples):
            raise FileError(self.path, "a WAV file cannot hold more than 4 GB")

    def close(self) -> Path | None:
        """Finish, and give the file's path. If nothing was recorded, remove the file and give None."""
        # Nothing is buffered here, so there is nothing left that a failure could lose.
        with suppress(OSError):
            self._file.close()
        if self.frames:
            return self.path
        with suppress(OSError):
            self.path.unlink()
        return None

    def _salvage(self) -> None:
        """Make the header count the whole samples that reached the disk."""
        with suppress(OSError):
            self.frames = max(self.frames, (self._file.tell() - _HEADER.size) // _SAMPLE_BYTES)
            self._write_at(0, self._header())
            self._file.truncate(self._size())

    def _size(self) -> int:
        return _HEADER.size + self.frames * _SAMPLE_BYTES

    def _header(self) -> bytes:
        layout = (1, 1, self.rate, self.rate * _SAMPLE_BYTES, _SAMPLE_BYTES, 8 * _SAMPLE_BYTES)  # PCM, mono
        size = self._size()
        return _HEADER.pack(b"RIFF", size - 8, b"WAVE", b"fmt ", 16, *layout, b"data", size - _HEADER.size)

    def _write_at(self, offset: int, data: bytes) -> None:
        self._file.seek(offset)
        # A disk that is filling up takes part of the data first, and fails on the rest.
        while data:
            data = data[self._file.write(data) :]


def _create(folder: Path, name: str) -> tuple[Path, FileIO]:
    name = name.strip()
    stem = safe_name((name[:-4] if name.lower().endswith(".wav") else name) or "recording")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for number in itertools.count(1):
            path = folder / (f"{stem}.wav" if number == 1 else f"{stem}-{number}.wav")
            with suppress(FileExistsError):
                file = FileIO(path, "x")
                break
    except OSError as error:
        raise FileError(folder, error) from error
    return path, file
