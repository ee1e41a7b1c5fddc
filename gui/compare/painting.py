"""Drawing grids of unequal cells, and paths that stay visible on any colour."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from dsp.arrays import Floats
from gui.plots import Plot, pen, text
from gui.plots.canvas import Range
from gui.plots.images import colour_table
from gui.plots.marks import LEFT, SOLID
from gui.theme import colours, tint

COST_COLOURS = "viridis"
_CASING = "#10131a"
_FADING = 0.72  # the share of paper in a shaded cell
_SAMPLES = 100  # cells along each side that decide the colour scale


@dataclass(frozen=True)
class Stroke:
    """A light line in a dark casing. The cost colours are the same in both themes, and so are these."""

    colour: str = "#ffffff"
    width: float = 2.5
    style: Qt.PenStyle = SOLID

    def paint(self, painter: QPainter, points: QPolygonF) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for line in (pen(_CASING, self.width + 2), pen(self.colour, self.width, self.style)):
            line.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
            line.setCosmetic(False)  # so that it keeps its weight in a figure of more pixels
            painter.setPen(line)
            painter.drawPolyline(points)
        painter.restore()


def centres(edges: Floats) -> Floats:
    return (edges[:-1] + edges[1:]) / 2


def pixels(plot: Plot, xs: ArrayLike, ys: ArrayLike) -> tuple[Floats, Floats]:
    area, (left, right), (low, high) = plot.area, plot.x_range, plot.y_range
    across = area.left() + (np.asarray(xs, float) - left) / (right - left) * area.width()
    down = area.bottom() - (np.asarray(ys, float) - low) / (high - low) * area.height()
    return across.clip(-1e4, 2e4), down.clip(-1e4, 2e4)


def polyline(plot: Plot, xs: ArrayLike, ys: ArrayLike) -> QPolygonF:
    across, down = pixels(plot, xs, ys)
    points: QPolygonF = pg.functions.arrayToQPolygonF(across, down) if len(across) else QPolygonF()
    return points


def box(plot: Plot, x: Range, y: Range) -> QRectF:
    return QRectF(QPointF(plot.px(x[0]), plot.py(y[1])), QPointF(plot.px(x[1]), plot.py(y[0])))


def value_range(values: Floats, share: float = 0.99) -> Range:
    """From the least finite value to the one that this share of them stay under."""
    rows, columns = (max(side // _SAMPLES, 1) | 1 for side in values.shape)
    sample = values[::rows, ::columns]
    finite = np.sort(sample[np.isfinite(sample)])
    if not len(finite):
        return 0.0, 1.0
    low, high = float(finite[0]), float(finite[round(share * (len(finite) - 1))])
    return low, high if high > low + 1e-9 else low + 1


def paint_cells(
    painter: QPainter,
    plot: Plot,
    values: Floats,
    edges: tuple[Floats, Floats],
    levels: Range,
    lit: NDArray[np.bool_] | None = None,
) -> None:
    """(across, up) values between these edges. Cells not `lit` are shaded, and infinite ones are blank."""
    x_edges, y_edges = edges
    target = box(plot, (x_edges[0], x_edges[-1]), (y_edges[0], y_edges[-1])).intersected(plot.area).toRect()
    if target.isEmpty():
        return
    ratio, corner = painter.device().devicePixelRatioF(), QPointF(target.topLeft())
    far = corner + QPointF(target.width(), target.height())
    across, columns = _under_pixels(x_edges, plot.x_at(corner), plot.x_at(far), target.width() * ratio)
    up, rows = _under_pixels(y_edges, plot.y_at(corner), plot.y_at(far), target.height() * ratio)
    seen = np.ix_(across, up)
    shown = values[seen]
    codes = ((shown - levels[0]) * (255 / (levels[1] - levels[0]))).clip(0, 255).astype(np.int64)
    if lit is not None:
        codes[~lit[seen]] += 256
    codes[~np.isfinite(shown)] = 512
    picture = _palette(colours().paper, colours().window)[codes.T].take(columns, 1).take(rows, 0)
    image = QImage(picture.data, len(columns), len(rows), QImage.Format.Format_RGB32)
    painter.drawImage(target, image)


def paint_card(painter: QPainter, card: QRectF) -> None:
    """A ground for words over data."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen(colours().rule))
    painter.setBrush(tint(colours().paper, 0.93))
    painter.drawRoundedRect(card, 5, 5)
    painter.restore()


def paint_key(painter: QPainter, corner: QPointF, entries: Sequence[tuple[str, Stroke]]) -> None:
    """A sample of each line beside its name, from a top left corner."""
    metrics = painter.fontMetrics()
    height, width = metrics.height() + 1, max(metrics.horizontalAdvance(name) for name, _ in entries) + 4
    paint_card(painter, QRectF(corner.x(), corner.y(), width + 44, len(entries) * height + 8))
    for number, (name, stroke) in enumerate(entries):
        line = QRectF(corner.x() + 38, corner.y() + 4 + number * height, width, height)
        y = line.center().y()
        stroke.paint(painter, QPolygonF([QPointF(corner.x() + 7, y), QPointF(corner.x() + 32, y)]))
        text(painter, line, name, colours().ink, LEFT)


def paint_upright(painter: QPainter, place: QRectF, words: str, colour: str) -> None:
    """Words that read upwards."""
    painter.save()
    painter.translate(place.bottomLeft())
    painter.rotate(-90)
    text(painter, QRectF(0, 0, place.height(), place.width()), words, colour)
    painter.restore()


def _under_pixels(
    edges: Floats, start: float, end: float, count: float
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The cells that some pixel shows, and which of them each pixel does."""
    places = centres(np.linspace(start, end, round(count) + 1))
    return np.unique((np.searchsorted(edges, places) - 1).clip(0, len(edges) - 2), return_inverse=True)


@cache
def _palette(paper: str, blank: str) -> NDArray[np.uint32]:
    """256 colours, the same shaded, and one for no value."""
    table, ground = colour_table(COST_COLOURS), QColor(paper)
    shaded = (1 - _FADING) * table + _FADING * np.array([ground.red(), ground.green(), ground.blue()])
    red, green, blue = np.vstack([table, shaded]).astype(np.uint32).T
    return np.append(0xFF000000 | red << 16 | green << 8 | blue, QColor(blank).rgb()).astype(np.uint32)
