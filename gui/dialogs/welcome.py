"""The first start's question: what the user came for."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QLabel, QPushButton, QWidget

from gui.state.purpose import EVERYTHING, PURPOSES, Purpose
from gui.theme import colours
from gui.widgets import column, describe, icon, label, row

_ICON = QSize(36, 36)
_TEXT_WIDTH = 66  # characters


class WelcomeDialog(QDialog):
    """Closed without a choice, its `purpose` is everything."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.purpose = EVERYTHING
        self.setWindowTitle("Welcome to WordWarp")
        self.buttons = {
            name: QPushButton(purpose.title) if purpose is EVERYTHING else self._card(purpose)
            for name, purpose in PURPOSES.items()
        }
        for name, button in self.buttons.items():
            button.clicked.connect(partial(self._choose, PURPOSES[name]))
        *cards, everything = self.buttons.values()
        later = label("You can change this at any time, under Job in the toolbar.", "muted")
        question = label("What would you like to do?", "title")
        self.setLayout(column(question, *cards, row(later, None, everything), margin=18, spacing=10))

    def _card(self, purpose: Purpose) -> QPushButton:
        card, picture, about = QPushButton(), QLabel(), label(purpose.about, "muted", wrap=True)
        card.setProperty("role", "card")
        describe(card, purpose.title, purpose.about)
        card.setToolTip("")
        picture.setPixmap(icon(purpose.icon, colours().accent).pixmap(_ICON))
        about.setFixedWidth(_TEXT_WIDTH * self.fontMetrics().averageCharWidth())
        title = label(purpose.title, "heading")
        for part in (picture, title, about):
            part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        layout = row(picture, column(title, about, spacing=3), None, margin=14, spacing=14)
        card.setLayout(layout)
        # A button does not take its size from a layout.
        width = layout.minimumSize().width()
        card.setMinimumSize(width, layout.heightForWidth(width))
        return card

    def _choose(self, purpose: Purpose) -> None:
        self.purpose = purpose
        self.accept()
