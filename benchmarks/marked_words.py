"""The words whose edges people marked, and which of them nothing was tuned on."""

import csv
from pathlib import Path
from typing import NamedTuple

from benchmarks.corpora import corpus_folder
from workbench.formats.labels import read_labels


class MarkedWord(NamedTuple):
    path: Path
    span: tuple[float, float]
    held_out: bool


def telephone_words() -> list[MarkedWord]:
    """Every other call is held out. A call's number begins the name, and is even."""
    folder = corpus_folder("telephone")
    return [
        MarkedWord(
            folder / row["file"], (float(row["start"]), float(row["end"])), int(row["file"][:5]) % 4 > 0
        )
        for row in csv.DictReader((folder / "endpoints.csv").read_text().splitlines())
    ]


def field_words() -> list[MarkedWord]:
    """Every other language is held out, in the order of the codes that begin the names."""
    paths = sorted(corpus_folder("fieldwords").glob("*.flac"))
    held_out = sorted({path.name[:3] for path in paths})[1::2]
    words = []
    for path in paths:
        marks = [mark for mark in read_labels(path.with_suffix(".TextGrid")).tiers[0].intervals if mark.label]
        words.append(MarkedWord(path, (marks[0].start, marks[-1].end), path.name[:3] in held_out))
    return words
