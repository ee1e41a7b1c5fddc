"""The waveform, with the handles of the current word."""

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from gui.inspect.lanes.edge_marks import EdgeMarks
from gui.inspect.lanes.lane import Lane
from gui.plots import Grip, pen, polygon
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.formats.audio import Audio
from workbench.project import Span
from workbench.project.model import SIDES, Origin


def show_envelope(
    curve: pg.PlotCurveItem, span: Span, lows: NDArray[np.float32], highs: NDArray[np.float32], colour: str
) -> None:
    """One upright stroke a column, joined up so that quiet stretches still make a line."""
    times = span[0] + (np.arange(len(lows)) + 0.5) * (span[1] - span[0]) / len(lows)
    curve.setData(times.repeat(2), np.column_stack([lows, highs]).ravel(), pen=pen(colour), antialias=False)


class WaveformLane(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Waveform", Change.CONTOURS)
        self._curve = self.add_curve(skipFiniteCheck=True)
        self.edge_marks: EdgeMarks | None = None

    def show_edge_marks(self, shown: bool) -> None:
        """They belong to the energy lane, and come here while that is hidden."""
        self.edge_marks = EdgeMarks(self) if shown else None
        self.repaint_marks()

    def grip_at(self, point: QPointF) -> Grip | None:
        return (self.edge_marks.grip_at(point) if self.edge_marks else None) or super().grip_at(point)

    def draw(self, audio: Audio) -> None:
        start, end = span = self.timeline.span
        if (end - start) * audio.rate > 3 * self.columns:
            lows, highs = audio.envelope(start, end, self.columns)
            show_envelope(self._curve, span, lows, highs, colours().ink)
        else:
            self.session.require_decoded(end)
            lows = highs = audio.read(start, end + 1 / audio.rate)
            times = (audio.frame_at(start) + np.arange(len(highs))) / audio.rate
            self._curve.setData(times, highs, pen=pen(colours().ink), antialias=True)
        peak = max(float(highs.max(initial=0)), -float(lows.min(initial=0)), 1e-3)
        self.set_ranges(y=(-1.12 * peak, 1.12 * peak))
        tick = float(f"{0.6 * peak:.1g}")
        self.axis("left").setTicks([[(value, f"{value:g}") for value in (-tick, 0, tick)]])

    def paint_over(self, painter: QPainter) -> None:
        if self.edge_marks:
            self.edge_marks.paint(painter, [self.paint_title(painter)])
        if (take := self.session.take) is None:
            return
        theme, word, bottom = colours(), take.word, self.area.bottom() - 1
        painter.fillRect(self.band(*word.span), tint(theme.accent, 0.08))
        for side in SIDES:
            x, inward = round(self.px(word.edge(side))), 1 if side == "start" else -1
            if word.by_hand(side):
                flag = [
                    (x, bottom),
                    (x + 11 * inward, bottom),
                    (x + 11 * inward, bottom - 13),
                    (x, bottom - 13),
                ]
                edited = word.origin(side) is Origin.EDITED
                polygon(painter, flag, theme.accent if edited else theme.paper, theme.accent)
            else:
                polygon(
                    painter,
                    [(x, bottom), (x + 12 * inward, bottom), (x, bottom - 14)],
                    theme.paper,
                    theme.accent,
                )
