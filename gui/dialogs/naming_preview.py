"""The names that a recording's words would get, and where the recording departs from its list."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QWidget

from gui.dialogs.table import fill_table, text_table
from gui.theme import colours, tint
from gui.widgets import column, describe, label, row
from workbench.annotation.naming import Kind, Naming
from workbench.project import Take

_HEADINGS = ("#", "Time", "Name", "Other columns", "Note")
_COLUMNS = _HEADINGS.index("Other columns")
_MOST_ROWS = 2500
_NOTES = {
    Kind.SKIPPED: "skipped",
    Kind.EXTRA: "extra take",
    Kind.SPLIT: "two parts joined",
    Kind.NOISE: "not on the list",
}


class NamingPreview(QWidget):
    picked = Signal(object)
    """The `Take` of a row that was clicked."""

    def __init__(self) -> None:
        super().__init__()
        self._naming: Naming | None = None
        self._takes: list[Take | None] = []
        self.table = text_table("The names", _HEADINGS, [], stretched=_COLUMNS)
        describe(self.table, "The names", "Click a row to hear the word.")
        self.table.cellClicked.connect(self._pick)
        self.only_departures = QCheckBox("Only &where it departs from the list")
        self.only_departures.toggled.connect(self._fill)
        self.setLayout(
            column(row(label("The words found", "heading"), None, self.only_departures), self.table)
        )

    def show_naming(self, naming: Naming | None) -> None:
        self._naming = naming
        self.only_departures.setEnabled(bool(naming and naming.findings))
        self._fill()

    def _fill(self) -> None:
        rows = [] if self._naming is None else _rows(self._naming)
        if self.only_departures.isEnabled() and self.only_departures.isChecked():
            rows = [(cells, take) for cells, take in rows if cells[-1]]
        rows = rows[:_MOST_ROWS]
        self._takes = [take for _, take in rows]
        fill_table(self.table, [cells for cells, _ in rows])
        has_columns, header = any(cells[_COLUMNS] for cells, _ in rows), self.table.horizontalHeader()
        self.table.setColumnHidden(_COLUMNS, not has_columns)
        header.setStretchLastSection(not has_columns)
        mark = QColor(tint(colours().threshold, 0.25))
        for y in (y for y, (cells, _) in enumerate(rows) if cells[-1]):
            for x in range(len(_HEADINGS)):
                if item := self.table.item(y, x):
                    item.setBackground(mark)

    def _pick(self, y: int, _: int) -> None:
        if (take := self._takes[y]) is not None:
            self.picked.emit(take)


def _rows(naming: Naming) -> list[tuple[tuple[str, ...], Take | None]]:
    recording, notes = naming.recording, {each.word_id: _NOTES[each.kind] for each in naming.findings}
    timed: list[tuple[float, tuple[str, ...], Take | None]] = [
        (each.time, ("", "", each.name, "", _NOTES[each.kind]), None)
        for each in naming.findings
        if each.word_id is None
    ]
    for number, word in enumerate(recording.words, 1):
        others = " · ".join(text for _, text in word.columns)
        cells = (str(number), f"{word.start:.2f} s", word.label, others, notes.get(word.id, ""))
        timed.append((word.start, cells, Take(recording, word)))
    rows = [(cells, take) for _, cells, take in sorted(timed, key=lambda each: each[0])]
    return rows + [(("", "", name, "", "left over"), None) for name in recording.spare_names]
