"""Tables: CSV as spreadsheets read and save it, and the sheets of workbooks."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from workbench.formats.files import readable, write_atomically
from workbench.formats.guesses import NO_CHOICES, ImportChoices
from workbench.formats.text import TextError, decode, lines
from workbench.formats.workbooks import is_workbook, sheet_text

DELIMITERS = "\t;,|"

Row = tuple[int, list[str]]
"""The line on which a row starts, and its cells."""

# Apostrophes before a formula are part of the match, so that adding one can always be undone.
_FORMULA = re.compile(r"['\s]*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^#')
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_EXCEL_TEXT = re.compile(r'="([^"]*)"')


def table_text(data: bytes, choices: ImportChoices = NO_CHOICES) -> str:
    """A file's text; for a workbook, one sheet with tabs between its cells."""
    return sheet_text(data, choices.sheet) if is_workbook(data) else decode(data, choices.encoding)


def write_csv(path: Path | str, rows: Iterable[Iterable[object]]) -> None:
    """Write a table atomically. Text that a spreadsheet would run as a formula gets an apostrophe."""
    write_atomically(path, csv_bytes(rows))


def csv_bytes(rows: Iterable[Iterable[object]], delimiter: str = ",") -> bytes:
    text = "".join(delimiter.join(map(_write_cell, row)) + "\r\n" for row in rows)
    # Excel needs the mark to see UTF-8; without need it would only trouble scripts.
    return text.encode("ascii") if text.isascii() else text.encode("utf-8-sig", "replace")


def _write_cell(value: object) -> str:
    text = "" if value is None else readable(str(value), compose=False)
    if not isinstance(value, int | float) and _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _read_cell(cell: str) -> str:
    text = cell.strip()
    if not text.startswith(("'", "=")):
        return text
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    literal = _EXCEL_TEXT.fullmatch(text)
    return literal[1] if literal else text


def likely_delimiters(text: str) -> str:
    """The one that an Excel "sep=" line declares, or else all, the least ambiguous first."""
    declared = _SEPARATOR_LINE.match(text)
    return declared[1] if declared else DELIMITERS


def read_rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold something, with their cells stripped and the formula guard undone."""
    # The last line shows whether a quote was left open, which would swallow the rows after it.
    end = "\0"
    reader = csv.reader(itertools.chain(lines(text), [end]), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == [end]:
                return
            if cells and cells[-1].endswith(end):
                raise TextError("a quotation mark is never closed", line)
            cells = [_read_cell(cell) for cell in cells]
            if any(cells) and not (line == 1 and _SEPARATOR_LINE.match(text)):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise TextError("a cell is too long; is a quotation mark left open?", line) from error
