"""A result as text, as JSON and as CSV files."""

import json
import unicodedata
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from workbench.experiments.columns import PUBLISHED
from workbench.experiments.results import P_VALUE, Cell, Column, Result, Row
from workbench.experiments.significance import paired_p
from workbench.formats.tables import write_csv


def footnotes(result: Result, chosen: int | None = None) -> list[str]:
    """`chosen` is the row that the others are compared with; by default the best."""
    notes = [*([f"* From another corpus. {result.source}."] if result.source else []), *result.notes]
    if any(column.key == P_VALUE for column in result.columns):
        title = result.rows[result.best if chosen is None else chosen].condition.title
        notes.append(f"p: the paired test against “{title}”.")
    return notes


def as_text(result: Result) -> str:
    """The table in aligned columns, between its title and its footnotes."""
    names = len(result.rows[0].condition.names)
    table = [
        [c.heading for c in result.columns],
        *([c.text(row) for c in result.columns] for row in result.rows),
    ]
    widths = [max(map(_width, cells)) for cells in zip(*table, strict=True)]

    def padded(column: int, cell: str) -> str:
        space = " " * (widths[column] - _width(cell))
        return cell + space if column < names else space + cell

    lines = ["  ".join(padded(*each) for each in enumerate(cells)).rstrip() for cells in table]
    notes = footnotes(result)
    if result.endpoint_loss:
        notes.append(f"{result.endpoint_loss} Rerun with --set endpoints.method=default.")
    return "\n".join([f"{result.title}: {result.method}", "", *lines, "", *notes]).rstrip()


def as_json(result: Result) -> dict[str, object]:
    def of_row(row: Row) -> dict[str, object]:
        speakers = {name: {"tests": t.tests, "errors": t.errors} for name, t in row.speakers.items()}
        return {
            **dict(_fields(result, row)),
            "p_values": [paired_p(row.outcomes, other.outcomes) for other in result.rows],
            "speakers": speakers,
            "settings": dict(row.condition.values),
            "recipe": row.recipe.to_dict(),
        }

    return {
        "experiment": result.experiment,
        "method": result.method,
        "protocol": result.protocol or None,
        "published_source": result.source or None,
        "notes": list(result.notes),
        "endpoint_loss": result.endpoint_loss and asdict(result.endpoint_loss),
        "rows": [of_row(row) for row in result.rows],
    }


def write_table(result: Result, path: Path) -> None:
    """One line for each row, ending in all that is needed to run it again."""
    speakers = list(dict.fromkeys(name for row in result.rows for name in row.speakers if name))

    def line(row: Row) -> dict[str, object]:
        cells = {key: cell if key == P_VALUE else _plain(cell) for key, cell in _fields(result, row)}
        for name in speakers:
            tally = row.speakers.get(name)
            cells[f"error_percent of {name}"] = tally and _plain(tally.percent)
        if result.source:
            cells["published_source"] = f"Another corpus. {result.source}"
        return {**cells, "protocol": result.protocol, "recipe": json.dumps(row.recipe.to_dict())}

    lines = [line(row) for row in result.rows]
    write_csv(path, [lines[0].keys(), *(cells.values() for cells in lines)])


def write_errors(result: Result, path: Path) -> None:
    """Every error of every row."""
    heading = [*map(_key, result.columns[: len(result.rows[0].condition.names)])]
    lines: list[list[object]] = [[*heading, "test", "spoken", "heard", "detail", "file", "start", "end"]]
    for row in result.rows:
        for case in row.mistakes:
            place = (case.take.recording.path, *case.take.word.span) if case.take else ("", "", "")
            lines.append(
                [*row.condition.names.values(), case.title, case.spoken, case.heard, case.detail, *place]
            )
    write_csv(path, lines)


def _fields(result: Result, row: Row) -> Iterator[tuple[str, Cell]]:
    for column in result.columns:
        if column.key == "interval":
            yield from zip(("interval_low", "interval_high"), row.tally.interval, strict=True)
        elif column.key == PUBLISHED:  # always a list, since some papers give several figures for a row
            yield column.key, row.numbers(column.key)
        else:
            yield _key(column), row.cell(column.key)


def _key(column: Column) -> str:
    return column.key.lower()


def _plain(cell: Cell) -> object:
    if isinstance(cell, tuple):
        return " / ".join(f"{number:g}" for number in cell)
    return round(cell, 4) if isinstance(cell, float) else cell


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
