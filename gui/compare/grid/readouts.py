"""The small plots around the grid: colour bar, distance along the path, tie lines and spectra."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from dsp.arrays import Floats
from gui.compare.grid.state import GridState, PairPlot
from gui.compare.grid.words import DEPTH, REFERENCE_AXIS, RIGHT_MARGIN, show_picture
from gui.compare.painting import COST_COLOURS, box, paint_upright, pixels, polyline
from gui.plots import badge, line, pen, show_image, text
from gui.plots.marks import DASHED, RIGHT, SOLID
from gui.state import Session
from gui.theme import DARK, colours, tint
from workbench.errors import WordWarpError
from workbench.views.frame import frame_view
from workbench.views.pair import Pair

_MOST_TIES = 70
_LIGHT, _SOLID = 0.25, 0.8  # opacities


class ColourBar(PairPlot):
    def __init__(self, session: Session, state: GridState) -> None:
        super().__init__(session, state, "Colour scale")
        self.plotItem.layout.setContentsMargins(6, 14, 0, 14)
        self.plotItem.showAxis("right")
        self.axis("right").setWidth(RIGHT_MARGIN - 18)
        self.axis("right").setTickDensity(0.6)
        self.setFixedWidth(RIGHT_MARGIN)
        self._image = self.add_image()
        show_image(self._image, np.arange(256)[None], (0, 1), (0, 1), (0, 255), COST_COLOURS)

    def shows(self, pair: Pair) -> object:
        return self.state.levels, self.state.shown_surface, pair.comparison.unit

    def draw(self, pair: Pair) -> None:
        low, high = self.state.levels
        self.set_ranges(y=(low, high))
        self._image.setRect(QRectF(0, low, 1, high - low))

    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        surface, height = self.state.shown_surface, painter.fontMetrics().height()
        name = "Cost above the best path's" if surface == "corridor" else self.state.surfaces[surface]
        place = QRectF(self.width() - height - 2, 0, height, self.height())
        painter.setClipping(False)
        paint_upright(painter, place, _with_unit(name, pair), colours().muted)

    def follow_focus(self) -> None:
        """It shows no cell."""


class AlongPath(PairPlot):
    """Over each test frame, the mean local cost of the path's cells there, and whose share it is."""

    def __init__(self, session: Session, state: GridState) -> None:
        super().__init__(session, state, "Cost along the path", left=REFERENCE_AXIS + DEPTH)
        self.plotItem.layout.setContentsMargins(0, 6, 0, 0)
        self.axis("left").setTicks([[]])
        self.setFixedHeight(54)

    def draw(self, pair: Pair) -> None:
        costs = pair.comparison.alignment.path_costs
        headroom = 1.65 if pair.shares else 1.1  # for the key
        self.set_ranges(pair.test.span, (0, headroom * float(costs.max(initial=0)) or 1))

    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        theme, comparison, area = colours(), pair.comparison, self.area
        if len(comparison.path):
            self._paint_costs(painter, pair, comparison.alignment.path_costs, theme.accent, _LIGHT)
        if (shares := pair.shares) and (percent := shares.embedding_percent) is not None:
            self._paint_costs(painter, pair, shares.cepstra[tuple(comparison.path.T)], theme.muted, _SOLID)
            self._paint_key(painter, round(percent))
        if self.state.focus is not None:
            lit = box(self, pair.test.cell_span(self.state.focus[0]), self.y_range)
            painter.fillRect(lit, tint(DARK.threshold, 0.4))
        painter.setClipping(False)
        scale = f"0 to {self.y_range[1]:.2g} {comparison.unit}".rstrip() if len(comparison.path) else ""
        for number, words in enumerate(("Cost on the path", scale)):
            place = QRectF(2, area.top() + (0.45 * number) * area.height(), area.left() - 8, 18)
            text(painter, place, words, theme.muted, RIGHT)

    def _paint_key(self, painter: QPainter, percent: int) -> None:
        theme, x = colours(), self.area.left() + 4
        for name, colour, opacity in (
            (f"Embedding {percent}%", theme.accent, _LIGHT),
            (f"Cepstra {100 - percent}%", theme.muted, _SOLID),
        ):
            words = badge(painter, x + 10, self.area.top(), name, colour)
            painter.setPen(pen(colour))
            painter.setBrush(tint(colour, opacity))
            painter.drawRect(QRectF(x, round(words.center().y()) - 4, 8, 8))
            x = words.right() + 8

    def _paint_costs(self, painter: QPainter, pair: Pair, costs: Floats, colour: str, opacity: float) -> None:
        """`costs` has one for each step of the path."""
        rows, steps = np.unique(pair.comparison.path[:, 0], return_inverse=True)
        means = np.bincount(steps, costs) / np.bincount(steps)
        edges = pair.test.edges[[*rows, rows[-1] + 1]]
        painter.setPen(pen(colour))
        painter.setBrush(tint(colour, opacity))
        painter.drawPolygon(polyline(self, edges.repeat(2), [0, *means.repeat(2), 0]))

    def hover(self, point: QPointF | None) -> None:
        pair = self.state.pair
        self.state.hover(pair.cell_on_path(0, self.x_at(point)) if pair and point else None)


