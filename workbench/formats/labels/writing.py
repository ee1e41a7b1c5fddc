"""Writing labels in the format that is asked for, or that the suffix implies."""

import dataclasses
import math
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.files import readable, write_atomically
from workbench.formats.labels import audacity, htk, spreadsheet, textgrid_writer, timit
from workbench.formats.labels.model import Labels, Tier, phone_tier, word_tier
from workbench.formats.labels.reading import rate_beside


@dataclass(frozen=True)
class LabelFormat:
    """`suffixes[0]` is the usual one. A format without `all_tiers` gets only the word tier."""

    label: str
    suffixes: tuple[str, ...]
    all_tiers: bool


LABEL_FORMATS: dict[str, LabelFormat] = {
    "textgrid": LabelFormat("Praat TextGrid", (".TextGrid",), all_tiers=True),
    "audacity": LabelFormat("Audacity labels", (".txt",), all_tiers=True),
    "csv": LabelFormat("CSV table", (".csv", ".tsv"), all_tiers=True),
    "htk": LabelFormat("HTK labels", (".lab", ".rec"), all_tiers=False),
    "mlf": LabelFormat("HTK master label file", (".mlf",), all_tiers=False),
    "timit": LabelFormat("TIMIT labels", (".wrd", ".phn"), all_tiers=False),
}


def write_labels(
    path: Path | str, labels: Labels, *, format: str | None = None, rate: int | None = None
) -> None:
    """Write atomically, as UTF-8. `format` is a key of `LABEL_FORMATS`; `rate` is for TIMIT's samples."""
    path = Path(path)
    suffix = path.suffix.lower()
    name = format or next((n for n, f in LABEL_FORMATS.items() if suffix in map(str.lower, f.suffixes)), None)
    if name not in LABEL_FORMATS:
        if format:
            raise FileError(path, f"{format!r} is not a label format; use {', '.join(LABEL_FORMATS)}")
        suffixes = ", ".join(known.suffixes[0] for known in LABEL_FORMATS.values())
        raise FileError(path, f"the suffix names no label format; use {suffixes}")
    for item in (item for tier in labels.tiers for item in tier.intervals):
        if not -math.inf < item.start <= item.end < math.inf:
            raise FileError(path, f"cannot write {item.label!r} from {item.start:g} s to {item.end:g} s")
    if name == "csv":
        write_atomically(path, spreadsheet.write(labels, "\t" if suffix == ".tsv" else ","))
    else:
        write_atomically(
            path, readable(_text(path, name, labels, rate), compose=False).encode(errors="replace")
        )


def _text(path: Path, name: str, labels: Labels, rate: int | None) -> str:
    if name == "textgrid":
        return textgrid_writer.write(labels)
    if name == "audacity":
        return audacity.write(labels)
    phones = phone_tier(labels) if path.suffix.lower() == ".phn" else None
    tier = phones or word_tier(labels) or next(iter(labels.tiers), Tier(""))
    tier = dataclasses.replace(tier, intervals=tuple(sorted(tier.intervals, key=lambda item: item.start)))
    if name == "timit":
        return timit.write(tier, rate or rate_beside(path) or timit.RATE)
    return htk.write_mlf(tier, path.stem) if name == "mlf" else htk.write_lab(tier)
