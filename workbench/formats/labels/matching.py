"""Matching the file names inside a table or MLF to recordings."""

import itertools
import operator
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.files import name_key, readable

_SUFFIXES = AUDIO_SUFFIXES | {".lab", ".rec", ".textgrid", ".mfc", ".*"}
_ELSEWHERE = re.compile(r"[/\\~]|[A-Za-z]:|\.\.")


class NameIndex:
    """Finds a recording among names that may have folders, another suffix or another letter case."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_stem: defaultdict[str, list[tuple[list[str], str]]] = defaultdict(list)
        for name in names:
            if parts := _parts(name):
                self._by_stem[parts[0]].append((parts, name))

    def __bool__(self) -> bool:
        return bool(self._by_stem)

    def find(self, recording: Path | str) -> str | None:
        """The name that shares the most folders with `recording`, if just one does."""
        wanted = _parts(readable(str(Path(recording).absolute())))
        scored = []
        for parts, name in self._by_stem.get(wanted[0], ()):
            shared = sum(itertools.takewhile(bool, map(operator.eq, parts, wanted)))
            # A full path from another computer can agree only at its end.
            if shared == len(parts) or _ELSEWHERE.match(name):
                same_suffix = name_key(name).endswith(Path(recording).suffix.lower())
                scored.append(((shared, same_suffix), name))
        scored.sort(reverse=True)
        return scored[0][1] if scored and (len(scored) == 1 or scored[0][0] > scored[1][0]) else None


def _parts(name: str) -> list[str]:
    """The stem, then the folders from the innermost outwards."""
    key = name_key(name)
    stem, dot, suffix = key.rpartition(".")
    parts = re.split(r"[/\\]", stem if dot + suffix in _SUFFIXES else key)
    return [part for part in reversed(parts) if part not in ("", ".", "*")]
