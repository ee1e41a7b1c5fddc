"""Finding the label file that belongs to a recording."""

import contextlib
import functools
import re
from collections.abc import Iterable
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.clips import INDEX_NAME
from workbench.formats.files import name_key
from workbench.formats.guesses import NO_CHOICES, ImportChoices, collect_guesses
from workbench.formats.labels.reading import MEASUREMENTS, TABLE_SUFFIXES, read_labels, recordings_named
from workbench.formats.labels.siblings import settled_stamp
from workbench.formats.workbooks import WORKBOOK_SUFFIXES

LABEL_SUFFIXES = (
    *(".textgrid", ".eaf", ".wrd", ".lab", ".csv", ".tsv", ".txt", ".ctm", ".mlf", ".phn", ".rec"),
    *WORKBOOK_SUFFIXES,
)
"""Of all that can be read, in lower case, the likeliest to hold words first."""

_RAVEN = ".table.1.selections.txt"
_ENDINGS = (
    *LABEL_SUFFIXES,
    ".audacity.txt",
    ".labels.txt",
    "_labels.txt",
    "-labels.txt",
    " labels.txt",
    _RAVEN,
)
_OFTEN_OTHER_TEXT = (".txt", ".lab", *TABLE_SUFFIXES)
_NAME_RECORDINGS = (*TABLE_SUFFIXES, ".mlf", ".ctm", ".eaf")
_TWO_TIMES = re.compile(rb"""(^|[\r\n,;\t|])[ "]*\d[\d.,:]*"?[ ,;\t|]+"?\.?\d""")
_HEAD_BYTES = 2048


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
            elif dot + suffix.lower() in LABEL_SUFFIXES and not name.startswith((".", "~$", INDEX_NAME)):
                self._names[name_key(name)] = name
        self.tables = [
            folder / name
            for key, name in self._names.items()
            if key.endswith(_NAME_RECORDINGS)
            and (key.rpartition(".")[0] not in stems or key.endswith(".mlf"))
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


def find_labels(audio_path: Path | str, choices: ImportChoices = NO_CHOICES) -> Path | None:
    """The label file named like a recording, or else one in its folder that names it."""
    path = Path(audio_path)
    stamp = settled_stamp(path.parent)
    try:
        files = (_listing.__wrapped__ if stamp is None else _listing)(path.parent, stamp)
    except OSError:
        return None
    naming = (table for table in files.tables if recordings_named(table, choices).find(path))
    return files.beside(path.name) or next(naming, None)


# Opening a thousand files of a folder one by one should not list it a thousand times.
@functools.lru_cache(maxsize=4)
def _listing(folder: Path, _stamp: object) -> LabelFiles:
    return LabelFiles(folder, (item.name for item in folder.iterdir()))


def _has_times(path: Path) -> bool:
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        with collect_guesses(), contextlib.suppress(FileError):
            return bool(read_labels(path).tiers)
        return False
    try:
        if not path.is_file():
            return False
        with path.open("rb", buffering=0) as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return True  # reading it will report the cause
    if MEASUREMENTS.search(head.decode("latin-1")):
        return False
    return bool(_TWO_TIMES.search(head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")))
