"""The current word's name and edges as fields to type in."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from gui.context import Context
from gui.inspect.name_field import NameField
from gui.state import Change
from gui.widgets import ElidedLabel, NumberBox, describe, label, row
from workbench.project import Take, edits, names
from workbench.project.model import SIDES, Origin, Side


class WordBar(QWidget):
    finished = Signal()
    """Typing is over, and the keys should go back to the lanes."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._session = context, context.session
        self._shown: Take | None = None
        self.tells_doubt = False
        """Whether a doubt that is too small for a warning is told outside the review queue too."""
        self.name = NameField(self._known_names)
        self.name.returnPressed.connect(self.finished)
        self.name.editingFinished.connect(self._rename)
        self.edges = {
            side: NumberBox(
                partial(self._set_edge, side), low=0, high=99999, step=0.001, decimals=3, unit="s"
            )
            for side in SIDES
        }
        for side, box in self.edges.items():
            describe(box, f"Word {side}", f"Where the word {side}s. Type a time, or drag the edge.")
        self._notes = ElidedLabel("muted", lines=2)
        self._doubts = ElidedLabel("warning", lines=2)
        accept = context.commands.button("accept", "Accept")
        layout = row(self.name, label("Start"), self.edges["start"], label("End"), self.edges["end"])
        layout.addWidget(self._notes, 1)
        layout.addWidget(self._doubts, 4)
        layout.addWidget(accept)
        # Room for two lines of warning, so that the lanes stay where they are from word to word.
        layout.setContentsMargins(4, 0, 4, 0)
        layout.addStrut(2 * self.fontMetrics().lineSpacing() + 4)
        self.setLayout(layout)
        self._session.watch(self, Change.TAKE | Change.DOUBTS, self._refresh)

    def type_in(self, field: QLineEdit | NumberBox) -> None:
        self.name.stop_waiting()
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
        if moved_on and self.name.awaits_typing:
            self.finished.emit()
        self._shown = take
        for field in (self.name, *self.edges.values()):
            field.setEnabled(take is not None)
        if moved_on or not self.name.isModified():
            self.name.setText(take.label if take else "")
            if self.name.hasFocus() and (moved_on or self.name.awaits_typing):
                self.name.selectAll()
        for side, box in self.edges.items():
            box.show_value(take.word.edge(side) if take else 0.0)
        self._notes.show_text(_notes(take) if take else "")
        reasons = self._context.reviewing.reasons(take.word.id) if take and not take.word.checked else ""
        self._doubts.show_text(f"⚠ {reasons}" if reasons else "")
        self._doubts.setVisible(bool(reasons))
        if (
            take
            and not take.word.checked
            and not reasons
            and (self.tells_doubt or self._context.reviewing.active)
        ):
            doubt = self._context.reviewing.description(take.word.id)
            self._notes.show_text(" · ".join(filter(None, (_notes(take), doubt))))

    def _rename(self) -> None:
        if self._shown is not None and self.name.isModified():
            self.name.setModified(False)
            self._name(self._shown, self.name.text())

    def _name(self, take: Take, name: str) -> None:
        others = self._session.project.recordings
        self._session.edit_word("Rename", lambda r, w: names.rename(r, w, name, others), take)

    def _known_names(self) -> list[str]:
        return [
            item.name for recording in self._session.project.recordings for item in names.items_in(recording)
        ]

    def _set_edge(self, side: Side, time: float) -> None:
        self._session.edit_word(f"Set {side}", lambda r, w: edits.move_edge(r, w, side, time))
        self._refresh()


def _notes(take: Take) -> str:
    word = take.word
    by_hand = " and ".join(side for side in SIDES if word.is_moved(side))
    imported = " and ".join(side for side in SIDES if word.origin(side) is Origin.IMPORTED)
    notes = (
        *(f"{heading}: {text}" for heading, text in word.columns),
        f"{word.duration * 1000:.0f} ms",
        by_hand and f"{by_hand} by hand",
        imported and f"{imported} imported",
        "checked" if word.checked else "",
        "reference" if word.reference else "",
    )
    return " · ".join(filter(None, notes))
