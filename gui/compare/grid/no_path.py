"""Why a grid has no path, and a button that gives it one."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFrame, QWidget

from gui.compare.grid.state import GridState
from gui.compare.page import offer
from gui.state import Session
from gui.widgets import column, label, row
from workbench.recipe import all_options
from workbench.recipe.option import Value

_WIDTH = 400


class NoPathCard(QFrame):
    """It floats over the grid, so that its coming and going moves no axis under a drag."""

    def __init__(self, session: Session, state: GridState, over: QWidget) -> None:
        super().__init__(over)
        self._session, self._state, self._over = session, state, over
        self.setProperty("role", "notice")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.reason = label(wrap=True)
        self.button = offer(
            "", "Apply the remedy", "Make the mildest change to the recipe that gives a path.", self._apply
        )
        self.setLayout(column(self.reason, row(self.button, None), margin=10))
        self.hide()
        over.installEventFilter(self)
        state.changed.connect(self._refresh)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._refresh()
        return False

    def _refresh(self) -> None:
        pair = self._state.pair
        if pair is None or not pair.comparison.reason or self._state.replay is not None:
            self.hide()
            return
        self.reason.setText(f"No path: {pair.comparison.reason}.")
        self.button.setText(_wording(pair.comparison.remedy))
        self.button.setVisible(bool(pair.comparison.remedy))
        width = min(_WIDTH, self._over.width() - 16)
        self.setGeometry((self._over.width() - width) // 2, 8, width, self.heightForWidth(width))
        self.show()

    def _apply(self) -> None:
        if self._state.pair is not None:
            self._session.set_options("Allow a path", self._state.pair.comparison.remedy)


def _wording(remedy: Mapping[str, Value]) -> str:
    parts = []
    for key, value in remedy.items():
        option = all_options()[key]
        if value is False or value == "none":
            parts.append(f"drop the {option.label.lower()}")
        elif option.choices is not None:
            parts.append(f"use “{option.choices[str(value)]}”")
        else:
            parts.append(f"set the {option.label.lower()} to {value}")
    words = " and ".join(parts)
    return words[:1].upper() + words[1:]
