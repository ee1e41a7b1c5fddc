"""Writing files without losing the old ones, and naming them safely."""

import contextlib
import errno
import os
import re
import stat
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from workbench.errors import FileError
from workbench.formats.leftovers import temporary_file

# File systems allow 255 bytes; the rest is left for a counter, a suffix and Windows' short paths.
_LONGEST_NAME = 120
_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³])(?= *(\.|$))", re.I)
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in Persian and Indic scripts


def regular_file(path: Path) -> os.stat_result:
    """The status of a file that is safe to open: a pipe or device would block the reader."""
    try:
        status = path.stat()
    except OSError as error:
        raise FileError(path, error) from error
    if stat.S_ISDIR(status.st_mode):
        raise FileError(path, "is a folder, not a file")
    if not stat.S_ISREG(status.st_mode):
        raise FileError(path, "is not an ordinary file")
    return status


def read_limited(path: Path, limit: int) -> bytes:
    """The whole of a file, refused unread if it has more than `limit` bytes."""
    if regular_file(path).st_size > limit:
        raise FileError(path, f"is larger than the limit of {limit >> 20} MB")
    try:
        return path.read_bytes()
    except OSError as error:
        raise FileError(path, error) from error


@contextlib.contextmanager
def replacing(path: Path | str) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` only once all of it is on the disk."""
    target = Path(os.path.realpath(path))  # write through a link instead of replacing it
    try:
        mode = _mode_to_keep(target)
        with temporary_file(target.parent) as (temporary, file):
            with file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if mode is not None:
                with contextlib.suppress(OSError):  # FAT and some network drives have no modes
                    temporary.chmod(mode)
            temporary.replace(target)
    except OSError as error:
        raise FileError(path, error) from error


def _mode_to_keep(target: Path) -> int | None:
    if not target.exists():
        return None
    mode = regular_file(target).st_mode
    if not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "the file is read-only")
    return stat.S_IMODE(mode)


def write_atomically(path: Path | str, data: bytes) -> None:
    """Write a file. After a failure or a crash, the old one is still whole."""
    with replacing(path) as file:
        file.write(data)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(folder, error) from error


def safe_name(text: str) -> str:
    """`text` as a visible file name, without a suffix, that Linux, macOS and Windows all accept."""
    spaced = " ".join(unicodedata.normalize("NFC", text).split())
    visible = "".join(c for c in spaced if c.isprintable() or c in _JOINERS)
    short = _FORBIDDEN.sub("_", visible).encode()[:_LONGEST_NAME].decode(errors="ignore")
    name = short.lstrip(". -").rstrip(". ") or "unnamed"
    device = _WINDOWS_DEVICE.match(name)
    return f"{device[0]}_{name[device.end() :]}" if device else name


def name_key(name: str) -> str:
    """Equal for two names that some file system takes for the same."""
    return unicodedata.normalize("NFC", name).casefold()


class UniqueNames:
    """Hands out file names that differ from those given and from each other, whatever the letter case."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {name_key(name) for name in taken}
        self._counts: dict[str, int] = {}

    def claim(self, stem: str, suffix: str) -> str:
        name = stem + suffix
        wanted = name_key(name)
        while name_key(name) in self._taken:
            self._counts[wanted] = self._counts.get(wanted, 1) + 1
            name = f"{stem} ({self._counts[wanted]}){suffix}"
        self._taken.add(name_key(name))
        return name


def readable(name: str, *, compose: bool = True) -> str:
    """A file name as text. Bytes that are not UTF-8 are read as Latin-1, to be shown and saved."""
    text = re.sub("[\udc80-\udcff]", lambda byte: chr(ord(byte[0]) - 0xDC00), name)
    return unicodedata.normalize("NFC", text) if compose else text
