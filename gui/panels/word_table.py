"""Shows the word list's rows. Only those on screen are ever looked at."""

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent, QPainter
from PySide6.QtWidgets import QFrame, QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from gui.context import Context
from gui.panels.word_rows import Row
from gui.plots import polygon, text
from gui.plots.marks import LEFT, RIGHT
from gui.theme import colours
from gui.widgets import describe, tooltip
from workbench.project.model import SIDES, Origin, Recording

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_INDENT = 13


class _Rows(QAbstractListModel):
    def __init__(self, table: "WordTable") -> None:
        super().__init__(table)
        self._table = table

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.rows)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        row = self._table.rows[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip("\n".join([row.text, *(meaning for _, _, meaning in self._table.marks(row))]))
        return row.text if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole) else None


class _Painter(QStyledItemDelegate):
    def __init__(self, table: "WordTable") -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, table, box = colours(), self._table, QRectF(option.rect)
        row = table.rows[index.row()]
        current = table.is_current(row)
        painter.save()
        painter.fillRect(box, QColor(theme.accent if current else theme.paper))
        font = QFont(table.font())
        font.setBold(bool(row.children) and row.depth == 0)
        painter.setFont(font)
        x, y = box.left() + 7 + row.depth * _INDENT, box.center().y()
        if row.children:
            following = table.rows[index.row() + 1 : index.row() + 2]
            opened = bool(following) and following[0].depth > row.depth
            arrow = (
                [(x, y - 2), (x + 6, y - 2), (x + 3, y + 2)]
                if opened
                else [(x + 1, y - 3), (x + 5, y), (x + 1, y + 3)]
            )
            polygon(painter, arrow, theme.muted, theme.muted)
        box.setLeft(x + (_INDENT if row.children or row.depth else 2))
        box.setRight(box.right() - 6)
        marks = [(str(len(row.children)), theme.muted, "")] if row.children else []
        for sign, colour, _ in marks + table.marks(row):
            text(painter, box, sign, theme.on_accent if current else colour, RIGHT)
            box.setRight(box.right() - painter.fontMetrics().horizontalAdvance(sign) - 5)
        text(painter, box, row.text, theme.on_accent if current else theme.ink, LEFT)
        painter.restore()


def _progress_marks(recording: Recording) -> list[tuple[str, str, str]]:
    """Of a word list, so that a folded one shows what it still needs."""
    if not any(word.label for word in recording.words):
        return [("?", colours().threshold, "? no word has a name yet")]
    return [("✓", colours().good, "✓ all checked")] if all(word.checked for word in recording.words) else []


class WordTable(QTableView):
    stepped = Signal(int)
    """An arrow or page key asks for the word this many further on."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.rows: list[Row] = []
        self._current: Row | None = None
        self._model = _Rows(self)
        self.setModel(self._model)
        self.setItemDelegate(_Painter(self))
        describe(self, "Words")
        self.setToolTip("")
        self.setProperty("passes keys", True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    def show_rows(self, rows: list[Row]) -> None:
        scrolled = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self.rows, word_id = rows, self._context.session.word_id
        for position, row in enumerate(rows):
            row.position = position
            if row.word_id == word_id and self.is_current(row):
                self._current = row
        self._model.endResetModel()
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)

    def show_row(self, row: Row) -> None:
        """Make it the current one for screen readers, and scroll to it if it is out of sight."""
        index = self._model.index(row.position, 0)
        for changed in filter(None, (self._current, row)):
            self.update(self._model.index(changed.position, 0))
        self._current = row
        if not self.viewport().rect().contains(self.visualRect(index)):
            self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)
        self.setCurrentIndex(index)

    def is_current(self, row: Row) -> bool:
        session = self._context.session
        if row.children or session.recording is None:
            return False
        return (row.recording_id, row.word_id) == (session.recording.id, session.word_id)

    def marks(self, row: Row) -> list[tuple[str, str, str]]:
        """(sign, colour, meaning), from the right."""
        session, theme = self._context.session, colours()
        if row.recording_id in session.faults:
            return [("✗", theme.bad, session.faults[row.recording_id].cause)]
        recording = session.project.recording(row.recording_id)
        word = recording.word(row.word_id) if recording else None
        if word is None:
            return _progress_marks(recording) if recording and row.children else []
        doubts = "" if word.checked else self._context.reviewing.reasons(word.id)
        queued = self._context.reviewing.active and not word.checked
        level = self._context.reviewing.level(word.id) if queued else None
        origins = set(map(word.origin, SIDES))
        candidates = (
            (word.checked, ("✓", theme.good, "✓ checked")),
            (
                level is not None,
                (f"{level or 0:.2f}", theme.muted, self._context.reviewing.description(word.id)),
            ),
            (doubts, ("⚠", theme.threshold, "⚠ doubtful" if queued else f"⚠ {doubts}")),
            (word.reference, ("★", theme.accent, "★ a reference")),
            (any(map(word.is_moved, SIDES)), ("✎", theme.muted, "✎ has an edge set by hand")),
            (origins == {Origin.IMPORTED}, ("↧", theme.muted, "↧ has the edges of a label file")),
        )
        return [mark for applies, mark in candidates if applies]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {
            Qt.Key.Key_Up: -1,
            Qt.Key.Key_Down: 1,
            Qt.Key.Key_PageUp: -20,
            Qt.Key.Key_PageDown: 20,
            Qt.Key.Key_Home: -(10**9),
            Qt.Key.Key_End: 10**9,
        }
        if step := steps.get(Qt.Key(event.key())):
            self.stepped.emit(step)
        else:
            event.ignore()
