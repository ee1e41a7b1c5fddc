"""The part of an axis that a pinch has left in view. Plots that line up share one."""

from PySide6.QtCore import QObject, Signal

_NARROWEST = 0.02


class Zoom(QObject):
    """`start` and `width` are shares of the whole axis."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.start, self.width = 0.0, 1.0
        self._subject: object = None

    def part_of(self, whole: tuple[float, float]) -> tuple[float, float]:
        if self.width == 1:
            return whole
        low, length = whole[0], whole[1] - whole[0]
        return low + self.start * length, low + (self.start + self.width) * length

    def scale(self, factor: float, about: float) -> None:
        """Widen the view by `factor`, keeping the point that lies `about` of the way across it in place."""
        width = min(max(self.width * factor, _NARROWEST), 1.0)
        self._show(self.start + about * (self.width - width), width)

    def pan(self, views: float) -> None:
        self._show(self.start + views * self.width, self.width)

    def follow(self, subject: object) -> None:
        """Show all again if the axis has come to belong to something else, such as another word."""
        if subject != self._subject:
            self._subject = subject
            self.reset()

    def reset(self) -> None:
        self._show(0.0, 1.0)

    def _show(self, start: float, width: float) -> None:
        shown = min(max(start, 0.0), 1 - width), width
        if shown != (self.start, self.width):
            self.start, self.width = shown
            self.changed.emit()
