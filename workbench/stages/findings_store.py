"""Keeps what the detector found on disk, so that a large folder is not read again when it is reopened."""

import hashlib
import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path

import dsp.endpoints
from workbench import __version__
from workbench.home import state_folder
from workbench.project.model import Content, Recording
from workbench.project.redetection import Findings
from workbench.recipe.endpoints import EndpointOptions

FILE_NAME = "found-words.sqlite"
_MOST_RECORDINGS = 200_000
_AT_ONCE = 500  # keys in one query
_PATIENCE = 2.0  # seconds to wait for another WordWarp that is writing


class FindingsStore:
    """For one set of options. It only ever saves time: where the disk fails it, it holds nothing."""

    def __init__(self, options: EndpointOptions) -> None:
        self._options, self._path = options, state_folder() / FILE_NAME
        self._method = _detector_digest() + repr(options).encode()

    def key(self, recording: Recording) -> bytes | None:
        """Of all that the findings depend on; None without a file. Take it before the file is read."""
        try:
            file = recording.path.stat()
        except (OSError, ValueError):
            return None
        source = str(recording.path.absolute()), file.st_size, file.st_mtime_ns, file.st_ctime_ns
        # These decide whether a file is taken for one word.
        hints = recording.content.name, recording.take is None, [bool(w.label) for w in recording.words[:1]]
        inputs = ascii((source, recording.channel, recording.raw, hints))
        return hashlib.sha256(self._method + inputs.encode()).digest()[:20]

    def read(self, keys: Sequence[bytes | None]) -> dict[bytes, Findings]:
        found: dict[bytes, Findings] = {}
        with self._tolerating_faults():
            if self._path.exists():
                with closing(sqlite3.connect(self._path, timeout=_PATIENCE)) as database:
                    for first in range(0, len(keys), _AT_ONCE):
                        some = keys[first : first + _AT_ONCE]
                        query = f"SELECT key, value FROM found WHERE key IN ({','.join('?' * len(some))})"
                        found |= {key: self._decoded(value) for key, value in database.execute(query, some)}
        return found

    def write(self, entries: Iterable[tuple[bytes, Findings]]) -> None:
        rows = [(key, json.dumps([f.spans, f.content.name, f.duration, f.fingerprint])) for key, f in entries]
        with self._tolerating_faults():
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self._path, timeout=_PATIENCE)) as database, database:
                database.execute("CREATE TABLE IF NOT EXISTS found (key BLOB UNIQUE, value TEXT)")
                database.executemany("INSERT OR REPLACE INTO found VALUES (?, ?)", rows)
                oldest = "DELETE FROM found WHERE rowid <= (SELECT max(rowid) FROM found) - ?"
                database.execute(oldest, (_MOST_RECORDINGS,))

    def _decoded(self, value: str) -> Findings:
        spans, content, duration, fingerprint = json.loads(value)
        return Findings(tuple(map(tuple, spans)), Content[content], duration, fingerprint, self._options)

    @contextmanager
    def _tolerating_faults(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.OperationalError):  # a full disk, a lock, or no permission
            pass
        except (sqlite3.Error, ValueError, KeyError, TypeError):  # damaged: the next write begins a new one
            with suppress(OSError):
                self._path.unlink()


@cache
def _detector_digest() -> bytes:
    """Of its code and weights, so that no finding outlives a change to them."""
    folder = Path(dsp.endpoints.__file__).parent
    files = sorted(path for path in folder.rglob("*") if path.suffix in (".py", ".npz"))
    return hashlib.sha256(b"".join([__version__.encode(), *(path.read_bytes() for path in files)])).digest()
