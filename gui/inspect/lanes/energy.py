"""Energy and zero crossings, with the endpoint detector's thresholds to drag."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from dsp.endpoints import Contours, Detection
from gui.inspect.lanes.edge_marks import EdgeMarks
from gui.inspect.lanes.lane import RIGHT_WIDTH, Lane
from gui.plots import GRIP, Grip, badge, pen
from gui.plots.marks import DASHED, DOTTED
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio
from workbench.recipe import find_option

_HEADROOM = 12  # dB, for the title


@dataclass
class _Threshold:
    key: str
    name: str
    times: NDArray[np.float64]
    levels: NDArray[np.float64]
    """As drawn, on the energy's scale."""
    reading: str
    per_decibel: float = 1.0
    handle: QRectF | None = None


class EnergyLane(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Energy (dB)", Change(0))
        self.plotItem.layout.setContentsMargins(0, 0, 0, 0)
        self.plotItem.showAxis("right")
        self.axis("right").setWidth(RIGHT_WIDTH)
        session.watch(self, Change.RECIPE | Change.WORDS | Change.CONTOURS, self._follow_detector)
        self._crossings = self.add_curve(skipFiniteCheck=True)
        self._energy = self.add_curve(skipFiniteCheck=True)
        self._lines = [self.add_curve(skipFiniteCheck=True) for _ in range(3)]
        self.thresholds: list[_Threshold] = []
        self._shown: tuple[Audio, Contours, Detection] | None = None
        self._drawn: object = None
        self.edge_marks = EdgeMarks(self)

    def draw(self, audio: Audio) -> None:
        session, theme = self.session, colours()
        assert session.recording is not None
        contours = session.analyser.ready_contours(session.recording, session.recipe.endpoints)
        detection = session.analyser.ready_detection(session.recording, session.recipe.endpoints)
        if contours is not None and detection is not None and len(contours.energy):
            self._shown = (audio, contours, detection)
        if self._shown is None or self._shown[0] is not audio:
            raise WordWarpError("The energy appears once the recording has been read.")
        _, contours, detection = self._shown
        wanted = (contours, detection, self.timeline.span, self.columns, self.dragging, theme)
        if wanted == self._drawn:
            return
        self._drawn = wanted
        times, thin = self._visible(contours)
        energy, high, low = (thin(curve) for curve in (contours.energy, detection.high, detection.low))
        if not self.dragging:
            top = max(float(energy.max()), float(high.max())) + _HEADROOM
            self.set_ranges(y=(max(float(low.min()) - 18, top - 110), top))
        bottom, top = self.y_range
        most = audio.rate / 100 if audio.rate <= 16000 else 160.0
        per_decibel = most / (top - bottom)
        smooth = len(times) < 600
        crossings = bottom + thin(contours.crossings) / per_decibel
        self._crossings.setData(times, crossings, pen=pen(tint(theme.series[2], 0.75)), antialias=smooth)
        self._energy.setData(times, energy, pen=pen(theme.ink), antialias=smooth)
        marks = [round(most * share, -1) for share in (0.25, 0.75)]
        self.axis("right").setTicks([[(bottom + count / per_decibel, f"{count:g}") for count in marks]])
        self.thresholds = [
            _Threshold("endpoints.high_shift", "high", times, high, f"{high[-1]:.0f} dB"),
            _Threshold("endpoints.low_shift", "low", times, low, f"{low[-1]:.0f} dB"),
        ]
        if (count := detection.crossing_threshold) is not None:
            level = np.full(len(times), bottom + count / per_decibel)
            self.thresholds.append(
                _Threshold("endpoints.crossing_shift", "crossing", times, level, f"{count:.0f}", per_decibel)
            )
        for curve, stroke in zip(self._lines, _strokes(), strict=True):
            curve.setData([], [], pen=stroke)
        for curve, threshold in zip(self._lines, self.thresholds, strict=False):
            # Few points, because a dashed line starts anew at each.
            step = max(1, len(times) // 40)
            picked = np.r_[0 : len(times) : step, -1]
            curve.setData(times[picked], threshold.levels[picked])

    def paint_over(self, painter: QPainter) -> None:
        area = self.area
        legend = [("crossings per 10 ms", pen(colours().series[2]))]
        heading = self.paint_title(painter)
        self.paint_legend(painter, legend, heading.right() + 4)
        heading.setRight(heading.right() + painter.fontMetrics().horizontalAdvance(legend[0][0]) + 40)
        right = area.right() - 2
        for threshold, stroke in zip(self.thresholds, _strokes(), strict=False):
            y = self.py(
                float(np.interp(self.x_at(QPointF(right - 30, 0)), threshold.times, threshold.levels))
            )
            words = f"{threshold.name} {threshold.reading}"
            threshold.handle = badge(
                painter, right, y, words, stroke.color(), filled=True, anchor=(1, 0.5), inside=area
            )
            right = threshold.handle.left() - 4
        self.edge_marks.paint(painter, [heading, *(each.handle for each in self.thresholds if each.handle)])

    def grip_at(self, point: QPointF) -> Grip | None:
        def distance(threshold: _Threshold) -> float:
            if threshold.handle is not None and threshold.handle.contains(point):
                return -1
            return abs(
                self.py(float(np.interp(self.x_at(point), threshold.times, threshold.levels))) - point.y()
            )

        if (grip := self.edge_marks.grip_at(point)) is not None:
            return grip
        nearest = min(self.thresholds, key=distance, default=None)
        if nearest is None or distance(nearest) > GRIP:
            return super().grip_at(point)
        option, shift = find_option(nearest.key), float(self.session.recipe.get(nearest.key))

        def drag(to: QPointF) -> None:
            moved = shift + (self.y_at(to) - self.y_at(point)) * nearest.per_decibel
            self.session.set_options("", {nearest.key: round(min(max(moved, option.low), option.high), 1)})

        return Grip(drag, f"Move {nearest.name} threshold", Qt.CursorShape.SplitVCursor, hint=option.help)

    def _follow_detector(self) -> None:
        session = self.session
        ready = session.recording and session.analyser.ready_detection(
            session.recording, session.recipe.endpoints
        )
        if ready is not None and (self._shown is None or ready is not self._shown[2]):
            self.renew()

    def _visible(
        self, contours: Contours
    ) -> tuple[NDArray[np.float64], Callable[[NDArray[np.float32]], NDArray[np.float64]]]:
        """The times in view, no more than one a pixel, and what cuts a curve to match."""
        count, (start, end) = len(contours.energy), self.timeline.span
        first = min(max(contours.frames(start) - 1, 0), count - 1)
        stop = min(contours.frames(end) + 2, count)
        step = max(1, (stop - first) // self.columns)
        starts = np.arange(first - first % step, stop, step)
        times = contours.start + (starts + (step - 1) / 2) * contours.hop
        return times, lambda curve: np.maximum.reduceat(curve[:stop], starts).astype(np.float64)


def _strokes() -> list[QPen]:
    theme = colours()
    return [pen(theme.threshold), pen(theme.threshold, 1, DASHED), pen(theme.series[2], 1, DOTTED)]
