"""The distance contour of the current word, with the segmentation threshold to drag."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from gui.figures import is_exporting
from gui.inspect.lanes.lane import ANALYSIS, Lane, word_times
from gui.plots import GRIP, Grip, badge, line, pen
from gui.plots.marks import DASHED, DOTTED
from gui.state import Session
from gui.theme import colours
from workbench.formats.audio import Audio
from workbench.project import Span, Take
from workbench.recipe.segmentation import HIGHEST_THRESHOLD, MEASURES, SegmentationOptions
from workbench.stages.features import Features
from workbench.stages.segments import contours, spectral_change, threshold_reach

_TITLES = {"linear": "Segment length", "change": "Peaks of spectral change"}


def set_threshold(session: Session, value: float, name: str = "") -> None:
    """Boundaries set by hand stay: they are the user's, like hand-set edges."""
    session.set_options(name, {"segmentation.threshold": round(min(max(value, 0.0), HIGHEST_THRESHOLD), 3)})


def _axis_reach(features: Features, options: SegmentationOptions) -> float:
    """How far an axis must run for a drag along it to take this word from all frames to few segments."""
    key = ("reach", replace(options, threshold=0.0))
    return max(features.remember(key, lambda: threshold_reach([features], options)), options.threshold)


class ContourLane(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Distance contour", ANALYSIS)
        self.overlaid = False
        self._others = [self.add_curve(antialias=True) for _ in MEASURES]
        self._curve = self.add_curve(antialias=True)
        self._legend: list[tuple[str, QPen]] = []
        self._cuts: list[tuple[float, float]] = []
        self._unit = ""
        self._drawn: object = None
        self._handle = QRectF()

    def set_overlaid(self, overlaid: bool) -> None:
        self.overlaid = overlaid
        self.renew()

    def prepare(self, take: Take, span: Span) -> Callable[[], object]:
        analyser, recipe = self.session.analyser, self.session.recipe

        def work() -> object:
            segments = analyser.segments(take, recipe)
            return segments.contour, _axis_reach(segments.features, recipe.segmentation)

        return work

    def draw(self, audio: Audio) -> None:
        take, features, segments = self.session.analysis()
        theme, options = colours(), self.session.recipe.segmentation
        times = word_times(take.word, features.edges[:-1])
        self._unit = segments.unit
        self.title = _TITLES.get(options.method, f"{MEASURES[options.measure]} contour")
        self.title += f" ({segments.unit})" if segments.unit else ""
        if (drawn := (segments.contour.tobytes(), times.tobytes(), theme)) != self._drawn:
            self._drawn = drawn
            self._curve.setData(times[1:], segments.contour[1:], pen=pen(theme.ink))
        cuts = segments.starts[1:] if segments.compression else segments.starts[:0]
        self._cuts = list(zip(times[cuts].tolist(), segments.contour[cuts].tolist(), strict=True))
        overlay = contours(features, options) if self.overlaid and segments.unit == "dB" else {}
        overlay.pop(options.measure, None)
        names = MEASURES
        if options.method == "change":
            overlay, names = {"change": spectral_change(features, options)}, {"change": "The change itself"}
        self._legend = []
        for curve in self._others:
            curve.setVisible(False)
        for index, (name, values) in enumerate(overlay.items()):
            stroke = pen(theme.series[(0, 3, 2)[index]], 1, (DASHED, DOTTED, Qt.PenStyle.DashDotLine)[index])
            self._others[index].setData(times[1:], values[1:], pen=stroke)
            self._others[index].setVisible(True)
            self._legend.append((names[name], stroke))
        if not self.dragging:
            top = max(_axis_reach(features, options), float(np.max(segments.contour)))
            top = max(top, float(np.max(overlay.get("change", 0))))
            self.set_ranges(y=(-0.12 * top, 1.3 * top))

    def paint_over(self, painter: QPainter) -> None:
        theme, area, threshold = colours(), self.area, self.session.recipe.segmentation.threshold
        y = self.py(threshold)
        line(painter, (area.left(), round(y)), (area.right(), round(y)), pen(theme.threshold, 2))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(pen(theme.threshold).color())
        for time, value in self._cuts if len(self._cuts) < 400 else ():
            painter.drawEllipse(QPointF(self.px(time), self.py(value)), 2.6, 2.6)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.paint_legend(painter, self._legend, self.paint_title(painter).right() + 4)
        words = f"threshold {threshold:.2f} {self._unit}".rstrip() + (
            "" if threshold or is_exporting(self) else ": drag it up"
        )
        self._handle = badge(
            painter, area.right() - 2, y, words, theme.threshold, filled=True, anchor=(1, 0.5), inside=area
        )

    def grip_at(self, point: QPointF) -> Grip | None:
        threshold = self.session.recipe.segmentation.threshold
        if abs(self.py(threshold) - point.y()) > GRIP and not self._handle.contains(point):
            return super().grip_at(point)
        return Grip(
            lambda to: set_threshold(self.session, round(threshold + self.y_at(to) - self.y_at(point), 2)),
            "Move segmentation threshold",
            Qt.CursorShape.SplitVCursor,
            hint="Drag the threshold: the higher it is, the fewer the segments.",
        )
