"""Lists of words, pasted or loaded, for naming the words of a recording in order."""

import re
import unicodedata
from pathlib import Path

from workbench.errors import FileError, WordWarpError
from workbench.formats.files import read_limited
from workbench.formats.tables import Row, likely_delimiters, read_rows
from workbench.formats.text import LARGEST_TEXT, TextError, blaming, decode, normalise_lines

_HEADINGS = (
    "word",
    "words",
    "label",
    "wort",
    "mot",
    "palabra",
    "orthography",
    "text",
    "stimulus",
    "item",
    "name",
)
_TITLE_ROWS = 10
_NUMBERING = re.compile(r"\(?(\d+)(?:[.):]\s+|[.)、](?=\D)|\s+)(?=\S)")
_BULLET = re.compile(r"[-*•–·]\s+")
_COMMENT = re.compile(r"\s*(#(?![,;\t])|```)")  # "#," heads a column of numbers
_NUMBER = re.compile(r"[\d.,:)]+")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\xad]")


def read_word_list(path: Path | str, *, encoding: str | None = None) -> list[str]:
    """The words of a text or CSV file, in order and with repeats."""
    path = Path(path)
    with blaming(path):
        text = decode(read_limited(path, LARGEST_TEXT), encoding)
        words = _parse(text, table=path.suffix.lower() in (".csv", ".tsv"))
    if not words:
        raise FileError(path, "holds no words")
    return words


def parse_word_list(text: str) -> list[str]:
    """Words from one a line, a single line of them, or rows copied from a spreadsheet."""
    try:
        return _parse(normalise_lines(text), table=False)
    except TextError as error:
        raise WordWarpError(f"word list: {error}") from error


def _parse(text: str, *, table: bool) -> list[str]:
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text))
    # Comments become blank lines, which keeps the line numbers.
    text = "\n".join("" if _COMMENT.match(line) else line.strip(" ") for line in text.split("\n"))
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) == 1:
        items = _split_line(lines[0], table)
        if table and "word" in map(str.casefold, items):
            return []  # a header alone
    elif delimiter := _delimiter(text, lines):
        items = _from_table(list(read_rows(text, delimiter)), table or delimiter == "\t")
    elif table:
        items = _from_table(list(read_rows(text, "\t")), table)
    else:
        items = [re.sub(r'^"([^"]*)"$', r"\1", line.strip()) for line in lines]
    return _without_numbering([word for item in items if (word := " ".join(item.split()))])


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


def _from_table(numbered: list[Row], columns_differ: bool) -> list[str]:
    rows = [cells for _, cells in numbered]
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        headings = [cell.casefold().rstrip(":") for cell in row]
        known = [heading for heading in _HEADINGS if heading in headings]
        # Further down, a lone "word" or "name" is more likely an item than a heading under a title.
        under_title = all(sum(map(bool, above)) < sum(map(bool, row)) for above in rows[:index])
        after_gap = 0 < index < 3 and numbered[index][0] > numbered[index - 1][0] + 1
        if known and (under_title or after_gap) and (columns_differ or known[0] in _HEADINGS[:3]):
            return _column(rows[index + 1 :], headings.index(known[0]))
    columns = [_column(rows, index) for index in range(max(map(len, rows), default=0))]
    filled = [column for column in columns if any(column)]
    wordy = [column for column in filled if not all(_NUMBER.fullmatch(cell) for cell in column if cell)]
    if wordy and (columns_differ or len(wordy) == 1):
        return wordy[0]
    return [cell for row in rows for cell in row]


def _column(rows: list[list[str]], index: int) -> list[str]:
    return [row[index] for row in rows if index < len(row)]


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
