"""The grid itself: a surface of costs, the layers over it, and the recurrence at one cell."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPolygonF

import dtw
from gui.compare.grid.band import BandEdges
from gui.compare.grid.state import GridState, PairPlot
from gui.compare.painting import Stroke, box, paint_card, paint_cells, paint_key, pixels, polyline
from gui.figures import is_exporting
from gui.plots import Grip, pen, text
from gui.plots.marks import DASHED, DOTTED, LEFT
from gui.state import Session
from gui.theme import DARK, colours, tint
from workbench.errors import WordWarpError
from workbench.views.pair import Cell, Pair

FORCED = Stroke("#ff6b9d", 2.5)
_LINEAR = Stroke("#ffffff", 1.5, DOTTED)
_WINNER, _LOSER = Stroke(DARK.threshold, 3), Stroke("#ffffff", 1)
PINNED = (
    Stroke("#7fd4ff", 2, DASHED),
    Stroke("#f0e442", 2, Qt.PenStyle.DashDotLine),
    Stroke("#e5b3ff", 2, Qt.PenStyle.DashDotDotLine),
    Stroke("#7dffb0", 2, DOTTED),
)
_MOST_MOVES = 9  # on the card; a block has dozens


class GridPlot(PairPlot):
    def __init__(self, session: Session, state: GridState) -> None:
        super().__init__(session, state, "Grid")
        self.band: BandEdges | None = None
        self.setMinimumSize(200, 150)

    def refresh(self) -> None:
        if self.state.pair is None:
            raise WordWarpError(self.state.why_none or " ")
        super().refresh()

    def draw(self, pair: Pair) -> None:
        self.set_ranges(pair.test.span, pair.reference.span)
        self.band = BandEdges(self, pair) if pair.comparison.options.method == "warp" else None

    def cell_box(self, pair: Pair, cell: Cell) -> QRectF:
        return box(self, pair.test.cell_span(cell[0]), pair.reference.cell_span(cell[1]))

    def key(self, pair: Pair) -> list[tuple[str, Stroke, QPolygonF]]:
        """The paths shown, the best first."""
        state, comparison = self.state, pair.comparison
        if state.replay is not None:
            return [("", Stroke(), self._line(pair, state.replay.path))]
        paths = [(_named("Best path", comparison.distance), Stroke(), self._line(pair, comparison.path))]
        if state.forced is not None and comparison.distance is not None:
            cell, detour = state.forced
            extra = max(detour.distance - comparison.distance, 0)
            name = f"{_named(f'Through {cell}', detour.distance)} (+{extra:.3f})"
            paths.append((name, FORCED, self._line(pair, detour.path)))
        if "linear" in state.layers:
            paths.append(("Linear path", _LINEAR, self._line(pair, comparison.alignment.linear_path)))
        for other, stroke in zip(pair.others, PINNED, strict=False):
            name = _named(dtw.PATTERNS[other.pattern].label, other.distance)
            paths.append((name, stroke, polyline(self, *other.times)))
        return paths

    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        state, alignment = self.state, pair.comparison.alignment
        # With no path nothing is legal, but how far the start reaches shows why.
        region = alignment.legal if alignment.found else np.isfinite(alignment.accumulated)
        values, edges = state.values(pair), (pair.test.edges, pair.reference.edges)
        if state.replay is not None:
            values = np.where(state.replay.filled, values, np.inf)
        paint_cells(painter, self, values, edges, state.levels, region if "region" in state.layers else None)
        if "blocks" in state.layers:
            self._paint_blocks(painter, pair)
        if "outline" in state.layers and region.any():
            self._paint_outline(painter, pair, region)
        if self.band is not None:
            self.band.paint(painter, handles=not is_exporting(self))
        paths = self.key(pair)
        for _, stroke, points in reversed(paths):
            stroke.paint(painter, points)
        if len(paths) > 1:
            corner = QPointF(self.px(edges[0][0]) + 12, self.py(edges[1][-1]) + 12)
            paint_key(painter, corner, [(name, stroke) for name, stroke, _ in paths])
        if state.focus is not None:
            self._paint_focus(painter, pair, state.focus)
            if state.hovered is not None or (state.replay is not None and state.heard is None):
                self._paint_recurrence(painter, pair, alignment.explain(state.focus))

    def grip_at(self, point: QPointF) -> Grip | None:
        pair, cell = self.state.pair, self._cell_at(point)
        if pair is None:
            return None
        click = partial(self._force, pair, cell)
        if self.band is not None and (grip := self.band.grip_at(point)) is not None:
            return replace(grip, click=click)
        if cell is None:
            return Grip(click=click)
        hint = "Click to force the path through this cell and see what that costs; click again to let go."
        return Grip(shape=Qt.CursorShape.CrossCursor, click=click, hint=hint)

    def hover(self, point: QPointF | None) -> None:
        self.state.hover(None if point is None else self._cell_at(point))

    def _force(self, pair: Pair, cell: Cell | None) -> None:
        if pair is not self.state.pair:
            return
        if cell is not None and not pair.comparison.legal[cell]:
            self.session.said.emit(f"No legal path passes through cell {cell}.")
        if self.state.replay is not None:
            self.state.set_replay(None)
        self.state.force(cell)

    def _cell_at(self, point: QPointF) -> Cell | None:
        pair, x, y = self.state.pair, self.x_at(point), self.y_at(point)
        if pair is None or not (pair.test.holds(x) and pair.reference.holds(y)):
            return None
        return pair.test.nearest_cell(x), pair.reference.nearest_cell(y)

    def _line(self, pair: Pair, cells: NDArray[np.int64]) -> QPolygonF:
        return polyline(self, pair.test.centres[cells[:, 0]], pair.reference.centres[cells[:, 1]])

    def _paint_blocks(self, painter: QPainter, pair: Pair) -> None:
        comparison = pair.comparison
        times = pair.test.edges[comparison.test_blocks], pair.reference.edges[comparison.reference_blocks]
        xs, ys = (side.round().tolist() for side in pixels(self, *times))
        painter.setPen(pen(tint("#ffffff", 0.45)))
        painter.drawLines(
            [QLineF(x, ys[0], x, ys[-1]) for x in xs] + [QLineF(xs[0], y, xs[-1], y) for y in ys]
        )

    def _paint_outline(self, painter: QPainter, pair: Pair, region: NDArray[np.bool_]) -> None:
        """Around each test frame's first and last cell, since some patterns leave holes between."""
        rows, x, y = np.flatnonzero(region.any(axis=1)), pair.test.edges, pair.reference.edges
        low, high = region[rows].argmax(axis=1), region.shape[1] - region[rows, ::-1].argmax(axis=1)
        xs = np.column_stack([x[rows], x[rows + 1]]).ravel()
        ys = np.concatenate([y[low].repeat(2), y[high].repeat(2)[::-1]])
        painter.setPen(pen(colours().ink))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolygon(polyline(self, np.concatenate([xs, xs[::-1]]), ys))

    def _paint_focus(self, painter: QPainter, pair: Pair, cell: Cell) -> None:
        place, area, glow = self.cell_box(pair, cell), self.area, tint(DARK.threshold, 0.4)
        painter.fillRect(QRectF(place.bottomLeft(), QPointF(place.right(), area.bottom())), glow)
        painter.fillRect(QRectF(QPointF(area.left(), place.top()), place.bottomLeft()), glow)
        Stroke(DARK.threshold, 1.5).paint(painter, QPolygonF(place.adjusted(-1, -1, 1, 1)))

    def _paint_recurrence(self, painter: QPainter, pair: Pair, recurrence: dtw.Recurrence) -> None:
        steps = list(recurrence.steps)
        if len(steps) > _MOST_MOVES:
            steps = sorted(steps, key=lambda step: step.total)[:_MOST_MOVES]
        for step in sorted(steps, key=lambda step: step is recurrence.winner):
            if step.origin is not None and step.total < math.inf:
                cells = np.array([step.origin, *(term.cell for term in step.terms)]).clip(0)
                (_WINNER if step is recurrence.winner else _LOSER).paint(painter, self._line(pair, cells))
        theme, cell, comparison = colours(), recurrence.cell, pair.comparison
        heading = f"d{cell} = {comparison.cost[cell]:.2f} {comparison.unit}".rstrip()
        total = comparison.alignment.accumulated[cell]
        if total < math.inf:
            heading += f";  D = {total:.2f}, the least of"
        else:
            heading += ";  out of reach" if comparison.alignment.computed[cell] else ";  not computed"
        lines = [(heading, theme.ink, True)]
        for step in steps if comparison.alignment.computed[cell] else ():
            won = step is recurrence.winner
            lines.append((f"{step}  ✓" if won else str(step), theme.threshold if won else theme.ink, won))
        if len(lines) > 1 and len(steps) < len(recurrence.steps):
            lines.append((f"and {len(recurrence.steps) - len(steps)} dearer moves", theme.muted, False))
        if shares := pair.shares:
            parts = f"d = {shares.cepstra[cell]:.2f} (cepstra) + {shares.embedding[cell]:.2f} (embedding)"
            lines.append((parts, theme.muted, False))
        self._paint_lines(painter, lines, self.cell_box(pair, cell))

    def _paint_lines(self, painter: QPainter, lines: list[tuple[str, str, bool]], clear: QRectF) -> None:
        """(words, colour, bold) on a card in a far corner, where paths seldom go, keeping off `clear`."""
        font, area = QFont(self.font()), self.area.adjusted(4, 4, -4, -4)
        font.setBold(True)
        painter.setFont(font)
        height = painter.fontMetrics().height() + 1
        width = min(max(painter.fontMetrics().horizontalAdvance(w) for w, _, _ in lines) + 20, area.width())
        card = QRectF(0, 0, width, len(lines) * height + 10)
        card.moveBottomRight(area.bottomRight())
        if card.adjusted(-30, -30, 30, 30).intersects(clear):
            card.moveTopLeft(area.topLeft())
        paint_card(painter, card)
        for number, (words, colour, bold) in enumerate(lines):
            font.setBold(bold)
            painter.setFont(font)
            place = QRectF(card.left() + 8, card.top() + 5 + number * height, width - 12, height)
            text(painter, place, words, colour, LEFT)


def _named(name: str, distance: float | None) -> str:
    return f"{name}: " + ("no path" if distance is None else f"{distance:.3f}")
