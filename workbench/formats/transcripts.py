"""What is said in a recording, without times: from a list, a text file beside it, or its own name."""

import re
from collections.abc import Sequence
from pathlib import Path

from workbench.formats.files import name_key, read_limited, readable
from workbench.formats.text import TextError, content_lines, decode, quoted, reading_text

_LARGEST_FILE = 20_000_000
_SUFFIXES = (".txt", ".lab")
_TIMED_LINE = re.compile(r"^\s*\d+[.,]\d+\s+\d+[.,]\d+\b|^\s*\d+\s+\d{4,}\s+\D", re.MULTILINE)


def read_transcripts(path: Path, recordings: Sequence[Path], encoding: str | None = None) -> dict[Path, str]:
    """The transcripts that a list has for these recordings.

    A line is a recording's name, with or without folders and suffix, and then its words. A tab after the
    name lets it have spaces.
    """
    named: dict[str, list[Path]] = {}
    for recording in recordings:
        for name in {name_key(recording.name), name_key(recording.stem)}:
            named.setdefault(name, []).append(recording)
    found: dict[Path, str] = {}
    with reading_text(path):
        for number, line in content_lines(decode(read_limited(path, _LARGEST_FILE), encoding)):
            name, *words = line.split("\t" if "\t" in line else None, 1)
            *folders, last = (name_key(part) for part in re.split(r"[/\\]", name.strip()))
            meant = named.get(last, [])
            if len(meant) > 1 and folders:
                meant = [recording for recording in meant if name_key(recording.parent.name) == folders[-1]]
            if len(meant) > 1:
                raise TextError(f"{quoted(name)} fits {len(meant)} recordings; give its folder too", number)
            if meant and meant[0] in found:
                raise TextError(f"{quoted(name)} has a transcript already", number)
            if meant and words:
                found[meant[0]] = " ".join(words[0].split())
        if not found:
            raise TextError(
                "names none of the recordings; each line needs a recording's name, then its words"
            )
    return found


def transcript_beside(recording: Path, encoding: str | None = None) -> str:
    """The words of a text file named like the recording; "" if there is none, or it is a label file."""
    for path in filter(Path.is_file, map(recording.with_suffix, _SUFFIXES)):
        with reading_text(path):
            text = decode(read_limited(path, _LARGEST_FILE), encoding)
        if not _TIMED_LINE.search(text):
            return " ".join(text.split())
    return ""


def transcript_in_name(recording: Path) -> str:
    """Two or more words joined by hyphens, up to the first dot, as in "one-five-two.anna.wav"; or ""."""
    name = readable(recording.name).partition(".")[0]
    return name.replace("-", " ") if re.fullmatch(r"[^\s_-]+(-[^\s_-]+)+", name) else ""
