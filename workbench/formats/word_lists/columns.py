"""A word list with columns: which row holds the headings, and which column the names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from workbench.formats.guesses import Guess, ImportChoices, report
from workbench.formats.tables import Row
from workbench.formats.text import TextError, find_named, quoted
from workbench.formats.word_lists.headings import Role, known_role, role

EVERY_CELL = "all"

_TITLE_ROWS = 10
_NUMBER = re.compile(r"[+-]?[\d.,:)]+")
# "W001", "s_4" and "T3" are identifiers, but "ma3" is a syllable with its tone.
_IDENTIFIER = re.compile(r"([A-Za-z]{1,12}(\d\d|[-_ .]\d)|[A-Z]{1,4}\d|[b-df-z]\d|\d)[\d_.-]*[a-z]?")


class Item(NamedTuple):
    """A word of a list."""

    name: str
    columns: tuple[tuple[str, str], ...] = ()
    """The heading and text of the row's other cells."""


def table_items(numbered: list[Row], choices: ImportChoices, *, in_columns: bool) -> list[Item]:
    """Unless the cells are known to be `in_columns`, they may just be words with commas between them."""
    width = max((len(cells) for _, cells in numbered), default=0)
    rows = [[" ".join(cell.split()) for cell in cells] + [""] * (width - len(cells)) for _, cells in numbered]
    header = _header(rows, [line for line, _ in numbered], choices, in_columns)
    titles = [""] * width if header is None else rows[header]
    body = [row for row in (rows if header is None else rows[header + 1 :]) if row != titles]
    columns = {k: cells for k in range(width) if (cells := [row[k] for row in body if row[k]])}
    if not columns:
        return []
    headings = _distinct([title or f"column {k + 1}" for k, title in enumerate(titles)])
    named = _name_column(columns, titles, headings, choices, in_columns or header is not None)
    if named is None:
        return [Item(cell) for row in body for cell in row if cell]
    others = [k for k in columns if k != named and (titles[k] or not _is_count(columns[k]))]
    items = []
    for row in body:
        rest = tuple((headings[k], row[k]) for k in others if row[k])
        # An entry whose name is missing was read out all the same; a lone cell is a title or a note.
        if row[named] or len(rest) > 1:
            items.append(Item(row[named] or rest[0][1], rest))
    return items


def _header(rows: list[list[str]], lines: list[int], choices: ImportChoices, in_columns: bool) -> int | None:
    if choices.header not in (None, "yes", "no"):
        raise TextError(f"whether it has headings is yes or no, not {quoted(choices.header or '')}")
    if not rows:
        return None
    # A row with fewer cells than the next, or with a blank line after it, may be the list's title.
    filled = [sum(map(bool, row)) for row in rows[:_TITLE_ROWS]]
    places = [
        k
        for k, count in enumerate(filled)
        if all(above < count for above in filled[:k]) or (0 < k < 3 and lines[k] > lines[k - 1] + 1)
    ]
    signs = {k: _signs_of_headings(rows[k], rows[k + 1 :], choices.name_column) for k in places}
    best = max(places, key=lambda k: (signs[k], filled[k], -k))
    if choices.header is not None:
        found, sure = choices.header == "yes", True
    else:
        found = signs[best] >= (1 if in_columns else 2)
        sure = signs[best] > 1 or not in_columns or (not found and _are_codes([row[0] for row in rows]))
        sure = sure or (not found and max(filled) == 1)
    first = quoted(", ".join(filter(None, rows[best if found else 0])))
    remark = f"took {first} for headings" if found else f"took {first} for a word, not for headings"
    offered = {"yes": "The first row", "no": "None"}
    report(Guess("header", "yes" if found else "no", offered, remark, sure=sure))
    return best if found else None


def _signs_of_headings(row: list[str], below: list[list[str]], wanted: str | None) -> int:
    """One sign could be chance, as in a list whose first word is "name"; two are not."""
    if any(_NUMBER.fullmatch(cell) for cell in row[:1]):
        return 0
    signs = 0
    for k, cell in enumerate(row):
        known, cells = known_role(cell), [other[k] for other in below if other[k] and other != row]
        if (
            known is Role.WORD
            or (wanted and not wanted.isdecimal() and cell.casefold() == wanted.casefold())
            or (cell and len(cells) > 1 and _are_codes(cells) and not _are_codes([cell]))
        ):
            signs += 2
        elif known is not None or (cell and _stands_apart(cell, cells)):
            signs += 1
    return signs


def _stands_apart(cell: str, below: list[str]) -> bool:
    """It is alone above a few values that recur, or alone in the Latin alphabet."""
    counts = Counter(below)
    if len(below) < 4 or cell in counts:
        return False
    return min(counts.values()) > 1 or (_has_latin(cell) and not any(map(_has_latin, counts)))


def _has_latin(text: str) -> bool:
    return any(unicodedata.name(letter, "").startswith("LATIN") for letter in text)


def _name_column(
    columns: dict[int, list[str]],
    titles: list[str],
    headings: list[str],
    choices: ImportChoices,
    in_columns: bool,
) -> int | None:
    """None if every cell is a word."""
    roles = {k: role(titles[k]) for k in columns}
    wordy = [k for k in columns if roles[k] is Role.WORD or not _are_codes(columns[k])]
    variety = {k: len(set(columns[k])) for k in wordy}
    # A condition or a speaker has few values; a column of notes has few cells.
    likely = [k for k in wordy if roles[k] is Role.WORD or 2 * variety[k] > max(variety.values())]
    chosen: int | None
    if choices.name_column is not None:
        chosen, sure = _asked_for(choices.name_column, columns, headings), True
    elif likely and (in_columns or len(wordy) == 1):
        chosen = min(likely, key=roles.__getitem__)
        sure = len(wordy) == 1 or [roles[k] for k in likely].count(Role.WORD) == 1
    elif any(titles) or len(columns) == 1:
        chosen, sure = min(columns, key=lambda k: (roles[k], _is_count(columns[k]))), len(columns) == 1
    else:
        chosen, sure = None, False
    ranked = sorted(columns, key=lambda k: (k not in likely, roles[k]))
    offered = {headings[k]: f"{headings[k]}: {', '.join(columns[k][:3])}" for k in ranked}
    if not any(titles) and len(columns) > 1:
        offered[EVERY_CELL] = "Every cell is a word"
    if chosen is None:
        report(Guess("name_column", EVERY_CELL, offered, "took every cell for a word", sure=sure))
    else:
        remark = f"took the names from {quoted(headings[chosen])}"
        report(Guess("name_column", headings[chosen], offered, remark, sure=sure))
    return chosen


def _asked_for(wanted: str, columns: dict[int, list[str]], headings: list[str]) -> int | None:
    if wanted == EVERY_CELL and wanted not in headings:
        return None
    if (index := find_named(wanted, headings, "column")) not in columns:
        raise TextError(f"its column {quoted(headings[index])} is empty")
    return index


def _are_codes(cells: Sequence[str]) -> bool:
    return all(_NUMBER.fullmatch(cell) or _IDENTIFIER.fullmatch(cell) for cell in cells)


def _is_count(cells: Sequence[str]) -> bool:
    return all(cell.rstrip(".)").lstrip("0") == str(number) for number, cell in enumerate(cells, 1))


def _distinct(headings: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for heading in headings:
        seen[key := heading.casefold()] += 1
        distinct.append(heading if seen[key] == 1 else f"{heading} {seen[key]}")
    return distinct
