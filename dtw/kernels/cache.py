"""Keeping compiled kernels on disk, without running a stale one or failing for the cache's sake."""
# mypy: allow-untyped-calls

import hashlib
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

# A full disk, a file that a crash cut short, or one that names a class of an older version.
_DISK_FAULTS = OSError, EOFError, pickle.UnpicklingError, ImportError, AttributeError


class KernelCache(FunctionCache):
    """numba watches only a kernel's own file, though helpers and constants from others are compiled in."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = IndexDataCacheFile(self.cache_path, self._impl.filename_base, _package_digest())

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(*_DISK_FAULTS):
            return super().load_overload(sig, target_context)
        with suppress(OSError):
            self.flush()
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(*_DISK_FAULTS):
            super().save_overload(sig, data)


@cache
def _package_digest() -> bytes:
    return hashlib.sha256(b"".join(_sources(files("dtw")))).digest()


def _sources(folder: Traversable) -> Iterator[bytes]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir():
            yield from _sources(entry)
        elif entry.name.endswith(".py") and entry.is_file():
            yield entry.read_bytes()
