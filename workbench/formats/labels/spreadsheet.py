"""Labels in a CSV table, of one recording or of many."""

from collections import defaultdict

from workbench.formats.labels.columns import Columns
from workbench.formats.labels.model import Interval, Labels, Tier, spanning
from workbench.formats.labels.times import TimeReader, checked_interval, is_time
from workbench.formats.tables import csv_bytes, read_rows
from workbench.formats.text import TextError, is_comment

_TIMES = ("start", "end", "duration")

Record = tuple[int, dict[str, str]]


def read(text: str, columns: Columns, rate: int | None) -> dict[str, Labels]:
    """The labels of each file that the table names; under "" if it names none."""
    records = _records(text, columns)
    seconds = TimeReader(cells[role] for _, cells in records for role in _TIMES if role in cells)
    last = "end" if "end" in columns.index else "duration"
    start_unit, last_unit = (_per_second(columns, role, rate) for role in ("start", last))
    files: defaultdict[str, defaultdict[str, list[Interval]]] = defaultdict(lambda: defaultdict(list))
    file = ""
    for line, cells in records:
        start, end = seconds(cells["start"], line, start_unit), seconds(cells[last], line, last_unit)
        if last == "duration":
            end = round(start + end, 9)
        file = cells.get("file") or file  # a name is often typed once above its rows
        files[file][cells.get("tier", "labels")].append(
            checked_interval(start, end, cells.get("label", ""), line)
        )
    tiered = "tier" in columns.index
    return {
        file: spanning(
            Tier(name, tuple(items), tiered and all(item.start == item.end for item in items))
            for name, items in tiers.items()
        )
        for file, tiers in files.items()
    }


def recordings(text: str, columns: Columns) -> list[str]:
    """The files that the table names, even if some of its times are unreadable."""
    return list(dict.fromkeys(cells["file"] for _, cells in _records(text, columns) if cells.get("file")))


def _records(text: str, columns: Columns) -> list[Record]:
    records: list[Record] = []
    header: list[str] = []
    for line, row in read_rows(text, columns.delimiter):
        if line == columns.line:
            header = row
        if line <= columns.line or row == header:
            continue
        cells = {role: row[index] if index < len(row) else "" for role, index in columns.index.items()}
        if _is_remark(row, cells):
            continue
        if any(row[columns.width :]):
            cause = (
                f"has more cells than the header; put quotes round a cell that holds {columns.delimiter!r}"
            )
            raise TextError(cause, line)
        records.append((line, cells))
    return records


def _is_remark(row: list[str], cells: dict[str, str]) -> bool:
    """A comment, a note or a total: a row that does not claim to be an interval."""
    if is_time(cells["start"]):
        return row[0].casefold().rstrip(":") in ("total", "sum") and row[0] != cells.get("label")
    filled = [cell for cell in row if cell]
    if is_comment(filled[0]) or filled[0].casefold().rstrip(":") in ("total", "sum"):
        return True
    if len(filled) == 1 and filled[0][0].isalpha():
        return True
    return not any(cells.get(role) for role in _TIMES)


def _per_second(columns: Columns, role: str, rate: int | None) -> float:
    unit = columns.units.get(role, "s")
    if unit == "samples":
        if rate is None:
            raise TextError("the times are in samples, and the sample rate is not known", columns.line)
        return rate
    if unit not in ("s", "ms"):
        raise TextError(f"the times are in {unit!r}; give them in s, ms or samples", columns.line)
    return 1000 if unit == "ms" else 1


def write(labels: Labels, delimiter: str) -> bytes:
    rows = [
        (float(i.start), float(i.end), i.label, name) for name, tier in _named(labels) for i in tier.intervals
    ]
    return csv_bytes([("start", "end", "label", "tier"), *rows], delimiter)


def _named(labels: Labels) -> list[tuple[str, Tier]]:
    """Only its name keeps a tier's rows apart from another's."""
    named: dict[str, Tier] = {}
    for tier in labels.tiers:
        name, count = tier.name, 1
        while name in named:
            count += 1
            name = f"{tier.name} ({count})"
        named[name] = tier
    return list(named.items())
