"""Shows both versions of what WordWarp and another program have each changed, and asks which stays."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QDialog, QHeaderView, QPushButton, QTableWidget, QTableWidgetItem, QWidget

from gui.dialogs.buttons import accept_or_cancel
from gui.dialogs.table import text_table
from gui.widgets import column, label, row, tooltip
from workbench.formats.files import readable
from workbench.project.exchange import Keep, Question
from workbench.project.exchange.backups import FOLDER

COLUMNS = {Keep.OURS: 2, Keep.THEIRS: 3}
_WIDTHS = (170, 90)


class ConflictDialog(QDialog):
    def __init__(self, questions: Sequence[Question], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Which version stays?")
        self.resize(940, 420)
        self._questions = questions
        self.answers: dict[Question, Keep] = {}
        self.table = self._make_table()
        self._cause, self._count = label(wrap=True), label(role="muted")
        buttons, self._accept = accept_or_cancel(self, "&Keep the ticked ones")
        everything = []
        for text, keep in (("All of &mine", Keep.OURS), ("All from the &files", Keep.THEIRS)):
            everything.append(button := QPushButton(text, autoDefault=False))
            button.clicked.connect(partial(self._choose, range(len(questions)), keep))
        advice = (
            "Tick the version to keep in each row. All other changes of both sides are kept.\n"
            f"What is replaced goes to the folder “{FOLDER}” beside the file."
        )
        self.setLayout(
            column(
                label(advice, wrap=True),
                self.table,
                self._cause,
                row(*everything, self._count, None, buttons),
                margin=12,
                spacing=8,
            )
        )
        self.table.currentCellChanged.connect(self._explain)
        self.table.itemClicked.connect(self._pick)
        self.table.itemChanged.connect(self._pick)
        self.table.setCurrentCell(0, COLUMNS[Keep.OURS])
        self.table.setFocus()
        self._choose((), Keep.OURS)

    def _make_table(self) -> QTableWidget:
        rows = [
            (readable(f"{exchange.path.parent.name}/{exchange.path.name}"), c.tier, c.ours, c.theirs)
            for exchange, c in self._questions
        ]
        headings = ("File", "Tier", "Mine, in WordWarp", "In the file")
        table = text_table("Differences", headings, rows, COLUMNS[Keep.OURS])
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectItems)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.horizontalHeader().setSectionResizeMode(COLUMNS[Keep.THEIRS], QHeaderView.ResizeMode.Stretch)
        table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        for x, width in enumerate(_WIDTHS):
            table.setColumnWidth(x, min(table.columnWidth(x) + 8, 2 * width))
        for y in range(len(rows)):
            for x in COLUMNS.values():
                item = table.item(y, x)
                assert item is not None
                item.setCheckState(Qt.CheckState.Unchecked)
                item.setToolTip(tooltip(item.text()))
        return table

    def _pick(self, item: QTableWidgetItem) -> None:
        for keep, x in COLUMNS.items():
            if item.column() == x:
                self._choose([item.row()], keep)

    def _choose(self, rows: Sequence[int], keep: Keep, *_: object) -> None:
        with QSignalBlocker(self.table):
            for y in rows:
                self.answers[self._questions[y]] = keep
                for side, x in COLUMNS.items():
                    if item := self.table.item(y, x):
                        item.setCheckState(Qt.CheckState.Checked if side is keep else Qt.CheckState.Unchecked)
        self._accept.setEnabled(len(self.answers) == len(self._questions))
        self._count.setText(f"{len(self.answers):,} of {len(self._questions):,} chosen")

    def _explain(self, y: int, *_: int) -> None:
        if y >= 0:
            self._cause.setText(f"Why you are asked: {self._questions[y][1].cause}.")


def ask_about(questions: Sequence[Question], parent: QWidget) -> dict[Question, Keep] | None:
    """None if the user would rather not decide now."""
    dialog = ConflictDialog(questions, parent)
    accepted = dialog.exec()
    dialog.deleteLater()
    return dialog.answers if accepted else None
