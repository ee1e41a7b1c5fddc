"""Finding the label file that belongs to a recording."""

import functools
import re
import time
from collections.abc import Iterable
from pathlib import Path

from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.files import name_key
from workbench.formats.labels.reading import recordings_named

# Endings after the recording's name, the likeliest to hold words first.
_ENDINGS = (
    *(".textgrid", ".wrd", ".lab", ".csv", ".tsv", ".txt", ".mlf", ".phn", ".rec"),
    *(".audacity.txt", ".labels.txt", "_labels.txt", "-labels.txt", " labels.txt"),
)
_OFTEN_OTHER_TEXT = (".txt", ".lab", ".csv", ".tsv")
_TABLES = (".csv", ".tsv", ".mlf")
_TWO_TIMES = re.compile(rb"""(^|[\r\n,;\t|])[ "]*\d[\d.,:]*"?[ ,;\t|]+"?\.?\d""")
_HEAD_BYTES = 2048
_CLOCK_STEP = 2  # s; the coarsest file systems cannot show a second change within it


class LabelFiles:
    """The label files among the `names` in a folder."""

    def __init__(self, folder: Path, names: Iterable[str]) -> None:
        self._folder = folder
        self._names: dict[str, str] = {}
        stems = set()
        for name in sorted(names):
            stem, dot, suffix = name.rpartition(".")
            if dot + suffix.lower() in AUDIO_SUFFIXES:
                stems.add(name_key(stem))
            elif dot + suffix.lower() in _ENDINGS and not name.startswith("."):
                self._names[name_key(name)] = name
        self.tables = [
            folder / name
            for key, name in self._names.items()
            if key.endswith(_TABLES) and (key[:-4] not in stems or key.endswith(".mlf"))
        ]
        """Those that may have the labels of many recordings."""

    def beside(self, recording: str) -> Path | None:
        """The file named like the recording, unless it is a transcript or note without times."""
        if not self._names:
            return None
        whole = name_key(recording)
        stem = whole.rpartition(".")[0] or whole
        for ending in _ENDINGS:
            if name := self._names.get(stem + ending) or self._names.get(whole + ending):
                path = self._folder / name
                if not ending.endswith(_OFTEN_OTHER_TEXT) or _has_times(path):
                    return path
        return None


def find_labels(audio_path: Path | str) -> Path | None:
    """The label file named like a recording, or else a CSV or MLF in its folder that names it."""
    path = Path(audio_path)
    try:
        changed = path.parent.stat().st_mtime
        listing = _listing if time.time() - changed > _CLOCK_STEP else _listing.__wrapped__
        files = listing(path.parent, path.parent.absolute(), changed)
    except OSError:
        return None
    return files.beside(path.name) or next((t for t in files.tables if recordings_named(t).find(path)), None)


# Opening a thousand files of a folder one by one should not list it a thousand times.
@functools.lru_cache(maxsize=4)
def _listing(folder: Path, _absolute: Path, _changed: float) -> LabelFiles:
    return LabelFiles(folder, (item.name for item in folder.iterdir()))


def _has_times(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb", buffering=0) as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return True  # reading it will report the cause
    return bool(_TWO_TIMES.search(head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")))
