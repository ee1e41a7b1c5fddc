"""The current word's name and edges as fields to type in."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from gui.context import Context
from gui.state import Change
from gui.widgets import ElidedLabel, NumberBox, describe, label, row
from workbench.project import Take, edits
from workbench.project.model import SIDES, Side


class WordBar(QWidget):
    finished = Signal()
    """Typing is over, and the keys should go back to the lanes."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._session = context, context.session
        self._shown: Take | None = None
        self.name = QLineEdit(placeholderText="name")
        self.name.setMaximumWidth(170)
        describe(self.name, "Name of the word", "The word's name (F2).")
        self.name.editingFinished.connect(self._rename)
        self.edges = {
            side: NumberBox(
                partial(self._set_edge, side), low=0, high=99999, step=0.001, decimals=3, unit="s"
            )
            for side in SIDES
        }
        for side, box in self.edges.items():
            describe(box, f"Word {side}", f"Where the word {side}s. Type a time, or drag the edge.")
        self._notes = ElidedLabel("muted")
        self._doubts = ElidedLabel("warning")
        accept = context.commands.button("accept", "Accept")
        layout = row(
            self.name, label("Start"), self.edges["start"], label("End"), self.edges["end"], margin=4
        )
        layout.addWidget(self._notes, 2)
        layout.addWidget(self._doubts, 5)
        layout.addWidget(accept)
        self.setLayout(layout)
        self._session.watch(self, Change.TAKE | Change.DOUBTS, self._refresh)

    def type_in(self, field: QLineEdit | NumberBox) -> None:
        field.setFocus()
        field.selectAll()

    def commit(self) -> None:
        """Take what has been typed but not entered, as before a save."""
        self._rename()
        for box in self.edges.values():
            box.interpretText()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.name.setModified(False)
            self._refresh()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.finished.emit()
        else:
            event.ignore()

    def _refresh(self) -> None:
        take = self._session.take
        moved_on = take is None or self._shown is None or take.word.id != self._shown.word.id
        if moved_on and self._shown is not None and self.name.isModified():
            QTimer.singleShot(0, self, partial(self._name, self._shown, self.name.text()))
        self._shown = take
        for field in (self.name, *self.edges.values()):
            field.setEnabled(take is not None)
        if moved_on or not self.name.isModified():
            self.name.setText(take.label if take else "")
        for side, box in self.edges.items():
            box.show_value(take.word.edge(side) if take else 0.0)
        self._notes.show_text(_notes(take) if take else "")
        reasons = self._context.reviewing.reasons(take.word.id) if take and not take.word.checked else ""
        self._doubts.show_text(f"⚠ {reasons}" if reasons else "")
        self._doubts.setVisible(bool(reasons))

    def _rename(self) -> None:
        if self._shown is not None and self.name.isModified():
            self.name.setModified(False)
            self._name(self._shown, self.name.text())

    def _name(self, take: Take, name: str) -> None:
        self._session.edit_word("Rename", lambda r, w: r.with_word(replace(w, label=name.strip())), take)

    def _set_edge(self, side: Side, time: float) -> None:
        self._session.edit_word(f"Set {side}", lambda r, w: edits.move_edge(r, w, side, time))
        self._refresh()


def _notes(take: Take) -> str:
    word = take.word
    by_hand = " and ".join(side for side in SIDES if word.by_hand(side))
    notes = (
        f"{word.duration * 1000:.0f} ms",
        by_hand and f"{by_hand} by hand",
        "checked" if word.checked else "",
        "reference" if word.reference else "",
    )
    return " · ".join(filter(None, notes))
