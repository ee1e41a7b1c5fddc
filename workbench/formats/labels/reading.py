"""Reading a label file of any format, told by its content and then by its suffix."""

import dataclasses
import functools
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.files import name_key, read_limited, readable
from workbench.formats.guesses import NO_CHOICES, NONE, Guess, ImportChoices, collect_guesses, report
from workbench.formats.labels import wav_cues
from workbench.formats.labels.elan import document as elan_document
from workbench.formats.labels.elan import reader as elan
from workbench.formats.labels.matching import NameIndex
from workbench.formats.labels.model import Labels, Tier, spanning
from workbench.formats.labels.plain import audacity, ctm, htk, timit
from workbench.formats.labels.siblings import audio_facts, recording_beside, settled_stamp
from workbench.formats.labels.tabular import reader as tabular
from workbench.formats.labels.tabular.columns import ROLES, Columns, find_columns
from workbench.formats.labels.tabular.content import holds_times
from workbench.formats.labels.textgrid import reader as textgrid
from workbench.formats.labels.textgrid.spelling import shown
from workbench.formats.labels.units import Hints
from workbench.formats.tables import table_text
from workbench.formats.text import LARGEST_TEXT, TextError, quoted, reading_text
from workbench.formats.workbooks import WORKBOOK_SUFFIXES

MOST_LABELS = 1_000_000
TABLE_SUFFIXES = (".csv", ".tsv", *WORKBOOK_SUFFIXES)
MEASUREMENTS = re.compile(r"f0\W+f1\W+f2\W+f3")
"""In the header of a table that has times, but is a result and not the labels of its recordings."""

_TIMIT_TIERS = {".wrd": "words", ".phn": "phones"}
_TOO_MANY = f"has more than the limit of {MOST_LABELS:,} labels"
_NO_COLUMNS = "has no header row that names the columns start and end (and label), nor two columns of times"
_OTHER_FORMATS = {
    r"\s*(WEBVTT|\d+\n\d+:\d\d:\d\d[,.]\d+ *-->)": "holds subtitles; import them in ELAN and save an .eaf",
    r"\s*(\{\s*\"|\[\s*[{\[])": "is JSON; have its program write a CSV table or a TextGrid",
    r"\s*<[?!A-Za-z]": "is XML, but not ELAN's; have its program export a TextGrid or an .eaf",
    r"LHD: Partitur": "is a BAS Partitur file; have its program write a TextGrid",
}


class _Parsed(NamedTuple):
    files: dict[str, Labels]
    """The labels of each recording that the file names, or all of them under ""."""
    names: NameIndex
    guesses: list[Guess]
    doubts: set[str]


def read_labels(
    path: Path | str,
    *,
    rate: int | None = None,
    recording: Path | str | None = None,
    encoding: str | None = None,
    choices: ImportChoices = NO_CHOICES,
) -> Labels:
    """Read a TextGrid, ELAN, Audacity, HTK, TIMIT or CTM file, a table, or the cues of a WAV file.

    Text comes composed, and Praat's trigraphs as their letters. Guesses are reported (`formats.guesses`).
    `rate` is for times in samples; without it, the recording beside the file gives it.
    `recording` picks the rows of one file from a table of many; without it each file is a tier.
    """
    path = Path(path)
    choices = choices.with_choice("encoding", encoding) if encoding else choices
    if path.suffix.lower() in AUDIO_SUFFIXES:
        with reading_text(path):
            return _respelled(wav_cues.read(path, choices.encoding), _composed)
    return parse_labels(path, _contents(path), rate=rate, recording=recording, choices=choices)


def parse_labels(
    path: Path,
    data: bytes,
    *,
    rate: int | None = None,
    recording: Path | str | None = None,
    choices: ImportChoices = NO_CHOICES,
) -> Labels:
    """As `read_labels`, for a file's bytes."""
    audio = Path(recording) if recording and Path(recording).is_file() else None
    if rate is None and path.suffix.lower() not in (".textgrid", ".eaf"):
        rate = audio_facts(audio or recording_beside(path))[0]
    with reading_text(path):
        hints = Hints(choices, rate)
        parsed = _parsed(path, data, hints)
        # The duration is no part of the first try, since a table of many recordings is parsed only once.
        if "time_unit" in parsed.doubts and len(parsed.files) == 1:
            hints = Hints(choices, rate, audio_facts(audio or recording_beside(path))[1])
            parsed = _parsed(path, data, hints)
        if recording is None or not parsed.names:
            report(*parsed.guesses)
            return _joined(parsed.files)
        if (name := parsed.names.find(recording)) is not None:
            report(*parsed.guesses)
            return parsed.files[name]
        if name_key(path.stem) == name_key(Path(recording).stem):
            return _own_labels(path, data, hints, parsed, Path(recording))
        report(*parsed.guesses)
        raise TextError(f"has no labels for {readable(Path(recording).name)}")


def _own_labels(path: Path, data: bytes, hints: Hints, parsed: _Parsed, recording: Path) -> Labels:
    """A file that is named like the recording, but names others inside: stimuli, or a former name."""
    if "file_column" in parsed.doubts:
        choices = hints.choices.with_choice("file_column", NONE)
        parsed = _parsed(path, data, dataclasses.replace(hints, choices=choices))
    report(*parsed.guesses)
    if len(parsed.files) > 1:
        raise TextError(f"has no labels for {readable(recording.name)}")
    if name := next(iter(parsed.files)):
        report(
            Guess("", "", {}, f"names the recording {quoted(name)}, but was used for the one of its own name")
        )
    return parsed.files[name]


