"""A file as a decoder should see it."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer


class FileView(io.RawIOBase):
    """The bytes of a file from `offset` on, with `header` in place of the first of them.

    The file is open only during a read, so a paused decoder does not lock it. Decoders call from C and
    would print an exception, so a failed read looks like the end of the file and is kept in `failure`.
    """

    def __init__(self, path: Path, *, offset: int = 0, header: bytes = b"") -> None:
        self._path = path
        self._offset = offset
        self._header = header
        self._size = max(0, path.stat().st_size - offset)
        self._position = 0
        self.failure: OSError | None = None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self._size)[whence])
        return self._position

    def readinto(self, buffer: "WriteableBuffer") -> int:
        if self._position >= self._size:
            return 0
        target = memoryview(buffer)
        try:
            with self._path.open("rb", buffering=0) as file:
                file.seek(self._offset + self._position)
                count = file.readinto(target)
        except OSError as error:
            self.failure = error
            return 0
        mended = self._header[self._position : self._position + count]
        target[: len(mended)] = mended
        self._position += count
        return count


def mended_wav_header(head: bytes, size: int) -> bytes:
    """The header of a WAV file of `size` bytes whose writer never filled in the sizes; else nothing."""
    if head[:4] != b"RIFF" or head[8:12] != b"WAVE":
        return b""
    position = 12
    while position + 8 <= len(head):
        length = int.from_bytes(head[position + 4 : position + 8], "little")
        if head[position : position + 4] == b"data":
            start = position + 8
            complete = int.from_bytes(head[4:8], "little") == size - 8
            if length or start == size or (complete and _is_chunk(head[start : start + 8], size - start)):
                return b""
            riff, data = (min(n, 0xFFFFFFFF).to_bytes(4, "little") for n in (size - 8, size - start))
            return b"RIFF" + riff + head[8 : position + 4] + data
        position += 8 + length + length % 2
    return b""


def _is_chunk(start: bytes, room: int) -> bool:
    return start[:4].rstrip().isalnum() and int.from_bytes(start[4:], "little") <= room - 8
