"""The table of results, and the list of a row's errors."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QTableView

from gui.experiments.state import Shown
from gui.theme import colours
from gui.widgets import describe, tooltip
from workbench.experiments.results import Case, Column, compared_with

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_TOP = QModelIndex()


class _Cells(QAbstractTableModel):
    """Plain text. The columns after the first `names` hold numbers."""

    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self.columns: Sequence[Column] = ()
        self.lines: Sequence[Sequence[str]] = ()
        self.names = 0

    def rowCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        column, words = self.columns[index.column()], self.lines[index.row()][index.column()]
        if role == _Role.FontRole:
            font = QFont()
            font.setBold(column.key == "error_percent")
            font.setItalic(column.published)
            return font
        if role == _Role.ForegroundRole:
            return QColor(colours().muted) if column.published else None
        if role == _Role.ToolTipRole:
            return tooltip(words) if index.column() < self.names else None
        return words if role == _Role.DisplayRole else self._alignment(index.column(), role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == _Role.ToolTipRole:
            return tooltip(self.columns[section].help)
        return self.columns[section].heading if role == _Role.DisplayRole else self._alignment(section, role)

    def _alignment(self, column: int, role: int) -> Qt.AlignmentFlag | None:
        side = Qt.AlignmentFlag.AlignLeft if column < self.names else Qt.AlignmentFlag.AlignRight
        return side | Qt.AlignmentFlag.AlignVCenter if role == _Role.TextAlignmentRole else None


class _Table(QTableView):
    def __init__(self) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.cells = _Cells(self)
        self._widths: list[int] = []
        self.setModel(self.cells)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(50)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_room()

    def fill(self, columns: Sequence[Column], lines: Sequence[Sequence[str]], names: int) -> None:
        cells, position = self.cells, self.verticalScrollBar().value()
        if (columns, lines) == (cells.columns, cells.lines):
            return
        same_table = columns == cells.columns
        if same_table and len(lines) == len(cells.lines):  # a reset would lose the row under the mouse
            cells.lines = lines
            cells.dataChanged.emit(cells.index(0, 0), cells.index(len(lines) - 1, len(columns) - 1))
        else:
            cells.beginResetModel()
            cells.columns, cells.lines, cells.names = columns, lines, names
            cells.endResetModel()
        self.resizeColumnsToContents()
        self._widths = [self.columnWidth(n) for n in range(len(columns))]
        self._share_room()
        self.verticalScrollBar().setValue(position if same_table else 0)

    def _share_room(self) -> None:
        spare = max(self.viewport().width() - sum(self._widths), 0)
        for n, width in enumerate(self._widths):
            self.setColumnWidth(n, width + spare // len(self._widths))


class ResultTable(_Table):
    def __init__(self, shown: Shown) -> None:
        super().__init__()
        self._shown = shown
        describe(self, "Results", "Choose a row to see its confusions and errors.")
        self.selectionModel().currentRowChanged.connect(
            lambda index: shown.choose(index.row()) if index.isValid() else None
        )
        shown.changed.connect(self._refresh)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The notes under it come after the rows, and must not cover the chosen one."""
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())

    def _refresh(self) -> None:
        result = self._shown.result
        if result is None:
            self.fill((), (), 0)
            return
        with QSignalBlocker(self.selectionModel()):
            rows = compared_with(result.rows, self._shown.index)
            lines = [[column.text(row) for column in result.columns] for row in rows]
            self.fill(result.columns, lines, len(result.rows[0].condition.names))
        if self.currentIndex().row() != self._shown.index:
            self.selectRow(self._shown.index)


class MistakeList(_Table):
    picked = Signal(object)
    """A `Case`, on a click or Enter."""

    def __init__(self, shown: Shown) -> None:
        super().__init__()
        self._shown = shown
        self.cases: list[Case] = []
        describe(self, "Errors", "Click an error to open that word under this row's recipe.")
        self.clicked.connect(lambda index: self.picked.emit(self.cases[index.row()]))
        shown.changed.connect(self._refresh)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.picked.emit(self.cases[self.currentIndex().row()])
        else:
            super().keyPressEvent(event)

    def _refresh(self) -> None:
        row = self._shown.row
        self.cases = row.mistakes if row else []
        if row is not None and row.condition.splicing is not None:
            headings, lines = (
                ("Spoken", "Decoded", "Errors"),
                [[c.spoken, c.heard, c.detail] for c in self.cases],
            )
            self.fill([Column(h, h) for h in headings], lines, 3)
        elif row is not None and not row.confusions:
            self.fill(
                [Column(h, h) for h in ("Word", "Detected")], [[c.title, c.detail] for c in self.cases], 2
            )
        else:
            lines = [[case.title, case.heard or "–", case.detail] for case in self.cases]
            self.fill([Column(h, h) for h in ("Test", "Taken for", "Its own word")], lines, 3)
