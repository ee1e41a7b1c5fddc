"""Labels in a table, of one recording or of many."""

import dataclasses
import operator
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from workbench.formats.guesses import Guess, report
from workbench.formats.labels.model import Interval, Labels, Tier, spanning
from workbench.formats.labels.tabular.columns import Columns
from workbench.formats.labels.tabular.writer import HEADINGS
from workbench.formats.labels.times import TimeReader, checked_interval, is_time
from workbench.formats.labels.units import Hints, scale_of, units_per_second
from workbench.formats.tables import read_rows
from workbench.formats.text import TextError, is_comment

_MARKERS = "markers"
_TOTALS = ("total", "sum")
_SAMPLE_RATE = re.compile(r"([1-9]\d{2,6}) ?Hz", re.IGNORECASE)
_REAPER_MARKER = re.compile(r"M\d+")


class _Record(NamedTuple):
    line: int
    start: str
    last: str
    """The end or the duration."""
    label: str
    tier: str
    speaker: str
    file: str
    file_offset: str
    """Raven counts its times along several files, and gives the start within the file here."""


def read(text: str, columns: Columns, hints: Hints) -> dict[str, Labels]:
    """The labels of each file that the table names; under "" if it names none."""
    report(*columns.guesses())
    records = list(_records(text, columns))
    seconds = TimeReader(time for record in records for time in (record.start, record.last))
    durations, tiered = "end" not in columns.index, "tier" in columns.index
    start_unit, last_unit = _scales(records, columns, hints)
    speakers = tiered and len({record.speaker for record in records}) > 1
    files: defaultdict[str, defaultdict[str, list[Interval]]] = defaultdict(lambda: defaultdict(list))
    file = ""
    for record in records:
        line, tier = record.line, record.tier if tiered else "labels"
        start = seconds(record.start, line, start_unit)
        end = seconds(record.last, line, last_unit) + start * durations if record.last else start
        if record.file_offset and record.file:
            shift = seconds(record.file_offset, line) - start
            start, end = round(start + shift, 9), round(end + shift, 9)
        if not tiered and (not record.last or (durations and end == start)):
            tier = _MARKERS
        elif speakers and record.speaker:
            tier = f"{record.speaker} - {tier}"
        file = record.file or file  # a name is often typed once above its rows
        files[file][tier].append(
            checked_interval(start, round(end, 9) if durations else end, record.label, line)
        )
    if (endless := next((r for r in records if not r.last), None)) and not _from_reaper(columns):
        report(Guess("", "", {}, f"rows without an end, from line {endless.line}, were read as points"))
    return {file: spanning(_tiers(tiers, tiered)) for file, tiers in files.items()}


def _tiers(intervals: dict[str, list[Interval]], tiered: bool) -> Iterator[Tier]:
    for name in intervals if tiered else sorted(intervals, key=_MARKERS.__eq__):
        points = all(item.start == item.end for item in intervals[name])
        yield Tier(name, tuple(intervals[name]), points and (tiered or name == _MARKERS))


def _from_reaper(columns: Columns) -> bool:
    return columns.headings[0] == "#" and any(map(_REAPER_MARKER.fullmatch, columns.cells[0]))


def _scales(records: list[_Record], columns: Columns, hints: Hints) -> tuple[float, float]:
    """How many units of the start's column, and of the other, make a second."""
    start, last = columns.unit("start"), columns.unit("end") or columns.unit("duration")
    formats = columns.cells[columns.index["time format"]] if "time format" in columns.index else []
    if formats and (rate := _SAMPLE_RATE.fullmatch(formats[0])):
        start, hints = "samples", dataclasses.replace(hints, rate=int(rate[1]))
    if tuple(columns.headings) == HEADINGS and records and "." in records[0].start:
        start = "s"  # WordWarp wrote it
    durations = "end" not in columns.index
    if hints.choices.time_unit is None and last and start != last and (start or durations):
        return scale_of(start or "s", hints), scale_of(last, hints)
    spans = [(record.start, record.last) for record in records]
    scale = units_per_second(spans, hints, stated=start or last, durations=durations)
    return scale, scale


def recordings(text: str, columns: Columns) -> list[str]:
    """The files that the table names, even if some of its times are unreadable."""
    return list(dict.fromkeys(record.file for record in _records(text, columns) if record.file))


def _records(text: str, columns: Columns) -> Iterator[_Record]:
    width, index = len(columns.headings), columns.index
    roles = (
        "start",
        "end" if "end" in index else "duration",
        "label",
        "tier",
        "speaker",
        "file",
        "file offset",
    )
    pick = operator.itemgetter(*(index.get(role, width) for role in roles))
    selections = set()
    for line, row in read_rows(text, columns.delimiter):
        if line <= columns.line or row == columns.headings:
            continue
        padded = row + [""] * (width + 1 - len(row))
        record = _Record(line, *pick(padded))
        if _is_remark(row, record):
            continue
        if any(row[width:]):
            cause = (
                f"has more cells than the header; put quotes round a cell that holds {columns.delimiter!r}"
            )
            raise TextError(cause, line)
        if "view" in index and "selection" in index:  # Raven lists a selection once for each view
            if (selection := padded[index["selection"]]) in selections:
                continue
            selections.add(selection)
        yield record


def _is_remark(row: list[str], record: _Record) -> bool:
    """A comment, a note, a total or Audacity's frequencies: a row that does not claim to be an interval."""
    if is_time(record.start):
        return row[0].casefold().rstrip(":") in _TOTALS and row[0] not in record[1:]
    filled = [cell for cell in row if cell]
    if is_comment(filled[0]) or filled[0].casefold().rstrip(":") in (*_TOTALS, "\\"):
        return True
    return (len(filled) == 1 and filled[0][0].isalpha()) or not (record.start or record.last)
