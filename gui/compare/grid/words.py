"""A word's spectrogram along one axis of the grid, with its endpoints to drag."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter

from gui.compare.grid.state import GridState, PairPlot
from gui.compare.painting import box, paint_upright
from gui.plots import GRIP, Grip, line, pen, polygon, show_image, text
from gui.plots.marks import RIGHT
from gui.state import Change, Session
from gui.theme import DARK, colours, tint
from workbench.project import Span, Take, edits
from workbench.project.model import SIDES, Side
from workbench.recognition.isolated.ranker import as_they_are
from workbench.views.pair import Pair, Picture

DEPTH = 72
"""Pixels of spectrogram."""
TIME_AXIS, REFERENCE_AXIS, FREQUENCY_AXIS, RIGHT_MARGIN = 38, 54, 20, 74
_DYNAMIC_RANGE = 55.0
_FLAG = 9


def show_picture(image: pg.ImageItem, picture: Picture, x: Span, y: Span, *, turned: bool = False) -> None:
    """`turned` is a quarter turn to the left: time runs up."""
    loudest = max(float(picture.levels.max()), -90.0)
    levels = picture.levels.T[::-1] if turned else picture.levels
    show_image(image, levels, x, y, (loudest - _DYNAMIC_RANGE, loudest))


class WordStrip(PairPlot):
    """The test lies under the grid; the reference stands beside it, with 0 Hz towards the grid."""

    def __init__(self, session: Session, state: GridState, *, upright: bool) -> None:
        name, left = ("Reference", REFERENCE_AXIS) if upright else ("Test", 0)
        super().__init__(session, state, name, left=left, bottom=FREQUENCY_AXIS if upright else TIME_AXIS)
        self._upright, self._axis = upright, int(upright)
        self._image = self.add_image()
        self._drawn: object = None
        session.watch(self, Change.WORDS, lambda: self.repaint_marks() if self.dragging else None)
        if upright:
            self.setFixedWidth(REFERENCE_AXIS + DEPTH)
        else:
            self.plotItem.showAxis("right")
            self.axis("right").setWidth(RIGHT_MARGIN)
            self.setFixedHeight(TIME_AXIS + DEPTH)

    def shows(self, pair: Pair) -> object:
        word, focus = pair.axes[self._axis], self.state.focus
        return word.picture, word.take.word, word.name, focus and word.cell_span(focus[self._axis])

    def draw(self, pair: Pair) -> None:
        word = pair.axes[self._axis]
        if self._drawn == (word.picture, word.span, colours()):
            return
        self._drawn = (word.picture, word.span, colours())
        top = word.picture.top / 1000
        marks = range(1, int(top + 0.6), 2)
        if self._upright:
            self.set_ranges((-top, 0), word.span)
            show_picture(self._image, word.picture, (-top, 0), word.picture.span, turned=True)
            self.axis("bottom").setTicks([[(-mark, str(mark)) for mark in marks]])
        else:
            self.set_ranges(word.span, (0, top))
            show_picture(self._image, word.picture, word.picture.span, (0, top))
            self.axis("right").setTicks([[(mark, f"{mark} kHz") for mark in marks]])

    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        theme, word, area = colours(), pair.axes[self._axis], self.area
        # The edge that is held follows the hand at once, ahead of the grid.
        moved = as_they_are([word.take], self.session.project) if self.dragging else []
        take = moved[0] if moved else word.take
        for outside in ((word.span[0], take.word.start), (take.word.end, word.span[1])):
            painter.fillRect(self._stretch(outside), tint(theme.paper, 0.5))
        for span in take.word.exclusions:
            painter.fillRect(self._stretch(span), QBrush(tint(theme.bad, 0.8), Qt.BrushStyle.BDiagPattern))
        if self.state.focus is not None:
            lit = self._stretch(word.cell_span(self.state.focus[self._axis]))
            painter.fillRect(lit, tint(DARK.threshold, 0.4))
            painter.setPen(pen(theme.threshold))
            painter.drawRect(lit)
        for side, inwards in zip(SIDES, (_FLAG, -_FLAG), strict=True):
            if self._upright:
                x, y = area.left(), float(round(self.py(take.word.edge(side))))
                line(painter, (x, y), (area.right(), y), pen(theme.accent, 2))
                flag = [(x, y), (x, y - inwards), (x + 1.5 * _FLAG, y)]
            else:
                x, y = round(self.px(take.word.edge(side))), area.bottom()
                line(painter, (x, area.top()), (x, y), pen(theme.accent, 2))
                flag = [(x, y), (x + inwards, y), (x, y - 1.5 * _FLAG)]
            polygon(painter, flag, theme.accent, theme.accent)
        painter.setClipping(False)
        height, name = painter.fontMetrics().height(), f"{self.accessibleName()}: {word.name} (s)"
        if self._upright:
            corner = QRectF(0, area.bottom() + 3, area.left() - 4, height)
            text(painter, corner, "kHz", theme.muted, RIGHT)
            paint_upright(painter, QRectF(2, area.top(), height, area.height()), name, theme.ink)
        else:
            text(
                painter,
                QRectF(area.left(), self.height() - height - 2, area.width(), height),
                name,
                theme.ink,
            )

    def grip_at(self, point: QPointF) -> Grip | None:
        if self.state.pair is None:
            return None
        word = self.state.pair.axes[self._axis]
        place, at = (self.py, point.y()) if self._upright else (self.px, point.x())
        away, side = min((abs(place(word.take.word.edge(side)) - at), side) for side in SIDES)
        return self._edge_grip(word.take, side, point) if away <= GRIP else None

    def hover(self, point: QPointF | None) -> None:
        pair = self.state.pair
        self.state.hover(pair.cell_on_path(self._axis, self._time(point)) if pair and point else None)

    def _time(self, point: QPointF) -> float:
        return self.y_at(point) if self._upright else self.x_at(point)

    def _stretch(self, span: Span) -> QRectF:
        return box(self, self.x_range, span) if self._upright else box(self, span, self.y_range)

    def _edge_grip(self, take: Take, side: Side, pressed: QPointF) -> Grip:
        # The scale is that of the press, since the axis grows if the edge is pulled off it.
        per_pixel = self._time(pressed + QPointF(1, 1)) - self._time(pressed)

        def drag(to: QPointF) -> None:
            self.state.grabbed.emit()
            moved = to - pressed
            time = take.word.edge(side) + per_pixel * (moved.y() if self._upright else moved.x())
            self.session.edit_word("", lambda r, w: edits.move_edge(r, w, side, time), take)

        shape = Qt.CursorShape.SplitVCursor if self._upright else Qt.CursorShape.SplitHCursor
        hint = f"Drag to move the {self.accessibleName().lower()}'s {side}; Escape takes the drag back."
        return Grip(drag, f"Move {side}", shape, hint=hint)
