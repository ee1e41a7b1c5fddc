"""Finding out which column of a table of labels is which."""

import contextlib
import itertools
import re
import unicodedata
from dataclasses import dataclass, field

from workbench.formats.labels.times import is_time
from workbench.formats.tables import Row, likely_delimiters, read_rows
from workbench.formats.text import TextError, is_comment

_TITLE_ROWS = 50
_HEAD_CHARACTERS = 16384

# The likeliest heading first. Accents, case, units and words like "time" are dropped before the look-up.
_HEADINGS = {
    "start": "start begin beginning onset tmin xmin t1 from beg beginn anfang startzeit von debut"
    " inicio 开始",
    "end": "end stop offset tmax xmax t2 to finish ende endzeit bis fin 结束",
    "duration": "duration dur length dauer duree duracion",
    "label": "label word text annotation transcription transcript token phone phoneme wort mot palabra"
    " etiquette etiqueta labels words name 标签 词",
    "tier": "tier tiername layer track",
    "file": "file filename audiofile soundfile wavfile recording path filepath audiopath audio wav datei"
    " fichier archivo 文件",
}
_ROLES = {word: (role, rank) for role, words in _HEADINGS.items() for rank, word in enumerate(words.split())}
_UNITS = {
    "ms": {"ms", "msec", "millis", "millisecond", "milliseconds"},
    "samples": {"sample", "samples"},
    "s": {"s", "sec", "secs", "second", "seconds"},
}
_FILLERS = {"time", "in", "t"}.union(*_UNITS.values())
_OTHER_UNITS = {"min", "mins", "minute", "minutes", "h", "hours", "frame", "frames", "us", "μs", "ns", "hz"}
_FILE_NAME = re.compile(r".+\.(wav|flac|mp3|m4a|ogg|opus|aiff?|sph)", re.IGNORECASE)


@dataclass(frozen=True)
class Columns:
    """The index of each role's column and the unit of each time; `line` is the header's, or 0."""

    delimiter: str
    line: int
    width: int
    index: dict[str, int]
    units: dict[str, str] = field(default_factory=dict)


def by_header(text: str) -> Columns | None:
    for delimiter in likely_delimiters(text):
        for line, cells in _first_rows(text, delimiter):
            index: dict[str, int] = {}
            units: dict[str, str] = {}
            known = [(found, column) for column, cell in enumerate(cells) if (found := _heading(cell))]
            for (role, _, unit), column in sorted(known, reverse=True):
                index[role], units[role] = column, unit
            if "start" in index and ("end" in index or "duration" in index):
                return Columns(delimiter, line, len(cells), index, units)
    return None


def by_content(text: str) -> Columns | None:
    """For a table without a header: two times side by side, and perhaps a label and a file name."""
    for delimiter in likely_delimiters(text):
        rows = [cells for _, cells in _first_rows(text, delimiter) if not is_comment(cells[0])]
        if not rows:
            continue
        width = max(max(i for i, cell in enumerate(cells) if cell) for cells in rows) + 1
        columns = [[cells[i] if i < len(cells) else "" for cells in rows] for i in range(width)]
        times = [
            i
            for i in range(width)
            if is_time(columns[i][0]) and 2 * sum(map(is_time, columns[i])) >= len(rows)
        ]
        files = [i for i in range(width) if all(map(_FILE_NAME.fullmatch, columns[i]))]
        texts = [i for i in range(width) if i not in times + files and any(columns[i])]
        if len(times) == 3 and not texts and all(map(str.isdecimal, columns[times[2]])):
            texts = [times.pop()]  # the words are digits
        if len(times) == 2 and len(texts) <= 1:
            roles = {"start": times[:1], "end": times[1:], "label": texts, "file": files}
            return Columns(delimiter, 0, width, {role: found[0] for role, found in roles.items() if found})
    return None


def _first_rows(text: str, delimiter: str) -> list[Row]:
    rows: list[Row] = []
    # A wrong delimiter, or the cut, can leave a quote open.
    with contextlib.suppress(TextError):
        rows.extend(itertools.islice(read_rows(text[:_HEAD_CHARACTERS], delimiter), _TITLE_ROWS))
    return rows


def _heading(cell: str) -> tuple[str, int, str] | None:
    """The role, rank and unit of a heading such as "Begin Time (ms)" or "startSample"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:80])
    plain = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    # ELAN and others spell out the layout of a time, as in "Begin Time - ss.msec".
    words = re.findall(r"[^\W_]+", re.sub(r"(hh?:)?(mm:)?ss\.\w+|hh?:mm:ss", " ", plain.casefold()))
    core = [word for word in words if word not in _FILLERS | _OTHER_UNITS]
    name = "".join(core).removesuffix("time")
    if name not in _ROLES and len(core) == 2 and core[0] in ("word", "label", "segment"):
        name = core[1]
    if name not in _ROLES:
        return None
    role, rank = _ROLES[name]
    if other := _OTHER_UNITS.intersection(words):
        return role, len(_ROLES), min(other)
    return role, rank, next((unit for unit, names in _UNITS.items() if names.intersection(words)), "s")
