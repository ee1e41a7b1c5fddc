"""Precision, recall and R-value of the segments against marked phones, over the threshold."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPen

from dsp.segmentation import BoundaryScore
from gui.inspect.tiers.phone_match import current_match
from gui.panels.histogram import Histogram, threshold_grip
from gui.plots import Grip, Plot, badge, line, pen
from gui.plots.marks import DASHED, DOTTED
from gui.state import Change
from gui.theme import colours
from workbench.errors import WordWarpError

_FIGURES = {"r_value": "R-value", "precision": "prec.", "recall": "recall"}


class BoundaryScores(Plot):
    """It shares the histogram's statistics and its axis, and so must be made after it."""

    def __init__(self, histogram: Histogram) -> None:
        changes = Change.TAKE | Change.RECIPE | Change.WORDS
        super().__init__(histogram.session, "Segments against the phones", changes, left=40, bottom=6)
        self.title = ""
        self.score = BoundaryScore()
        self.setFixedHeight(92)
        histogram.zoom.changed.connect(self.renew)
        self.plotItem.layout.setContentsMargins(0, 0, 8, 0)
        self.axis("left").setTicks([[(0.5, "0.5"), (1, "1")]])
        self.axis("bottom").setStyle(showValues=False)
        self.paint_only_when_asked()
        self._histogram = histogram
        self._curves = [self.add_curve(antialias=True) for _ in _FIGURES]
        self._drawn: object = None

    def refresh(self) -> None:
        histogram, statistics = self._histogram, self._histogram.statistics
        if statistics is None or histogram.problem:
            raise WordWarpError(" ")
        if not statistics.scores:
            raise WordWarpError("No boundary between phones is marked here.")
        if (drawn := (statistics, colours())) != self._drawn:
            self._drawn = drawn
            for curve, figure, stroke in zip(self._curves, _FIGURES, _pens(), strict=True):
                curve.setData(
                    statistics.thresholds, [getattr(s, figure) for s in statistics.scores], pen=stroke
                )
        match = None if histogram.whole_project else current_match(self.session)
        self.score = match.score if match else statistics.score_at(self.session.recipe.segmentation.threshold)
        if not self.dragging:
            self.set_ranges(histogram.x_range, (0, 1.45))

    def paint_marks(self, painter: QPainter) -> None:
        area, x = self.area, round(self.px(self.session.recipe.segmentation.threshold))
        line(painter, (x, self.py(1.05)), (x, area.bottom()), pen(colours().threshold, 2))
        left = area.left()
        for (figure, name), stroke in zip(_FIGURES.items(), _pens(), strict=True):
            box = badge(
                painter, left, area.top(), f"{name} {getattr(self.score, figure):.2f}", stroke.color()
            )
            line(painter, (box.left() + 6, box.bottom() + 1), (box.right() - 6, box.bottom() + 1), stroke)
            left = box.right() - 4

    def grip_at(self, point: QPointF) -> Grip:
        hint = "R-value, precision and recall against the marked phones, within 20 ms. Drag the threshold."
        return threshold_grip(self, point, hint)


def _pens() -> tuple[QPen, ...]:
    theme = colours()
    return pen(theme.ink, 2), pen(theme.accent, 1.5, DASHED), pen(theme.good, 1.5, DOTTED)
