"""Reading a label file of any format, told by its content and then by its suffix."""

import contextlib
import dataclasses
import functools
import os
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES, open_audio
from workbench.formats.files import read_limited, readable
from workbench.formats.labels import audacity, columns, htk, spreadsheet, textgrid_reader, timit
from workbench.formats.labels.matching import NameIndex
from workbench.formats.labels.model import Labels, spanning
from workbench.formats.text import LARGEST_TEXT, TextError, blaming, decode

_TIMIT_TIERS = {".wrd": "words", ".phn": "phones"}
_NO_COLUMNS = "has no header row that names the columns start and end (and label)"


def read_labels(
    path: Path | str,
    *,
    rate: int | None = None,
    recording: Path | str | None = None,
    encoding: str | None = None,
) -> Labels:
    """Read a TextGrid, Audacity, HTK, TIMIT or CSV file.

    `rate` is for times in samples; without it, the recording beside the file gives it.
    `recording` picks the rows of one file from a CSV or MLF of many; without it each file is a tier.
    """
    path = Path(path)
    if rate is None and path.suffix.lower() in _TIMIT_TIERS:
        rate = rate_beside(path)
    with blaming(path):
        files, index = _read(path, read_limited(path, LARGEST_TEXT), rate, encoding)
    if len(files) <= 1:
        return next(iter(files.values()), Labels())
    if recording is None:
        return spanning(
            dataclasses.replace(tier, name=file if len(labels.tiers) == 1 else f"{file}: {tier.name}")
            for file, labels in files.items()
            for tier in labels.tiers
        )
    if (name := index.find(recording)) is None:
        raise FileError(path, f"has no labels for {readable(Path(recording).name)}")
    return files[name]


def rate_beside(path: Path) -> int | None:
    """The rate of the recording that has the same name as a label file, if there is one."""
    base = str(path.parent / path.stem)
    for suffix in sorted(AUDIO_SUFFIXES, key=lambda suffix: (suffix != ".wav", suffix)):
        for name in (base + suffix, base + suffix.upper()):
            if os.access(name, os.R_OK):
                with contextlib.suppress(FileError):
                    return open_audio(name).rate
    return None


# A table of a whole corpus is asked for once for each recording.
@functools.lru_cache(maxsize=2)
def _read(
    path: Path, data: bytes, rate: int | None, encoding: str | None
) -> tuple[dict[str, Labels], NameIndex]:
    files = _parse(path, data, rate, encoding)
    return files, NameIndex(files)


def _parse(path: Path, data: bytes, rate: int | None, encoding: str | None) -> dict[str, Labels]:
    suffix = path.suffix.lower()
    if data.startswith(textgrid_reader.BINARY_MARK):
        return {"": textgrid_reader.read_binary(data)}
    text = decode(data, encoding, assume_western=b"ooTextFile" in data[:100])
    if textgrid_reader.TEXT_MARK.match(text):
        return {"": textgrid_reader.read_text(text)}
    if suffix == ".textgrid":
        raise TextError("is not a TextGrid" if text.strip() else "the file is empty")
    if suffix == ".mlf" or text.lstrip().startswith(htk.MLF_MARK):
        return htk.read_mlf(text)
    if suffix in _TIMIT_TIERS:
        return {"": timit.read(text, _TIMIT_TIERS[suffix], rate or timit.RATE)}
    if suffix in (".lab", ".rec"):
        return {"": htk.read_lab(text)}
    if layout := columns.by_header(text):
        if rate is None and "samples" in layout.units.values():
            rate = rate_beside(path)
        return spreadsheet.read(text, layout, rate)
    layout = columns.by_content(text)
    if suffix not in (".csv", ".tsv") or "\n\\\t" in text:
        try:
            return {"": audacity.read(text)}
        except TextError:
            # A spreadsheet may have added quotes, or saved the rows with commas.
            if layout is None or (
                layout.delimiter == "\t" and layout.index["start"] == 0 and '"' not in text
            ):
                raise
    if layout is None:
        raise TextError(_NO_COLUMNS if text.strip() else "the file is empty")
    return spreadsheet.read(text, layout, rate)


def recordings_named(path: Path) -> NameIndex:
    """The recordings for which a CSV or MLF has labels; none if it is some other file."""
    try:
        return _names_in(read_limited(path, LARGEST_TEXT))
    except (FileError, TextError):
        return NameIndex(())


@functools.lru_cache(maxsize=2)
def _names_in(data: bytes) -> NameIndex:
    text = decode(data, assume_western=True)
    if text.lstrip().startswith(htk.MLF_MARK):
        return NameIndex(htk.read_mlf(text))
    layout = columns.by_header(text) or columns.by_content(text)
    return NameIndex(spreadsheet.recordings(text, layout) if layout and "file" in layout.index else ())
