"""Telling whether a recording is still the one that was opened or saved."""

import hashlib
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.files import regular_file

_PIECES = 16
_PIECE_BYTES = 16384


class AudioChanged(FileError):
    """The file was written to after it was opened. Opening it again gives the new content."""


def stamp(path: Path) -> tuple[int, int]:
    """Size and modification time: cheap enough to check before every read."""
    status = regular_file(path)
    return status.st_size, status.st_mtime_ns


def fingerprint(path: Path | str) -> str:
    """The size and a hash of the content, which survive a move or copy. Large files are sampled."""
    path = Path(path)
    size = regular_file(path).st_size
    digest = hashlib.sha256()
    try:
        with path.open("rb") as file:
            if size <= _PIECES * _PIECE_BYTES:
                digest.update(file.read())
            else:
                for piece in range(_PIECES):
                    file.seek((size - _PIECE_BYTES) * piece // (_PIECES - 1))
                    digest.update(file.read(_PIECE_BYTES))
    except OSError as error:
        raise FileError(path, error) from error
    return f"{size}-{digest.hexdigest()[:24]}"
