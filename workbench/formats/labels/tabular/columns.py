"""Finding out which column of a table of labels is which."""

import contextlib
import itertools
from dataclasses import dataclass, field

from workbench.formats.guesses import NONE, Guess, ImportChoices
from workbench.formats.labels.tabular import content
from workbench.formats.labels.tabular.headings import Heading, read_heading
from workbench.formats.labels.times import is_time
from workbench.formats.tables import Row, likely_delimiters, read_rows
from workbench.formats.text import TextError, choice_values, find_named, is_comment, quoted

ROLES = ("start", "end", "duration", "label", "tier", "file")
"""Those that the user can give to a column."""

_TITLE_ROWS = 50
_HEAD_CHARACTERS = 16384
_ROWS_JUDGED = 3000
_PLURALS = {"file": "recordings' names"}


@dataclass
class Columns:
    """A table's layout. `line` is the header's, or 0; `cells` has each column's first cells below it."""

    delimiter: str
    line: int
    headings: list[str]
    cells: list[list[str]]
    index: dict[str, int] = field(default_factory=dict)
    """The column of each role."""
    doubted: set[str] = field(default_factory=set)
    """The roles for which another column, or none, may be right."""

    def unit(self, role: str) -> str | None:
        heading = read_heading(self.headings[self.index[role]]) if role in self.index else None
        return heading.unit if heading else None

    def unused(self) -> list[int]:
        return [i for i, cells in enumerate(self.cells) if any(cells) and i not in self.index.values()]

    def assign(self, role: str, column: int | None, *, sure: bool) -> None:
        """Give a column to a role, in place of any other column for that role and role for that column."""
        rivals = {"end", "duration"} if role in ("end", "duration") and column is not None else {role}
        self.index = {r: c for r, c in self.index.items() if r not in rivals and c != column}
        if column is not None:
            self.index[role] = column
        self.doubted = self.doubted - rivals if sure else self.doubted | {role}

    def title(self, column: int) -> str:
        return f"column {quoted(self.headings[column]) if self.headings[column] else column + 1}"

    def guesses(self) -> list[Guess]:
        values = choice_values(self.headings)
        examples = {
            values[i]: f"{self.headings[i] or f'Column {i + 1}'}: {', '.join(filter(None, cells[:3]))}"[:48]
            for i, cells in enumerate(self.cells)
            if any(cells) or i in self.index.values()
        }
        found = []
        for role in ROLES:
            column, things = self.index.get(role), _PLURALS.get(role, f"{role}s")
            if column is None:
                remark = f"has no {things}; not used: {', '.join(map(self.title, self.unused()[:4]))}"
            else:
                remark = f"the {things} were taken from {self.title(column)}"
            choices = examples if role == "start" else {**examples, NONE: "None"}
            chosen = NONE if column is None else values[column]
            found.append(Guess(f"{role}_column", chosen, choices, remark, sure=role not in self.doubted))
        return found


def find_columns(text: str, choices: ImportChoices) -> Columns | None:
    """None if the text is no table of times."""
    columns = _by_header(text) or _by_content(text)
    if columns is None:
        return None
    chosen = {role: name for role in ROLES if (name := getattr(choices, f"{role}_column")) is not None}
    for role, name in chosen.items():
        columns.assign(
            role, None if name == NONE else find_named(name, columns.headings, "column"), sure=True
        )
    if "start" not in columns.index:
        raise TextError("no column is left for the starts; give --start-column")
    for role, find in (("file", _find_files), ("tier", _find_tiers), ("label", _find_labels)):
        if role not in chosen and role not in columns.index:
            find(columns)
    if "tier" not in chosen and "tier" not in columns.index:
        _find_overlapping_tiers(columns)
    return columns


def _by_header(text: str) -> Columns | None:
    for delimiter in likely_delimiters(text) + " ":
        rows = _first_rows(text[:_HEAD_CHARACTERS], delimiter, _TITLE_ROWS)
        for (line, cells), (_, below) in itertools.pairwise([*rows, (0, [])]):
            known = [(heading, i) for i, cell in enumerate(cells) if (heading := read_heading(cell))]
            roles = {heading.role for heading, _ in known}
            if "start" not in roles or not roles & {"end", "duration"} or any(map(is_time, cells)):
                continue
            if delimiter == " " and len(below) != len(cells):
                continue
            columns = _table(text, delimiter, line, cells)
            _assign_by_heading(columns, known)
            return columns
    return None


def _assign_by_heading(columns: Columns, known: list[tuple[Heading, int]]) -> None:
    for heading, column in sorted(known, key=lambda item: (item[0].rank, item[1])):
        if columns.index.setdefault(heading.role, column) == column:
            if not heading.exact:
                columns.doubted.add(heading.role)
        elif heading.role == "label" and any(columns.cells[column]):
            columns.doubted.add("label")
    label = columns.index.get("label", 0)
    if (
        columns.headings[label].lower() == "name"
        and content.holds_file_names(columns.cells[label])
        and _texts(columns)
    ):
        columns.assign("label", None, sure=True)  # it is the name of the recording
    # An end that is only a part of its heading gives way to a plain duration.
    if {"end", "duration"} <= columns.index.keys():
        plain = "duration" if columns.doubted & {"end", "duration"} == {"end"} else "end"
        columns.assign(plain, columns.index[plain], sure=plain not in columns.doubted)


