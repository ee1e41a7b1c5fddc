"""The band's two edges on the grid, and dragging them."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

import dtw
from dsp.arrays import Floats
from gui.compare.grid.state import PairPlot
from gui.compare.painting import Stroke, pixels, polyline
from gui.plots import GRIP, Grip, polygon
from gui.plots.marks import DASHED
from gui.theme import DARK
from workbench.recipe.alignment import WIDEST_BAND
from workbench.views.pair import Pair

_HANDLE = 7  # pixels from its centre to a tip
_STROKE = Stroke(DARK.threshold, 1.5, DASHED)


class BandEdges:
    """With no band, the handles wait in the two far corners, and dragging one in makes a slanted band."""

    def __init__(self, plot: PairPlot, pair: Pair) -> None:
        self._plot, self._pair = plot, pair
        options, (n, m) = pair.comparison.options, pair.comparison.cost.shape
        self._kind = "slanted" if options.band == "none" else options.band
        self._shape = dtw.Band if self._kind == "straight" else dtw.SlantedBand
        width = WIDEST_BAND if options.band == "none" else options.band_width
        low, high = (limits[0] for limits in self._shape(width).limits(n, np.array([m])))
        x, y = pair.test.centres, pair.reference.edges
        self._lines = [(x[keep], y[side[keep]]) for side in (low, high) if (keep := _inner(side, m)).any()]
        corners = ((pair.test.edges[-1], y[0]), (pair.test.edges[0], y[-1]))
        self._handles = [
            _middle(x[keep], y[side[keep]]) if (keep := _inner(side, m)).any() else corner
            for side, corner in zip((low, high), corners, strict=True)
        ]

    def handles(self) -> list[QPointF]:
        return [QPointF(self._plot.px(x), self._plot.py(y)) for x, y in self._handles]

    def paint(self, painter: QPainter, *, handles: bool) -> None:
        for xs, ys in self._lines:
            _STROKE.paint(painter, polyline(self._plot, xs, ys))
        for handle in self.handles() if handles else ():
            x, y = handle.x(), handle.y()
            tips = [(x - _HANDLE, y), (x, y - _HANDLE), (x + _HANDLE, y), (x, y + _HANDLE)]
            polygon(painter, tips, DARK.threshold, DARK.paper)

    def grip_at(self, point: QPointF) -> Grip | None:
        on_handle = any((handle - point).manhattanLength() <= _HANDLE + GRIP for handle in self.handles())
        if not on_handle and not any(self._touches(xs, ys, point) for xs, ys in self._lines):
            return None
        hint = "Drag to narrow or widen the band that the path must keep inside."
        return Grip(self._drag, "Set band width", Qt.CursorShape.SizeFDiagCursor, hint=hint)

    def _touches(self, xs: Floats, ys: Floats, point: QPointF) -> bool:
        across, down = pixels(self._plot, xs, ys)
        near = np.arange(-GRIP, GRIP + 1)
        heights = np.interp(point.x() + near, across, down, left=np.inf, right=np.inf)
        return bool(np.hypot(near, heights - point.y()).min() <= GRIP)

    def _drag(self, to: QPointF) -> None:
        plot, pair = self._plot, self._pair
        plot.state.grabbed.emit()
        cell = pair.test.nearest_cell(plot.x_at(to)), pair.reference.nearest_cell(plot.y_at(to))
        width = min(self._shape.through(cell, *pair.comparison.cost.shape).width, WIDEST_BAND)
        plot.session.set_options("", {"alignment.band": self._kind, "alignment.band_width": width})


def _inner(limits: NDArray[np.int64], size: int) -> NDArray[np.bool_]:
    return (limits > 0) & (limits < size)


def _middle(xs: Floats, ys: Floats) -> tuple[float, float]:
    return float(xs[len(xs) // 2]), float(ys[len(ys) // 2])
