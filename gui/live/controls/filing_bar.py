"""One click says what the word really was."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from gui.live.state.recognition import RecognitionState
from gui.widgets import describe, label, row

_BUTTONS = 10
_WIDEST_NAME = 110  # pixels


class FilingBar(QWidget):
    """The nearest words as buttons, as many as fit; the whole vocabulary and a new name in a menu."""

    picked = Signal(str)

    def __init__(self, recognition: RecognitionState, new_name: QAction) -> None:
        super().__init__()
        self._recognition, self._new_name = recognition, new_name
        self._names: list[str] = []
        self._caption = label("File as", "muted")
        self.buttons = [_button() for _ in range(_BUTTONS)]
        for index, button in enumerate(self.buttons):
            button.clicked.connect(lambda _=False, index=index: self.picked.emit(self._names[index]))
        self.other, menu = _button(), QMenu(self)
        menu.aboutToShow.connect(partial(self._list, menu))
        self.other.setText("Another word ▾")
        self.other.setMenu(menu)
        self.other.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        describe(self.other, "File as another word", "Any word of the vocabulary, or a new one.")
        self.setLayout(row(self._caption, *self.buttons, self.other, None, spacing=2))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def refresh(self) -> None:
        heard = self._recognition.shown
        ranking = heard.answer.ranking if heard else None
        self._names = [each.label for each in ranking.candidates[:_BUTTONS]] if ranking else []
        self.setEnabled(heard is not None)
        room = self.width() - self._caption.sizeHint().width() - self.other.sizeHint().width() - 4
        for button, name in zip(self.buttons, self._names, strict=False):
            shown = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _WIDEST_NAME)
            button.setText(shown.replace("&", "&&"))
            describe(button, f"File as {name}", f"Keep what was just said as a new reference for “{name}”.")
            room -= button.sizeHint().width() + 2
            button.setVisible(room >= 0)
        for button in self.buttons[len(self._names) :]:
            button.hide()

    def resizeEvent(self, _event: object) -> None:
        self.refresh()

    def _list(self, menu: QMenu) -> None:
        menu.clear()
        menu.addAction(self._new_name)
        menu.addSeparator()
        recogniser = self._recognition.recogniser
        for name in sorted(recogniser.words if recogniser else (), key=str.casefold):
            menu.addAction(name.replace("&", "&&"), partial(self.picked.emit, name))


def _button() -> QToolButton:
    button = QToolButton()
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button
