"""What the workspace expects of its pages."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QToolButton, QWidget

from gui.context import Context
from gui.widgets import describe


def offer(text: str, name: str, help: str, run: Callable[[], object]) -> QPushButton:
    """A button that goes once it is used. A click leaves the keyboard alone, or it would go astray then."""
    button = QPushButton(text)
    button.setProperty("role", "primary")
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    describe(button, name, help)
    button.clicked.connect(lambda: run())
    return button


class Page(QWidget):
    sections: tuple[str, ...] = ("recognition", "alignment", "features")
    """The sections of the recipe that the form shows first."""
    ranks = True
    """Whether it is about the current word, so that the ranking and the segmentation belong beside it."""

    def __init__(self, context: Context, come_forward: Callable[[], None]) -> None:
        super().__init__()
        self.context = context
        self._come_forward = come_forward

    def figure(self) -> QWidget:
        return self

    def in_front(self, run: Callable[[], object]) -> Callable[[], None]:
        """For a command that can be given from anywhere: show this page, then `run`."""
        return partial(self._run_in_front, run)

    def menu_button(self, text: str, menu: str, help: str) -> QToolButton:
        button = QToolButton()
        button.setText(f"{text} ▾")
        button.setMenu(self.context.commands.menu(menu))
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        describe(button, text, help)
        return button

    def _run_in_front(self, run: Callable[[], object]) -> None:
        if not self.isVisible():
            self._come_forward()
        run()
