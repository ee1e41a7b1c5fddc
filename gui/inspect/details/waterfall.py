"""The word's spectra one behind the other."""

import numpy as np
from pyqtgraph.functions import arrayToQPolygonF
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from gui.plots import Plot, Zoom, pen, text
from gui.plots.marks import RIGHT
from gui.state import Change, Session
from gui.theme import colours
from workbench.views.word import SPECTRA, Spectra, waterfall

_DEPTH = 55  # dB
_SLANT = 0.3  # of the frequency range, from the first spectrum to the last
_RISE = 0.62  # of the height


class Waterfall(Plot):
    def __init__(self, session: Session, kind: str) -> None:
        super().__init__(
            session,
            f"{SPECTRA[kind]} spectra",
            Change.TAKE | Change.RECIPE | Change.CURSOR,
            left=0,
            bottom=20,
        )
        self.plotItem.layout.setContentsMargins(14, 0, 4, 0)
        self._kind = kind
        self._features: object = None
        self._spectra: Spectra | None = None
        self._current = -1
        self.allow_zoom(Zoom(self))

    def refresh(self) -> None:
        take, features, _ = self.session.analysis()
        if features is not self._features or self._spectra is None:
            self._features, self._spectra = features, waterfall(features, kind=self._kind)
        top, time = float(self._spectra.frequencies[-1]) / 1000, self.session.timeline.focus
        self.set_ranges((0, top * (1 + _SLANT) * 1.01), (0, 1))
        self.axis("bottom").setTicks(
            [[(khz, f"{khz} kHz" if khz else "0") for khz in range(0, int(top) + 1, 1 + int(top) // 9)]]
        )
        inside = take.word.start <= time <= take.word.end
        self._current = (
            int(np.abs(self._spectra.times - take.word.clip_time(time)).argmin()) if inside else -1
        )

    def paint_marks(self, painter: QPainter) -> None:
        assert self._spectra is not None
        theme, area, spectra = colours(), self.area, self._spectra
        heights = np.clip(1 + (spectra.levels - spectra.levels.max()) / _DEPTH, 0, 1) * (1 - _RISE)
        xs, last = np.array(self.pxs(spectra.frequencies / 1000)), len(heights) - 1
        # From the back, each filled, so that nearer spectra hide what lies behind them.
        for index in range(last, -1, -1):
            shift, base = (
                index / last * _SLANT * (xs[-1] - xs[0]),
                area.bottom() - index / last * _RISE * area.height(),
            )
            ys = base - heights[index] * area.height()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.paper))
            painter.drawPolygon(arrayToQPolygonF(np.r_[xs[0], xs, xs[-1]] + shift, np.r_[base, ys, base]))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(theme.good, 2) if index == self._current else pen(theme.ink))
            painter.drawPolyline(arrayToQPolygonF(xs + shift, ys))
        height = painter.fontMetrics().height()
        corner = QRectF(area.left(), area.bottom() - height - 2, area.width() - 2, height)
        text(painter, corner, f"0 to {spectra.times[-1]:.2f} s ↗", theme.muted, RIGHT)
