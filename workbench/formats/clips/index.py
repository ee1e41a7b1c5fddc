"""The table, kept with exported clips, that ties each of them to its word, recording and times."""

import functools
import hashlib
import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from workbench.errors import FileError
from workbench.formats.audio.identity import stamp
from workbench.formats.files import name_key, read_limited, readable, regular_file
from workbench.formats.guesses import Guess, report
from workbench.formats.tables import likely_delimiters, read_rows, write_csv
from workbench.formats.text import LARGEST_TEXT, TextError, decode, quoted, reading_text

INDEX_NAME = "wordwarp-clips.csv"
MOST_SUBFOLDERS = 4
"""Between a clip and its index."""

_BEFORE_COLUMNS = ("clip", "word", "speaker", "take")
_AFTER_COLUMNS = (
    *("recording", "channel", "start", "end", "clip_start", "clip_end", "excluded"),
    *("checked", "recording_fingerprint", "clip_checksum"),
)
_OWN_HEADINGS = (*_BEFORE_COLUMNS, *_AFTER_COLUMNS)
_OF_LIST = "list "  # before a heading of the word list that the index has itself

Span = tuple[float, float]


@dataclass(frozen=True)
class ClipOrigin:
    """The word that a clip holds. Times are the recording's, and `clip_span` includes the padding."""

    word: str
    speaker: str
    take: int | None
    columns: tuple[tuple[str, str], ...]
    recording: Path
    fingerprint: str
    channel: int | None
    span: Span
    clip_span: Span
    excluded: tuple[Span, ...]
    checked: bool

    @property
    def span_in_clip(self) -> Span:
        start = self.span[0] - self.clip_span[0]
        length = self.span[1] - self.span[0] - sum(end - start for start, end in self.excluded)
        return round(max(start, 0.0), 6), round(start + length, 6)


@dataclass(frozen=True)
class IndexedClip:
    path: Path
    origin: ClipOrigin
    checksum: str

    def is_unchanged(self) -> bool:
        try:
            return checksum(self.path) == self.checksum
        except FileError:
            return False


def clips_in(folder: Path) -> Mapping[str, IndexedClip]:
    """The clips that the index of this folder, or of one above, lists in it; by the `name_key` of each."""
    folder = Path(os.path.normpath(folder.absolute()))
    listed: dict[str, IndexedClip] = {}
    for root in reversed([folder, *folder.parents[:MOST_SUBFOLDERS]]):
        try:
            if os.path.lexists(root / INDEX_NAME):
                listed |= _by_folder(root, stamp(root / INDEX_NAME)).get(readable(str(folder)), {})
        except FileError as error:
            report(Guess("", "", {}, f"{error.cause}; so it was not used", path=error.path))
    return listed


# Opening a thousand clips one by one should not read their index a thousand times.
@functools.lru_cache(maxsize=4)
def _by_folder(root: Path, _stamp: object) -> dict[str, dict[str, IndexedClip]]:
    folders: dict[str, dict[str, IndexedClip]] = {}
    for clip in read_index(root):
        folders.setdefault(readable(str(clip.path.parent)), {})[name_key(clip.path.name)] = clip
    return folders


def checksum(path: Path) -> str:
    regular_file(path)
    try:
        with path.open("rb") as file:
            # Without letters in front, a spreadsheet would take some for numbers.
            return "sha256:" + hashlib.file_digest(file, "sha256").hexdigest()[:16]
    except OSError as error:
        raise FileError(path, error) from error


def read_index(folder: Path) -> list[IndexedClip]:
    """The clips that a folder's index lists; none if it has no index. A spreadsheet may have saved it."""
    path = folder / INDEX_NAME
    if not os.path.lexists(path):
        return []
    with reading_text(path):
        text = decode(read_limited(path, LARGEST_TEXT))
        rows = read_rows(text, max(likely_delimiters(text), key=text.partition("\n")[0].count))
        line, headings = next(rows, (1, []))
        if missing := [heading for heading in _OWN_HEADINGS if heading not in headings]:
            raise TextError(f"is not an index of clips: it has no column {missing[0]!r}", line)
        blanks = dict.fromkeys(headings, "")
        return [
            _clip(folder, blanks | dict(zip(headings, cells, strict=False)), line) for line, cells in rows
        ]


def write_index(folder: Path, clips: Sequence[IndexedClip]) -> None:
    headings = list(dict.fromkeys(heading for clip in clips for heading, _ in clip.origin.columns))
    marked = [_OF_LIST + heading if heading in _OWN_HEADINGS else heading for heading in headings]
    rows = [_row(folder, clip, headings) for clip in clips]
    write_csv(folder / INDEX_NAME, [(*_BEFORE_COLUMNS, *marked, *_AFTER_COLUMNS), *rows])


def _row(folder: Path, clip: IndexedClip, headings: Sequence[str]) -> list[object]:
    origin, columns = clip.origin, dict(clip.origin.columns)
    try:
        recording = Path(os.path.relpath(origin.recording, folder))
    except ValueError:  # on another Windows drive
        recording = origin.recording
    return [
        *(clip.path.relative_to(folder).as_posix(), origin.word, origin.speaker, origin.take),
        *(columns.get(heading) for heading in headings),
        recording.as_posix(),
        None if origin.channel is None else origin.channel + 1,
        *(round(time, 6) for time in (*origin.span, *origin.clip_span)),
        " ".join(f"{start:.6f}-{end:.6f}" for start, end in origin.excluded),
        "yes" if origin.checked else "no",
        origin.fingerprint,
        clip.checksum,
    ]


def _clip(folder: Path, cells: Mapping[str, str], line: int) -> IndexedClip:
    name = PurePosixPath(cells["clip"].replace("\\", "/"))
    if name.is_absolute() or not name.parts or ".." in name.parts or ":" in cells["clip"]:
        raise TextError(f"{quoted(cells['clip'])} is not the name of a clip in this folder", line)
    start, end, first, last = (_time(cells[key], line) for key in ("start", "end", "clip_start", "clip_end"))
    cuts = [_time(text, line) for text in re.findall(r"[\d.]+", cells["excluded"])]
    origin = ClipOrigin(
        word=cells["word"],
        speaker=cells["speaker"],
        take=int(cells["take"]) if cells["take"].isdecimal() else None,
        columns=tuple(
            (plain if (plain := heading.removeprefix(_OF_LIST)) in _OWN_HEADINGS else heading, text)
            for heading, text in cells.items()
            if heading and text and heading not in _OWN_HEADINGS
        ),
        recording=Path(os.path.normpath(folder.absolute() / cells["recording"])),
        fingerprint=cells["recording_fingerprint"],
        channel=int(cells["channel"]) - 1 if cells["channel"].isdecimal() else None,
        span=(start, end),
        clip_span=(first, last),
        excluded=tuple(zip(cuts[::2], cuts[1::2], strict=False)),
        checked=cells["checked"] == "yes",
    )
    return IndexedClip(folder / name, origin, cells["clip_checksum"])


def _time(text: str, line: int) -> float:
    try:
        if math.isfinite(time := float(text.replace(",", "."))):
            return time
    except ValueError:
        pass
    raise TextError(f"{quoted(text)} is not a time", line)
