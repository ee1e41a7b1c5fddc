"""What commands have written to label files. Without a project to save, that is kept in WordWarp's folder."""

import hashlib
import os
import time
import zlib
from contextlib import suppress
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.files import make_folder, write_atomically
from workbench.formats.labels import Labels
from workbench.home import state_folder
from workbench.project.exchange.codec import Codec

_KEPT_FOR = 365 * 24 * 3600  # s
# Forgetting costs only a question, so it never stops a command.
_FAULTS = OSError, RuntimeError, FileError, zlib.error


def recall(codec: Codec, project_base: Labels | None) -> Labels | None:
    """What a command last gave the file, unless the project has read or written the file since."""
    with suppress(*_FAULTS):
        mark, _, data = _place(codec.path).read_bytes().partition(b"\n")
        if mark == _mark(codec, project_base):
            return codec.decode_own(zlib.decompress(data))
    return None


def remember(codec: Codec, project_base: Labels | None, given: bytes) -> None:
    """`given` is our side alone: the command's source does not take in the file's changes."""
    with suppress(*_FAULTS):
        place = _place(codec.path)
        make_folder(place.parent)
        write_atomically(place, _mark(codec, project_base) + b"\n" + zlib.compress(given, 1))
        for other in place.parent.iterdir():
            if time.time() - other.stat().st_mtime > _KEPT_FOR:
                other.unlink()


def _place(path: Path) -> Path:
    name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()
    return state_folder() / "written" / name[:2] / name[2:32]


def _mark(codec: Codec, project_base: Labels | None) -> bytes:
    return hashlib.sha256(ascii((codec.format, project_base)).encode()).hexdigest().encode()
