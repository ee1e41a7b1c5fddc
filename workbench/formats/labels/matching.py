"""Matching the file names inside a table or MLF to recordings."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.files import name_key, readable

_SUFFIXES = AUDIO_SUFFIXES | {".lab", ".rec", ".textgrid", ".mfc", ".*"}
_DEEPEST = 12
_ELSEWHERE = re.compile(r"[/\\~]|[A-Za-z]:|\.\.")


class NameIndex:
    """Finds a recording among names that may have folders, another suffix or another letter case."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_ending: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
        for name in names:
            parts = _parts(name)
            # A full path from another computer can agree only at its end.
            for length in range(1 if _ELSEWHERE.match(name) else max(len(parts), 1), len(parts) + 1):
                self._by_ending[parts[:length]].append(name)

    def __bool__(self) -> bool:
        return bool(self._by_ending)

    @property
    def stems(self) -> set[str]:
        """Of the names, as `name_key` gives them."""
        return {parts[0] for parts in self._by_ending}

    def find(self, recording: Path | str) -> str | None:
        """The name that shares the most folders with `recording`, if just one does."""
        wanted = _parts(readable(str(Path(recording).absolute())))
        for length in range(len(wanted), 0, -1):
            if names := self._by_ending.get(wanted[:length]):
                alike = [name for name in names if name.lower().endswith(Path(recording).suffix.lower())]
                return (alike or names)[0] if len(alike or names) == 1 else None
        return None


def _parts(name: str) -> tuple[str, ...]:
    """The stem, then the folders from the innermost outwards."""
    key = name_key(name)
    stem, dot, suffix = key.rpartition(".")
    parts = re.split(r"[/\\]", stem if dot + suffix in _SUFFIXES else key)
    return tuple(part for part in reversed(parts[-_DEEPEST:]) if part not in ("", ".", "*"))
