"""A short tour: a card that moves from one part of the window to the next, and blocks nothing."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from gui.widgets import column, label, row

_WIDTH = 320


@dataclass(frozen=True)
class Stop:
    target: QWidget
    title: str
    text: str
    at_left: bool = False
    """Under or over a wide target, the card otherwise stands at the right."""


class Tour(QFrame):
    def __init__(self, window: QWidget, stops: Sequence[Stop]) -> None:
        super().__init__(window)
        self._window, self._stops, self._at = window, stops, 0
        self.setProperty("role", "card")
        self.setFixedWidth(_WIDTH)
        self.setAccessibleName("Tour")
        self._title, self._text, self._count = label(role="heading"), label(wrap=True), label(role="muted")
        self._outline = [QFrame(window) for _ in range(4)]
        for side in self._outline:
            side.setProperty("role", "card")
            self.destroyed.connect(side.deleteLater)
        close, self.next = QPushButton("Close"), QPushButton("Next")
        self.next.setProperty("role", "primary")
        for button in (close, self.next):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        close.clicked.connect(self.deleteLater)
        self.next.clicked.connect(self._advance)
        self.setLayout(
            column(self._title, self._text, row(self._count, None, close, self.next), margin=12, spacing=8)
        )
        window.installEventFilter(self)
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _advance(self) -> None:
        if self._at + 1 == len(self._stops):
            self.deleteLater()
        else:
            self._at += 1
            self._place()

    def _place(self) -> None:
        stop, window = self._stops[self._at], self._window
        self._title.setText(stop.title)
        self._text.setText(stop.text)
        self._count.setText(f"{self._at + 1} of {len(self._stops)}")
        self.next.setText("Done" if self._at + 1 == len(self._stops) else "Next")
        self.setFixedHeight(self.heightForWidth(_WIDTH))
        target = QRect(stop.target.mapTo(window, QPoint()), stop.target.size())
        x, y, w, h = target.x(), target.y(), target.width(), target.height()
        for side, box in zip(
            self._outline,
            ((x, y, w, 2), (x, y + h - 2, w, 2), (x, y, 2, h), (x + w - 2, y, 2, h)),
            strict=True,
        ):
            side.setGeometry(*box)
            side.show()
            side.raise_()
        if h > w:
            corner = QPoint(x + w + 10, y + 60)
        else:
            corner = QPoint(
                x + 12 if stop.at_left else x + w - _WIDTH - 40,
                y - self.height() - 8 if y > window.height() / 2 else y + h + 8,
            )
        self.move(
            min(max(corner.x(), 8), window.width() - _WIDTH - 8),
            min(max(corner.y(), 8), window.height() - self.height() - 8),
        )
        self.show()
        self.raise_()