def _by_content(text: str) -> Columns | None:
    """For a table without a header, or whose headings are unknown."""
    for delimiter in likely_delimiters(text) + " ":
        rows = _first_rows(text[:_HEAD_CHARACTERS], delimiter, _TITLE_ROWS)
        first = next((n for n, (_, cells) in enumerate(rows) if sum(map(is_time, cells)) >= 2), None)
        if first is None or (first > 5 and delimiter == " "):
            continue
        line, above = rows[first - 1] if first else (0, [])
        named = delimiter != " " and sum(map(bool, above)) >= 2 and not any(map(is_time, above))
        columns = _table(text, delimiter, line if named else 0, above if named else [])
        times = {i: cells for i, cells in enumerate(columns.cells) if content.holds_times(cells)}
        if len(times) < 2:
            continue
        start, last, role = content.time_columns(times)
        others = [i for i in times if i not in (start, last)]
        # Two times and then whole numbers are labels that happen to be digits.
        digits = len(others) == 1 and others[0] == len(columns.cells) - 1 == 2
        digits = digits and content.holds_whole_numbers(columns.cells[2])
        sure = role == "end" and not named and (digits or not others)
        columns.assign("start", start, sure=sure)
        columns.assign(role, last, sure=sure)
        if digits:
            columns.assign("label", 2, sure=not named)
        for column, heading in enumerate(map(read_heading, columns.headings)):
            if heading and heading.role in ("label", "tier", "file") and column in columns.unused():
                columns.index.setdefault(heading.role, column)
        return columns
    return None


def _first_rows(text: str, delimiter: str, count: int) -> list[Row]:
    rows: list[Row] = []
    # A wrong delimiter, or the cut, can leave a quote open.
    with contextlib.suppress(TextError):
        rows.extend(itertools.islice(read_rows(text, delimiter), count))
    return rows


def _table(text: str, delimiter: str, header_line: int, headings: list[str]) -> Columns:
    rows = [
        cells
        for line, cells in _first_rows(text, delimiter, _ROWS_JUDGED)
        if line > header_line and cells[0] != "\\" and any(map(is_time, cells))
        if header_line or not is_comment(cells[0])
    ]
    width = len(headings) or max((i + 1 for cells in rows for i, c in enumerate(cells[:100]) if c), default=0)
    cells = [[row[i] if i < len(row) else "" for row in rows] for i in range(width)]
    return Columns(delimiter, header_line, headings or [""] * width, cells)


def _texts(columns: Columns) -> list[int]:
    return [i for i in columns.unused() if not content.holds_times(columns.cells[i])]


def _find_files(columns: Columns) -> None:
    if found := [i for i in columns.unused() if content.holds_file_names(columns.cells[i])]:
        columns.assign("file", found[0], sure=not columns.line and len(found) == 1)


def _find_tiers(columns: Columns) -> None:
    texts, start = _texts(columns), columns.index["start"]
    if len(texts) < (1 if "label" in columns.index else 2):
        return
    if named := [i for i in texts if content.holds_tier_names(columns.cells[i])]:
        columns.assign("tier", named[0], sure=True)
    elif not columns.line and texts[0] == 0 < start < texts[-1]:
        # ELAN exports the tier, then the participant, who is often not named.
        names, participants = columns.cells[:2]
        if len(set(names)) < max(len(names), 2) or not any(participants):
            columns.assign("tier", 0, sure=False)


def _find_labels(columns: Columns) -> None:
    if texts := _texts(columns):
        best = max(texts, key=lambda i: (len(set(columns.cells[i]) - {""}), i > columns.index["start"]))
        columns.assign("label", best, sure=not columns.line and len(texts) == 1)
    elif any(content.holds_whole_numbers(columns.cells[i]) for i in columns.unused()):
        columns.assign("label", None, sure=False)


def _find_overlapping_tiers(columns: Columns) -> None:
    last = next((role for role in ("end", "duration") if role in columns.index), None)
    groups = _texts(columns) + [columns.index[role] for role in ("speaker",) if role in columns.index]
    if last is None or not groups or "view" in columns.index:
        return
    starts, lasts = (content.numbers(columns.cells[columns.index[role]]) for role in ("start", last))
    spans = [(a, b if last == "end" else a + b) for a, b in zip(starts, lasts, strict=True)]
    files = columns.cells[columns.index["file"]] if "file" in columns.index else [""] * len(spans)
    for column in groups:
        if content.separates_overlaps(spans, columns.cells[column], files):
            columns.assign("tier", column, sure=False)
            return
