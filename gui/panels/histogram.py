"""The histogram of the distance contour and its compression curve, with the threshold to drag."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QPainter

from gui.inspect.lanes.contour import set_threshold
from gui.plots import Grip, Plot, Zoom, badge, line, pen, polygon
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.annotation.phones import phone_boundaries
from workbench.errors import WordWarpError
from workbench.project import Span, Take
from workbench.recipe.segmentation import SegmentationOptions
from workbench.views.contour_statistics import (
    ContourStatistics,
    MarkedWord,
    contour_statistics,
    project_statistics,
)

_CHANNEL = "histogram"


def threshold_grip(plot: Plot, point: QPointF, hint: str) -> Grip:
    """For a plot that has the threshold along its bottom."""
    return Grip(
        lambda to: set_threshold(plot.session, round(plot.x_at(to), 2)),
        "Move segmentation threshold",
        Qt.CursorShape.SplitHCursor,
        lambda: set_threshold(plot.session, round(plot.x_at(point), 2), "Move segmentation threshold"),
        hint,
    )


def _word_statistics(word: MarkedWord, options: SegmentationOptions) -> ContourStatistics:
    features, marked = word
    key = "statistics", options, None if marked is None else tuple(marked)
    return features.remember(key, lambda: contour_statistics([[word]], options, steps=40))


class Histogram(Plot):
    """Of the current word, or with `whole_project` of all words, which are then counted in the background."""

    def __init__(self, session: Session) -> None:
        super().__init__(
            session,
            "Histogram of the contour",
            Change.TAKE | Change.RECIPE | Change.WORDS,
            left=40,
            bottom=20,
        )
        self.title = ""
        self.whole_project = False
        self.statistics: ContourStatistics | None = None
        self.setFixedHeight(104)
        self.zoom = Zoom(self)
        self.allow_zoom(self.zoom)
        self.plotItem.layout.setContentsMargins(0, 6, 8, 0)
        self.axis("left").setTicks([[(50, "50%"), (100, "100%")]])
        self.paint_only_when_asked()
        self._curve = self.add_curve(antialias=True)
        self._made_from: object = None
        self._drawn: object = None
        self._why_none = ""
        self._pause = QTimer(self, singleShot=True, interval=250)
        self._pause.timeout.connect(self._count_project)

    def show_whole_project(self, whole: bool) -> None:
        self.whole_project, self.statistics, self._made_from = whole, None, None
        self._pause.stop()
        self.session.jobs.cancel(_CHANNEL)
        self.renew()

    def prepare(self, take: Take, span: Span) -> Callable[[], object] | None:
        analyser, recipe = self.session.analyser, self.session.recipe
        options = replace(recipe.segmentation, threshold=0.0)

        def work() -> object:
            return _word_statistics(
                (analyser.features(take, recipe.features), phone_boundaries(take)), options
            )

        return None if self.whole_project else work

    def refresh(self) -> None:
        session = self.session
        recipe = session.recipe
        # With some comparisons the contour follows the threshold, but bars that move under the hand mislead.
        options = replace(recipe.segmentation, threshold=0.0)
        if self.whole_project:
            source: object = (session.project.recordings, recipe.endpoints, recipe.features, options)
            if source != self._made_from:
                self._made_from, self._why_none = source, "Counting…"
                self._pause.start()
        else:
            take, features, _ = session.analysis()
            word = features, phone_boundaries(take)
            if (source := (word, options)) != self._made_from:
                self._made_from = source
                self.statistics = _word_statistics(word, options)
        if self.statistics is None:
            raise WordWarpError(self._why_none)
        in_db = options.measure != "features" if options.has_measure else options.method == "change"
        self.x_unit = "dB" if in_db else ""
        if (drawn := (self.statistics, colours())) != self._drawn:
            self._drawn = drawn
            self._curve.setData(
                self.statistics.thresholds, self.statistics.compression, pen=pen(colours().ink)
            )
        if not self.dragging:
            top = max(float(self.statistics.thresholds[-1]), 1.05 * recipe.segmentation.threshold)
            self.set_ranges((-0.02 * top, top), (0, 116))

    def paint_marks(self, painter: QPainter) -> None:
        if (statistics := self.statistics) is None:
            return
        theme, area, threshold = colours(), self.area, self.session.recipe.segmentation.threshold
        xs, x = self.pxs(statistics.bin_edges), self.px(threshold)
        heights = statistics.counts / max(int(np.max(statistics.counts)), 1) * 0.8 * area.height()
        merged, kept = tint(theme.muted, 0.3), tint(theme.threshold, 0.5)
        bottom = area.bottom()
        for left, right, height in zip(xs, xs[1:], heights.tolist(), strict=False):
            if height:
                bar = QRectF(left, bottom - height, right - left - 1, height)
                painter.fillRect(bar, kept if left + right - 1 > 2 * x else merged)
        badge(painter, area.right(), self.py(55), "frames saved", theme.muted, anchor=(1, 0.5))
        line(painter, (round(x), area.top()), (round(x), area.bottom()), pen(theme.threshold, 2))
        polygon(
            painter,
            [(x - 6, area.top()), (x + 6, area.top()), (x, area.top() + 8)],
            theme.threshold,
            theme.threshold,
        )

    def grip_at(self, point: QPointF) -> Grip:
        hint = (
            "Bars: how often the contour takes each value. Line: the compression there. Drag the threshold."
        )
        return threshold_grip(self, point, hint)

    def _count_project(self) -> None:
        project, analyser = self.session.project, self.session.analyser
        self.session.jobs.submit(
            _CHANNEL,
            lambda progress: project_statistics(project, analyser, progress),
            lambda statistics: self._arrive(statistics, ""),
            failed=lambda error: self._arrive(None, str(error)),
            on_cancel=lambda: self._arrive(None, "Cancelled."),
            title="Counting the contour of all words",
        )

    def _arrive(self, statistics: ContourStatistics | None, why_none: str) -> None:
        self.statistics, self._why_none = statistics, why_none
        self.session.announce(Change.RECIPE)