def _joined(files: dict[str, Labels]) -> Labels:
    if len(files) <= 1:
        return next(iter(files.values()), Labels())
    return spanning(
        dataclasses.replace(tier, name=file if len(labels.tiers) == 1 else f"{file}: {tier.name}")
        for file, labels in files.items()
        for tier in labels.tiers
    )


# A table of a whole corpus is asked for once for each recording, so both its bytes and its labels are kept.
def _contents(path: Path) -> bytes:
    stamp = settled_stamp(path)
    return read_limited(path, LARGEST_TEXT) if stamp is None else _kept_contents(path, stamp)


@functools.lru_cache(maxsize=2)
def _kept_contents(path: Path, _stamp: object) -> bytes:
    return read_limited(path, LARGEST_TEXT)


@functools.lru_cache(maxsize=2)
def _parsed(path: Path, data: bytes, hints: Hints) -> _Parsed:
    try:
        with collect_guesses() as guesses:
            files = _parse(path.suffix.lower(), data, hints)
    except TextError:
        report(*guesses)  # another choice may be the way out
        raise
    if sum(len(tier.intervals) for labels in files.values() for tier in labels.tiers) > MOST_LABELS:
        raise TextError(_TOO_MANY)
    return _Parsed(files, NameIndex(files), guesses, {guess.key for guess in guesses if not guess.sure})


def _parse(suffix: str, data: bytes, hints: Hints) -> dict[str, Labels]:
    if data.startswith(textgrid.BINARY_MARK):
        return {"": _respelled(textgrid.read_binary(data), shown)}
    text = table_text(data, hints.choices)
    if textgrid.TEXT_MARK.match(text):
        return {"": _respelled(textgrid.read_text(text), shown)}
    if elan_document.MARK.match(text):
        return {"": elan.read(text)}
    if suffix in (".textgrid", ".eaf"):
        kind = "a TextGrid" if suffix == ".textgrid" else "an ELAN file"
        raise TextError(f"is not {kind}" if text.strip() else "the file is empty")
    if text.count("\n") - text.count("\n\n") > MOST_LABELS + 1:
        raise TextError(_TOO_MANY)
    return _parse_rows(suffix, _composed(text), hints)


def _parse_rows(suffix: str, text: str, hints: Hints) -> dict[str, Labels]:
    if suffix == ".mlf" or text.lstrip().startswith(htk.MLF_MARK):
        return htk.read_mlf(text, hints)
    if suffix in _TIMIT_TIERS:
        return {"": timit.read(text, _TIMIT_TIERS[suffix], hints.rate)}
    if suffix in (".lab", ".rec"):
        return {"": htk.read_lab(text, hints)}
    if suffix == ".ctm" or (suffix not in TABLE_SUFFIXES and ctm.MARK.match(text)):
        return ctm.read(text)
    for mark, advice in _OTHER_FORMATS.items():
        if re.match(mark, text):
            raise TextError(advice)
    columns = find_columns(text, hints.choices)
    if (suffix not in TABLE_SUFFIXES or "\n\\\t" in text) and _from_audacity(text, columns, hints.choices):
        return {"": audacity.read(text, hints)}
    if columns is None:
        raise TextError(_NO_COLUMNS if text.strip() else "the file is empty")
    return tabular.read(text, columns, hints)


def _from_audacity(text: str, columns: Columns | None, choices: ImportChoices) -> bool:
    """Whether all that follows two times is the label, with its quotes and spaces."""
    if columns is None:
        return True
    if any(getattr(choices, f"{role}_column") for role in ROLES) or re.search('^"', text, re.MULTILINE):
        return False
    if (columns.index["start"], columns.index.get("end")) != (0, 1):
        return False
    if columns.delimiter == " ":
        return not columns.unit("start") and (len(columns.cells) <= 3 or not holds_times(columns.cells[2]))
    return columns.delimiter == "\t" and not columns.line and len(columns.cells) <= 3


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _respelled(labels: Labels, spell: Callable[[str], str]) -> Labels:
    def respelled(tier: Tier) -> Tier:
        items = (
            item if (label := spell(item.label)) == item.label else dataclasses.replace(item, label=label)
            for item in tier.intervals
        )
        return dataclasses.replace(tier, name=spell(tier.name), intervals=tuple(items))

    return dataclasses.replace(labels, tiers=tuple(map(respelled, labels.tiers)))


def recordings_named(path: Path, choices: ImportChoices = NO_CHOICES) -> NameIndex:
    """The recordings for which a table, MLF, CTM or ELAN file has labels; none if it is some other file."""
    try:
        with collect_guesses():  # they are made again if the file is used
            return _names_in(path.suffix.lower(), _contents(path), choices)
    except (FileError, TextError):
        return NameIndex(())


@functools.lru_cache(maxsize=32)
def _names_in(suffix: str, data: bytes, choices: ImportChoices) -> NameIndex:
    text = table_text(data, choices)
    if suffix == ".eaf":
        return NameIndex(elan_document.Document(text).media)
    if text.count("\n") > 2 * MOST_LABELS:
        return NameIndex(())
    if suffix == ".ctm":
        return NameIndex(ctm.read(text))
    if text.lstrip().startswith(htk.MLF_MARK):
        return NameIndex(htk.read_mlf(text, Hints(choices.with_choice("time_unit", "100ns"))))
    columns = find_columns(text, choices)
    if columns is None or "file" not in columns.index or MEASUREMENTS.search(",".join(columns.headings)):
        return NameIndex(())
    return NameIndex(tabular.recordings(text, columns))
