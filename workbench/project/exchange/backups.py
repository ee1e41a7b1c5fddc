"""Copies of what a write replaces, in a folder beside the file."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.files import make_folder, write_atomically

FOLDER = "WordWarp backups"


def keep_copy(path: Path, data: bytes, remark: str = "") -> Path:
    """Keep `data` under the file's name and the present time. No backup ever replaces another."""
    folder = path.parent / FOLDER
    make_folder(folder)
    stem = " ".join(filter(None, (path.stem[:50], time.strftime("%Y-%m-%d %H.%M.%S"), remark)))
    names = (f"{stem}{f' ({number})' if number > 1 else ''}{path.suffix}" for number in count(1))
    backup = next(folder / name for name in names if not (folder / name).exists())
    write_atomically(backup, data)
    return backup


@contextmanager
def back_up(path: Path, old: bytes | None) -> Iterator[Path | None]:
    """Around replacing a file that has `old`. The backup comes first, and goes again if the write fails."""
    backup = keep_copy(path, old) if old and old.strip() else None
    try:
        yield backup
    except FileError:
        if backup is not None:
            with suppress(OSError):
                backup.unlink()
                backup.parent.rmdir()
        raise
