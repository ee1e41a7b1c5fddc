"""A word list as text: one word a line, one line of words, or a table."""

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from workbench.errors import FileError, WordWarpError
from workbench.formats.files import read_limited
from workbench.formats.guesses import ImportChoices
from workbench.formats.tables import likely_delimiters, read_rows, table_text
from workbench.formats.text import LARGEST_TEXT, TextError, normalise_lines, reading_text
from workbench.formats.word_lists.columns import Item, table_items
from workbench.formats.workbooks import is_workbook

_NUMBERING = re.compile(r"\(?(\d+)(?:[.):]\s+|[.)、](?=\D)|\s+)(?=\S)")
_BULLET = re.compile(r"[-*•–·]\s+")
_COMMENT = re.compile(r"\s*(#(?![,;\t])|```)")  # "#," heads a column of numbers
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\xad]")


class ListText(NamedTuple):
    text: str
    table: bool = False
    """It comes from a spreadsheet, so that even a single column may have a heading."""


def load_list_text(path: Path, choices: ImportChoices) -> ListText:
    """A text file as it is, or a workbook's sheet with tabs between the cells."""
    with reading_text(path):
        data = read_limited(path, LARGEST_TEXT)
        return ListText(
            table_text(data, choices), is_workbook(data) or path.suffix.lower() in (".csv", ".tsv")
        )


def read_items(path: Path, choices: ImportChoices) -> list[Item]:
    """The words of a text file or a spreadsheet, in order and with repeats."""
    source = load_list_text(path, choices)
    with reading_text(path):
        items = _parse(source, choices)
    if not items:
        raise FileError(path, "holds no words")
    return items


def parse_items(source: ListText, choices: ImportChoices) -> list[Item]:
    """The words of a list that was typed, pasted or loaded."""
    try:
        return _parse(source, choices)
    except TextError as error:
        raise WordWarpError(f"word list: {error}") from error


def read_word_list(path: Path | str, *, encoding: str | None = None) -> list[str]:
    """The names alone."""
    return [item.name for item in read_items(Path(path), ImportChoices(encoding=encoding))]


def parse_word_list(text: str) -> list[str]:
    """The names alone."""
    return [item.name for item in parse_items(ListText(text), ImportChoices())]


def _parse(source: ListText, choices: ImportChoices) -> list[Item]:
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", normalise_lines(source.text)))
    # Comments become blank lines, which keeps the line numbers.
    text = "\n".join("" if _COMMENT.match(line) else line.strip(" ") for line in text.split("\n"))
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) == 1 and choices.name_column is None:
        names = _split_line(lines[0], source.table)
        if source.table and "word" in map(str.casefold, names):
            return []  # a header alone
        items = list(map(Item, names))
    elif (delimiter := _delimiter(text, lines)) or source.table or choices.header or choices.name_column:
        rows = list(read_rows(text, delimiter or "\t"))
        items = table_items(rows, choices, in_columns=source.table or delimiter == "\t")
    else:
        items = [Item(re.sub(r'^"([^"]*)"$', r"\1", line.strip())) for line in lines]
    items = [item for item in items if item.name.strip()]
    names = _without_numbering([" ".join(item.name.split()) for item in items])
    return [Item(name, item.columns) for name, item in zip(names, items, strict=True)]


def _split_line(line: str, table: bool) -> list[str]:
    line = re.sub("[，、；]", ",", line.strip())
    delimiter = next((d for d in "\t;," if d in line), "," if table else " ")
    if delimiter == " ":
        line = " ".join(word for word in line.split() if not re.fullmatch(r"\d+[.)]", word))
    return [cell for _, cells in read_rows(line, delimiter) for cell in cells]


def _delimiter(text: str, lines: list[str]) -> str | None:
    """One that most lines have; a comma in a few lines belongs to a phrase."""
    return next(
        (d for d in likely_delimiters(text) if 2 * sum(d in line for line in lines) > len(lines)), None
    )


def _without_numbering(words: list[str]) -> list[str]:
    if all(_BULLET.match(word) for word in words):
        return [_BULLET.sub("", word, count=1) for word in words]
    marks = [mark for word in words if (mark := _NUMBERING.match(word))]
    if len(marks) < len(words):
        return words
    # Without a full stop or bracket, only a running count is numbering: "7 up" is a word.
    counted = len(marks) > 1 and all(mark[1].lstrip("0") == str(n) for n, mark in enumerate(marks, 1))
    if counted or not any(mark[0].strip().isdigit() for mark in marks):
        return [word[mark.end() :] for word, mark in zip(words, marks, strict=True)]
    return words
