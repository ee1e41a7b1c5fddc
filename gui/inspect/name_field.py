"""The field for a word's name."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QStringListModel, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCompleter, QLineEdit

from gui.keys import is_typing
from gui.widgets import describe

_PAUSE_MS = 120  # in the typing, before the completions show


class NameField(QLineEdit):
    """Completes the names that are in use. After a click on a word it takes letters, and no other keys."""

    def __init__(self, known_names: Callable[[], Iterable[str]]) -> None:
        super().__init__(placeholderText="name")
        self.setMaximumWidth(170)
        describe(self, "Name of the word", "The word's name: click the word and type, or press F2.")
        self.setProperty("passes keys", True)
        self._known_names = known_names
        self._after_click = False
        self._names = QStringListModel(self)
        # Not through setCompleter, whose completions would not count as typed.
        self.completions = QCompleter(self._names, self)
        self.completions.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.completions.setWidget(self)
        self.completions.highlighted.connect(self._show_completion)
        self.completions.activated.connect(self._take_completion)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._offer_completions)
        self.textEdited.connect(lambda _: self._pause.start())
        self.returnPressed.connect(self._hide_completions)

    @property
    def awaits_typing(self) -> bool:
        """Whether it has the keyboard only because a word was clicked."""
        return self._after_click and not self.isModified()

    def await_typing(self) -> None:
        self.setFocus()
        self.selectAll()
        self._after_click = True

    def stop_waiting(self) -> None:
        self._after_click = False

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            if self.awaits_typing:
                event.setAccepted(_starts_a_name(event))
                return True
            if is_typing(event):
                event.accept()
                return True
        if event.type() == QEvent.Type.MouseButtonPress:
            self.stop_waiting()
        return super().event(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._names.setStringList(sorted(set(self._known_names()), key=str.casefold))
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.stop_waiting()
        super().focusOutEvent(event)

    def _offer_completions(self) -> None:
        self.completions.setCompletionPrefix(self.text())
        if self.text() and self.isModified() and self.hasFocus():
            self.completions.complete()
        else:
            self._hide_completions()

    def _hide_completions(self) -> None:
        if popup := self.completions.popup():
            popup.hide()

    def _show_completion(self, name: str) -> None:
        self.setText(name)
        self.setModified(True)

    def _take_completion(self, name: str) -> None:
        self._show_completion(name)
        self.editingFinished.emit()
        self.returnPressed.emit()


def _starts_a_name(event: QKeyEvent) -> bool:
    """Escape is among them, because it gives the letters back to the commands."""
    if event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Escape) or event.matches(
        QKeySequence.StandardKey.Paste
    ):
        return True
    return is_typing(event) and Qt.Key.Key_Space < event.key() < Qt.Key.Key_Escape