class TieLines(PairPlot):
    """The reference above the test on one time scale, from their starts, joined where the path pairs them."""

    _BANDS = ((0.0, 0.3), (0.7, 1.0))

    def __init__(self, session: Session, state: GridState) -> None:
        super().__init__(session, state, "Tie lines", left=REFERENCE_AXIS + DEPTH, bottom=20)
        self.x_unit = "s"
        self.axis("left").setTicks([[(0.15, "Test"), (0.85, "Reference")]])
        self.setFixedHeight(140)
        self._images = self.add_image(), self.add_image()

    def draw(self, pair: Pair) -> None:
        starts = [word.take.word.start for word in pair.axes]
        spans = np.array([word.span for word in pair.axes]) - np.array(starts)[:, None]
        self.set_ranges((float(spans.min()), float(spans.max())), (0, 1))
        for image, word, start, band in zip(self._images, pair.axes, starts, self._BANDS, strict=True):
            first, last = word.picture.span
            show_picture(image, word.picture, (first - start, last - start), band)

    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        theme, path = colours(), pair.comparison.path
        below, above = self._places(pair)
        low, high = self.py(self._BANDS[0][1]), self.py(self._BANDS[1][0])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(theme.accent))
        ties = path[:: len(path) // _MOST_TIES + 1].tolist()
        painter.drawLines([QLineF(below[i], low, above[j], high) for i, j in ties])
        if self.state.focus is not None:
            x, y = below[self.state.focus[0]], above[self.state.focus[1]]
            stroke, area = pen(theme.threshold, 2), self.area
            line(painter, (x, area.bottom()), (x, low), stroke)
            line(painter, (x, low), (y, high), stroke)
            line(painter, (y, high), (y, area.top()), stroke)

    def hover(self, point: QPointF | None) -> None:
        pair, cell = self.state.pair, None
        if pair is not None and point is not None:
            axis = int(self.y_at(point) > 0.5)
            cell = pair.cell_on_path(axis, pair.axes[axis].take.word.start + self.x_at(point))
        self.state.hover(cell)

    def _places(self, pair: Pair) -> list[Floats]:
        return [pixels(self, word.centres - word.take.word.start, 0)[0] for word in pair.axes]


class FrameSpectra(PairPlot):
    """The LPC spectra of the two frames of the cell in focus, each over its Fourier spectrum."""

    _NAMES, _STYLES = ("Test", "Reference"), (SOLID, DASHED)

    def __init__(self, session: Session, state: GridState) -> None:
        super().__init__(session, state, "Spectra of the two frames", left=34, bottom=20)
        self.x_unit = "kHz"
        for side in ("left", "bottom"):
            self.axis(side).setTickDensity(0.6)
        self.curves = [(self.add_curve(), self.add_curve(antialias=True)) for _ in self._NAMES]
        self._silent: set[str] = set()

    def shows(self, pair: Pair) -> object:
        return self.state.focus and (self.state.focus, pair)

    def follow_focus(self) -> None:
        self.renew()

    def draw(self, pair: Pair) -> None:
        if (cell := self.state.focus) is None:
            raise WordWarpError(
                "Point at a cell for its two spectra and its recurrence. Click to force the path."
            )
        self._silent, loudest = set(), -90.0
        for index, (word, (fourier, model)) in enumerate(zip(pair.axes, self.curves, strict=True)):
            if (time := word.clip_time(cell[index])) is None:
                self._silent.add(self._NAMES[index])
                fourier.clear()
                model.clear()
                continue
            view, colour = frame_view(word.features, time), colours().series[index]
            fourier.setData(view.frequencies / 1000, view.fft, pen=pen(tint(colour, 0.3)))
            model.setData(view.frequencies / 1000, view.lpc, pen=pen(colour, 2, self._STYLES[index]))
            loudest = max(loudest, float(view.lpc.max()))
        top = 10 * np.ceil(loudest / 10) + 20
        self.set_ranges((0, pair.test.features.rate / 2000), (top - 85, top))

    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        theme = colours()
        names = [f"{name}: silence" if name in self._silent else name for name in self._NAMES]
        strokes = [pen(colour, 2, style) for colour, style in zip(theme.series, self._STYLES, strict=False)]
        self.paint_legend(painter, list(zip(names, strokes, strict=True)), self.area.left() + 2)
        badge(painter, self.area.left() + 2, self.area.bottom() - 2, "dB", theme.muted, anchor=(0, 1))


def _with_unit(name: str, pair: Pair) -> str:
    return f"{name} ({pair.comparison.unit})" if pair.comparison.unit else name
