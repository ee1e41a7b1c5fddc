"""Messages that stay above the workspace until they are read, without stopping the work."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFrame, QPushButton, QToolButton, QWidget

from gui.widgets import ElidedLabel, column, describe, message_box, row

_MOST_LINES = 500
_SHOWN_LINES = 4
_SURE_TO_FIT = 160  # characters


class Notices(QWidget):
    """One notice for each topic: a newer one takes the older one's place."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column(spacing=0)
        self.setLayout(self._layout)
        self._shown: dict[str, tuple[QFrame, str]] = {}

    @property
    def texts(self) -> dict[str, str]:
        return {topic: text for topic, (_, text) in self._shown.items()}

    def post(
        self,
        topic: str,
        text: str,
        *,
        details: tuple[str, ...] = (),
        actions: Mapping[str, Callable[[], object]] | None = None,
    ) -> None:
        self.withdraw(topic)
        frame, words = QFrame(), ElidedLabel(lines=_SHOWN_LINES)
        frame.setProperty("role", "notice")
        words.show_text(text)
        layout = row(words, margin=4)
        layout.setContentsMargins(10, 3, 4, 3)
        layout.setStretchFactor(words, 1)
        more = (
            {"Details": lambda: self._explain(text, details)} if details or len(text) > _SURE_TO_FIT else {}
        )
        for name, run in {**more, **(actions or {})}.items():
            button = QPushButton(name)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(lambda _=False, run=run: run())
            layout.addWidget(button)
        close = QToolButton()
        close.setText("✕")
        close.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        describe(close, "Dismiss")
        close.clicked.connect(lambda: self.withdraw(topic))
        layout.addWidget(close)
        frame.setLayout(layout)
        self._layout.addWidget(frame)
        self._shown[topic] = (frame, text)

    def withdraw(self, topic: str) -> None:
        if topic in self._shown:
            frame = self._shown.pop(topic)[0]
            frame.hide()
            frame.deleteLater()

    def clear(self, *, keep: str = "") -> None:
        for topic in self._shown.keys() - {keep}:
            self.withdraw(topic)

    def _explain(self, text: str, details: tuple[str, ...]) -> None:
        box = message_box(self.window(), text, "\n".join(details[:5]) if len(details) <= 5 else "")
        box.setIcon(box.Icon.Information)
        if len(details) > 5:
            box.setDetailedText("\n".join(details[:_MOST_LINES]))
        box.exec()
        box.deleteLater()


def show_folder(folder: Path) -> None:
    """In the system's file manager."""
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder)))
