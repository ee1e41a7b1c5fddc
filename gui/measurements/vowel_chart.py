"""Measurements as a phonetician plots them: F2 falling to the right, and F1 rising downwards."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QPainter

from gui.experiments.symbols import ring, series_colour, symbol
from gui.figures import is_exporting
from gui.plots import Grip, Plot, Zoom, badge
from gui.state import Change, Session
from gui.theme import colours
from workbench.annotation.measurements import Measurement
from workbench.errors import WordWarpError

_REACH = 10  # pixels
_MOST_NAMES = 40


class VowelChart(Plot):
    picked = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Vowel chart", Change.TAKE, left=58, bottom=42)
        self.title = ""
        self.shown: list[Measurement] = []
        self._why_none = " "
        self._places = np.empty((0, 2))
        self._pointed: int | None = None
        self.label_axis("bottom", "F2 (Hz)")
        self.label_axis("left", "F1 (Hz)")
        self.plotItem.layout.setContentsMargins(0, 8, 12, 6)
        # Both axes hold negated values, so that they run backwards and still zoom as any other.
        for side in ("left", "bottom"):
            self.axis(side).tickStrings = lambda values, *_: [f"{-value:.0f}" for value in values]
        self.allow_zoom(Zoom(self), Zoom(self))

    def show_measurements(self, measurements: Sequence[Measurement], why_none: str) -> None:
        self.shown = [m for m in measurements if m.reading.f0 and m.reading.f1 and m.reading.f2]
        self._places = np.array([(m.reading.f2, m.reading.f1) for m in self.shown]).reshape(-1, 2)
        self._why_none, self._pointed = why_none, None
        self.renew()

    @property
    def subject(self) -> object:
        return len(self.shown)

    def refresh(self) -> None:
        if not self.shown:
            raise WordWarpError(self._why_none)
        low, high = -self._places.max(axis=0), -self._places.min(axis=0)
        margin = 0.06 * (high - low) + (60, 30)
        self.set_ranges(*zip((low - margin).tolist(), (high + margin).tolist(), strict=True))

    def pixel(self, f2: float, f1: float) -> QPointF:
        return QPointF(self.px(-f2), self.py(-f1))

    def paint_marks(self, painter: QPainter) -> None:
        theme = colours()
        names, series = np.unique([m.interval.label for m in self.shown], return_inverse=True)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for each, place, number in zip(self.shown, self._places.tolist(), series.tolist(), strict=True):
            symbol(painter, self.pixel(*place), number)
            if each.word is not None and each.word.id == self.session.word_id:
                ring(painter, self.pixel(*place))
        plain, bold = painter.font(), self.font()
        bold.setBold(True)
        painter.setFont(bold)
        for number, name in enumerate(names.tolist() if len(names) <= _MOST_NAMES else ()):
            middle = self.pixel(*np.median(self._places[series == number], axis=0).tolist())
            badge(painter, middle.x(), middle.y() - 7, name, series_colour(number), anchor=(0.5, 1))
        painter.setFont(plain)
        if self._pointed is not None and not is_exporting(self):
            at, words = (
                self.pixel(*self._places[self._pointed].tolist()),
                _describe(self.shown[self._pointed]),
            )
            badge(painter, at.x() + 8, at.y() + 8, words, theme.ink, filled=True, inside=self.area)

    def hover(self, point: QPointF | None) -> None:
        if (pointed := None if point is None else self._nearest(point)) != self._pointed:
            self._pointed = pointed
            self.repaint_marks()

    def grip_at(self, point: QPointF) -> Grip | None:
        if (index := self._nearest(point)) is None:
            return None
        chosen = self.shown[index]
        return Grip(shape=Qt.CursorShape.PointingHandCursor, click=lambda: self.picked.emit(chosen))

    def _nearest(self, point: QPointF) -> int | None:
        gaps = [(self.pixel(*place) - point).manhattanLength() for place in self._places.tolist()]
        return int(np.argmin(gaps)) if gaps and min(gaps) <= _REACH else None


def _describe(measurement: Measurement) -> str:
    names = measurement.interval.label, measurement.word.label if measurement.word else ""
    where = f"{measurement.recording.path.name} at {measurement.time:.2f} s"
    formants = f"F1 {measurement.reading.f1:.0f}, F2 {measurement.reading.f2:.0f}"
    return " · ".join(filter(None, (*dict.fromkeys(names), where, formants)))
