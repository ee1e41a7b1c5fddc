"""Writing labels in the format that is asked for, or that the suffix implies."""

import contextlib
import dataclasses
import math
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.files import read_limited, readable, write_atomically
from workbench.formats.guesses import collect_guesses
from workbench.formats.labels.elan import writer as elan
from workbench.formats.labels.model import Labels, Tier
from workbench.formats.labels.plain import audacity, ctm, htk, timit
from workbench.formats.labels.siblings import audio_facts, recording_beside
from workbench.formats.labels.tabular import writer as tabular
from workbench.formats.labels.textgrid import reader as textgrid_reader
from workbench.formats.labels.textgrid import writer as textgrid
from workbench.formats.labels.textgrid.spelling import respelled
from workbench.formats.labels.words import phone_tier, word_tier
from workbench.formats.text import LARGEST_TEXT, TextError, decode, reading_text


@dataclass(frozen=True)
class LabelFormat:
    """`suffixes[0]` is the usual one. A format without `all_tiers` gets only the word tier."""

    label: str
    suffixes: tuple[str, ...]
    all_tiers: bool


LABEL_FORMATS: dict[str, LabelFormat] = {
    "textgrid": LabelFormat("Praat TextGrid", (".TextGrid",), all_tiers=True),
    "elan": LabelFormat("ELAN annotations", (".eaf",), all_tiers=True),
    "audacity": LabelFormat("Audacity labels", (".txt",), all_tiers=True),
    "csv": LabelFormat("CSV table", (".csv", ".tsv"), all_tiers=True),
    "htk": LabelFormat("HTK labels", (".lab", ".rec"), all_tiers=False),
    "mlf": LabelFormat("HTK master label file", (".mlf",), all_tiers=False),
    "timit": LabelFormat("TIMIT labels", (".wrd", ".phn"), all_tiers=False),
    "ctm": LabelFormat("CTM words", (".ctm",), all_tiers=False),
}


def format_of(path: Path, format: str | None = None) -> str:
    """The key of `LABEL_FORMATS` that is given, or that the suffix implies."""
    suffix = path.suffix.lower()
    name = format or next((n for n, f in LABEL_FORMATS.items() if suffix in map(str.lower, f.suffixes)), "")
    if name in LABEL_FORMATS:
        return name
    if format:
        raise FileError(path, f"{format!r} is not a label format; use {', '.join(LABEL_FORMATS)}")
    suffixes = ", ".join(known.suffixes[0] for known in LABEL_FORMATS.values())
    raise FileError(path, f"the suffix names no label format that can be written; use {suffixes}")


def write_labels(
    path: Path | str,
    labels: Labels,
    *,
    format: str | None = None,
    rate: int | None = None,
    recording: Path | None = None,
    original: bytes | None = None,
) -> None:
    """Write `label_bytes` atomically. The `original` is by default the file that is replaced."""
    path = Path(path)
    if original is None and format_of(path, format) in ("textgrid", "elan") and path.is_file():
        original = read_limited(path, LARGEST_TEXT)
    data = label_bytes(path, labels, format=format, rate=rate, recording=recording, original=original)
    write_atomically(path, data)


def label_bytes(
    path: Path,
    labels: Labels,
    *,
    format: str | None = None,
    rate: int | None = None,
    recording: Path | None = None,
    original: bytes | None = None,
) -> bytes:
    """The file, as UTF-8. `rate` is for TIMIT's samples, and `recording` for the formats that name it.

    `original` is the file that the labels came from. A TextGrid gets its spelling of unchanged labels
    from it, and an ELAN file all that is not a label. One of another format is ignored.
    """
    name, suffix = format_of(path, format), path.suffix.lower()
    for item in (item for tier in labels.tiers for item in tier.intervals):
        if not -math.inf < item.start <= item.end < math.inf:
            raise FileError(path, f"cannot write {item.label!r} from {item.start:g} s to {item.end:g} s")
    if name == "csv":
        return tabular.write(labels, "\t" if suffix == ".tsv" else ",")
    if name == "elan":
        with reading_text(path):
            return _elan_bytes(path, labels, recording, original)
    if name == "textgrid":
        text = textgrid.write(respelled(labels, _as_spelled(original)))
    elif name == "audacity":
        text = audacity.write(labels)
    else:
        text = _one_tier(path, name, labels, rate, recording)
    return readable(text, compose=False).encode(errors="replace")


def _as_spelled(original: bytes | None) -> Labels:
    with collect_guesses(), contextlib.suppress(TextError):
        if original and original.startswith(textgrid_reader.BINARY_MARK):
            return textgrid_reader.read_binary(original)
        if textgrid_reader.TEXT_MARK.match(text := decode(original or b"")):
            return textgrid_reader.read_text(text)
    return Labels()


def _elan_bytes(path: Path, labels: Labels, recording: Path | None, original: bytes | None) -> bytes:
    # A damaged one raises an error here, and so is not replaced.
    if original and b"<ANNOTATION_DOCUMENT" in original[:4096].replace(b"\0", b""):
        return elan.updated(decode(original), labels) or original
    empty = elan.empty_document(path, recording or recording_beside(path))
    return elan.updated(empty, labels) or empty.encode()


def _one_tier(path: Path, name: str, labels: Labels, rate: int | None, recording: Path | None) -> str:
    phones = phone_tier(labels) if path.suffix.lower() == ".phn" else None
    tier = phones or word_tier(labels) or next(iter(labels.tiers), Tier(""))
    tier = dataclasses.replace(tier, intervals=tuple(sorted(tier.intervals, key=lambda item: item.start)))
    if name == "timit":
        return timit.write(tier, rate or audio_facts(recording or recording_beside(path))[0] or timit.RATE)
    if name == "ctm":
        return ctm.write(tier, (recording or path).stem)
    return htk.write_mlf(tier, (recording or path).stem) if name == "mlf" else htk.write_lab(tier)
