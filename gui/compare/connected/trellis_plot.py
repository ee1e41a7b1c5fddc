"""A worked example's trellis, as in Figs. 1-3 of Silverman and Morgan, with one node's sums (Table III)."""

from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from gui.plots import Grip, Plot, Zoom, pen, text
from gui.plots.marks import DASHED, LEFT, RIGHT
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.recognition.connected.worked_examples import SentenceExample, Trellis, WorkedExample

_NAMES_WIDTH = 58
_MOST_OFFERS = 4


class TrellisPlot(Plot):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Trellis", Change(0), left=0)
        self.title = ""
        self.allow_zoom(Zoom(self), Zoom(self))
        self.example: WorkedExample = SentenceExample()
        self.trellis: Trellis = self.example.solve()
        self.step = 0
        """The scores of this many times are known. One step after the last, so is the path."""
        self.chosen = (0, 0)
        """The time and state of the node whose sums are shown."""

    def show_example(self, example: WorkedExample) -> None:
        self.example = example
        self.renew()
        self.show_step(len(self.trellis.times))

    def refresh(self) -> None:
        self.trellis = self.example.solve()

    def show_step(self, step: int) -> None:
        self.step, time = step, min(step, len(self.trellis.times) - 1)
        self._choose((time, int(self.trellis.scores[time].argmax())))

    def place(self, time: int, state: int) -> QRectF:
        """Of a node, in pixels."""
        line, area = self.fontMetrics().height(), self.area
        grid = area.adjusted(_NAMES_WIDTH, 2.8 * line, -6, -(_MOST_OFFERS + 2) * line)
        times, states = self.trellis.scores.shape
        width, height = grid.width() / times, grid.height() / states
        box = QRectF(0, 0, min(0.84 * width, 3.6 * line), min(0.9 * height, 1.6 * line))
        box.moveCenter(grid.topLeft() + QPointF((time + 0.5) * width, (state + 0.5) * height))
        return box

    def grip_at(self, point: QPointF) -> Grip | None:
        for node in self._known():
            if self.place(*node).contains(point):
                hint = "Click to see how this score comes about."
                return Grip(
                    shape=Qt.CursorShape.PointingHandCursor, click=partial(self._choose, node), hint=hint
                )
        return None

    def paint_marks(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self.font())
        traced = set(enumerate(self.trellis.path)) if self.step == len(self.trellis.times) else set()
        self._paint_names(painter)
        self._paint_links(painter, traced)
        self._paint_nodes(painter, traced)
        self._paint_sums(painter)

    def _choose(self, node: tuple[int, int]) -> None:
        self.chosen = node
        self.repaint_marks()

    def _known(self) -> list[tuple[int, int]]:
        reached = np.argwhere(np.isfinite(self.trellis.scores[: self.step + 1])).tolist()
        return [(time, state) for time, state in reached]

    def _paint_names(self, painter: QPainter) -> None:
        theme, trellis, line = colours(), self.trellis, self.fontMetrics().height()
        if self.step < len(trellis.times):
            heading = "Forward: each node keeps its best score, and the link that gave it."
        elif trellis.score is None:
            heading = "No path can give these outputs."
        else:
            names = ", ".join(trellis.states[state] for state in trellis.path)
            heading = f"Best score {trellis.score:.5f}, traced back: {names}"
        text(painter, QRectF(8, 4, self.area.width() - 16, line), heading, theme.ink, LEFT)
        for time, name in enumerate(trellis.times):
            text(
                painter,
                QRectF(self.place(time, 0).center().x() - 40, 1.7 * line, 80, line),
                name,
                theme.muted,
            )
        for state, name in enumerate(trellis.states):
            box = QRectF(0, self.place(0, state).center().y() - line / 2, _NAMES_WIDTH, line)
            text(painter, box, name, theme.muted, RIGHT)

    def _paint_links(self, painter: QPainter, traced: set[tuple[int, int]]) -> None:
        theme = colours()
        for node in self._known():
            offers = self.trellis.offers(*node) if node[0] else []
            for offer in offers:
                source = node[0] - 1, offer.source
                if {source, node} <= traced:
                    painter.setPen(pen(theme.accent, 3))
                elif offer is max(offers, key=lambda other: other.total):
                    painter.setPen(pen(theme.muted, 1.4))
                elif node == self.chosen:
                    painter.setPen(pen(theme.threshold, 1.2, DASHED))
                else:
                    continue
                start, end = self.place(*source), self.place(*node)
                painter.drawLine(QLineF(start.right(), start.center().y(), end.left(), end.center().y()))

    def _paint_nodes(self, painter: QPainter, traced: set[tuple[int, int]]) -> None:
        theme = colours()
        for time, state in np.argwhere(np.isfinite(self.trellis.scores)).tolist():
            box, on_path, known = self.place(time, state), (time, state) in traced, time <= self.step
            outline = pen(tint(theme.muted, 1 if known else 0.35))
            painter.setPen(pen(theme.threshold, 2.5) if (time, state) == self.chosen else outline)
            painter.setBrush(QColor(theme.accent if on_path else theme.paper))
            painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
            if known:
                score = self.trellis.scores[time, state]
                number = f"{score:.3f}" if box.width() > 50 and abs(score) < 10 else f"{score:.1f}"
                text(painter, box.adjusted(-4, 0, 4, 0), number, theme.on_accent if on_path else theme.ink)

    def _paint_sums(self, painter: QPainter) -> None:
        theme, trellis, line = colours(), self.trellis, self.fontMetrics().height()
        top, (time, state) = self.area.bottom() - (_MOST_OFFERS + 1.6) * line, self.chosen
        text(
            painter, QRectF(8, top, self.area.width() - 16, line), self.example.recurrence, theme.muted, LEFT
        )
        offers = trellis.offers(time, state) if time else []
        for number, offer in enumerate(offers, 1):
            best = offer is max(offers, key=lambda other: other.total)
            terms = zip(trellis.terms, offer[1:4], strict=True)
            before, transition, output = (f"{name} = {value:.3f}" for name, value in terms)
            cells = (
                (f"{trellis.states[offer.source]} → {trellis.states[state]}", 7),
                (before, 6),
                (transition, 7),
                (output, 7),
                (f"gives {offer.total:.3f}" + (", the greatest" if best and len(offers) > 1 else ""), 16),
            )
            left = 8.0
            for words, width in cells:
                box = QRectF(left, top + (number + 0.2) * line, width * line, line)
                text(painter, box, words, theme.threshold if best else theme.ink, LEFT)
                left = box.right()
