"""The temporary files of atomic writes, and removing those that a killed program left behind."""

import contextlib
import os
import re
import secrets
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

_NAME = re.compile(r"\.wordwarp-[0-9a-f]{12}\.tmp")
_BETWEEN_SEARCHES = 5.0  # s; a thousand files written to one folder should not list it a thousand times
_SURELY_ABANDONED = 24 * 3600.0  # s; for file systems without locks

_searched: dict[Path, float] = {}
_in_use: set[str] = set()


@contextlib.contextmanager
def temporary_file(folder: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """A new hidden file, marked as in use until the block ends, and then removed unless it was renamed."""
    if time.monotonic() - _searched.get(folder, -_BETWEEN_SEARCHES) >= _BETWEEN_SEARCHES:
        remove_leftovers(folder)
    with contextlib.ExitStack() as stack:
        while True:
            path = folder / f".wordwarp-{secrets.token_hex(6)}.tmp"
            _in_use.add(path.name)
            stack.callback(_in_use.discard, path.name)
            stack.callback(_remove, path)
            file = stack.enter_context(path.open("xb"))
            if sys.platform != "win32":
                import fcntl

                # Through a second descriptor, so that the lock outlasts the closing of the file.
                descriptor = os.dup(file.fileno())
                stack.callback(os.close, descriptor)
                with contextlib.suppress(OSError):
                    fcntl.flock(descriptor, fcntl.LOCK_EX)
            # Another program may have taken it for a leftover just before it was locked.
            if path.exists():
                break
        yield path, file


def remove_leftovers(folder: Path) -> None:
    """Remove the temporary files that no running program is writing."""
    _searched[folder] = time.monotonic()
    with contextlib.suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            ours = _NAME.fullmatch(entry.name) and entry.is_file(follow_symlinks=False)
            if ours and entry.name not in _in_use:
                with contextlib.suppress(OSError):
                    _remove_unless_locked(Path(entry.path))


def _remove_unless_locked(path: Path) -> None:
    if sys.platform == "win32":
        path.unlink()  # refused while the file is open
    else:
        import fcntl

        with path.open("rb") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except OSError as error:
                if (
                    isinstance(error, BlockingIOError)
                    or time.time() - path.stat().st_mtime < _SURELY_ABANDONED
                ):
                    return
            path.unlink()


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()
