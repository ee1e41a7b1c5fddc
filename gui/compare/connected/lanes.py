"""A decoding on the recording's time axis: its words, the stacked models, and the levels."""

from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from gui.compare.connected.state import StringState
from gui.compare.painting import COST_COLOURS, Stroke, paint_cells, paint_upright, polyline, value_range
from gui.inspect.lanes.lane import Lane
from gui.plots import Grip, line, pen, text
from gui.plots.images import colour_table
from gui.plots.marks import DASHED, LEFT, RIGHT
from gui.state import Change, Session
from gui.state.changes import watch
from gui.theme import DARK, colours, tint
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio
from workbench.recognition.connected import DecodedWord
from workbench.views.stack import StackView

_JUMP = Stroke(DARK.threshold, 1.5, DASHED)
_MOST_JUMPS = 60  # with more words in view, bold lines would hide the costs


class _StringLane(Lane):
    def __init__(self, session: Session, state: StringState, name: str, *, bottom: int = 0) -> None:
        super().__init__(session, name, Change(0), bottom=bottom)
        self.state = state
        self.axis("left").setTicks([[]])
        watch(state.changed, self, Change.RANKING, self.renew)

    def paint_words(self, painter: QPainter) -> None:
        """These lanes show what was found, not the tier."""


class FoundTier(_StringLane):
    """With the time axis under it."""

    def __init__(self, session: Session, state: StringState) -> None:
        super().__init__(session, state, "Words found", bottom=20)
        self.title, self.x_unit = "", "s"
        self.axis("left").setTicks([[(0.5, "Found")]])
        self.setFixedHeight(self.fontMetrics().height() + 32)

    def paint_marks(self, painter: QPainter) -> None:
        theme, area, (first, last) = colours(), self.area, self.timeline.span
        painter.setFont(self.font())
        for word in self.state.found.words if self.state.found else ():
            if word.end > first and word.start < last:
                place = self.band(word.start, word.end).adjusted(0, 2, 0, -2)
                painter.fillRect(place, tint(theme.threshold, 0.16))
                painter.setPen(pen(theme.threshold))
                painter.drawRect(place)
                text(painter, place.intersected(area), word.label, theme.ink)

    def grip_at(self, point: QPointF) -> Grip | None:
        for word in self.state.found.words if self.state.found else ():
            if self.px(word.start) - 2 <= point.x() <= self.px(word.end) + 2:
                facts = f"{word.label}: {word.start:.2f} to {word.end:.2f} s, at {word.distance:.3f} a frame"
                go = partial(self._go_to_word, word)
                return Grip(
                    shape=Qt.CursorShape.PointingHandCursor, click=go, hint=f"{facts}. Click to go there."
                )
        return None

    def _go_to_word(self, word: DecodedWord) -> None:
        self.timeline.set_cursor(word.start)
        self.timeline.reveal((word.start, word.end))


class StackLane(_StringLane):
    def __init__(self, session: Session, state: StringState) -> None:
        super().__init__(session, state, "Stacked templates")
        self.everything = False
        self.view: StackView | None = None
        self.scale_name = ""
        """What the colours show."""
        self._levels = (0.0, 1.0)
        self.setMinimumHeight(120)

    def refresh(self) -> None:
        self.title = ""
        if self.state.found is None:
            self.view = None
            raise WordWarpError(self.state.why_none or " ")
        super().refresh()

    def draw(self, audio: Audio) -> None:
        found = self.state.found
        if found is None or found.decoding is None:
            raise WordWarpError(" ")
        if found.decoding.reason:
            raise WordWarpError(f"No path: {found.decoding.reason}.")
        view = self.state.stacks[self.everything]
        if view is not self.view and view.values is not None:
            self._levels = value_range(view.values, 0.9 if found.decoding.stochastic else 0.99)
        self.view = view
        self.scale_name = "Nats above the best state" if found.decoding.stochastic else "Local cost"
        self.set_ranges(y=(0, view.offsets[-1]))

    def paint_over(self, painter: QPainter) -> None:
        if (view := self.view) is None:
            return
        theme, area = colours(), self.area
        if view.values is not None:
            rows = np.arange(view.offsets[-1] + 1.0)
            paint_cells(painter, self, view.values, (view.edges, rows), self._levels)
        left, right = self.px(view.edges[0]), self.px(view.edges[-1])
        fine = area.height() / len(view.offsets) >= 8
        for rows_between, opacity in (
            (view.offsets if fine else (), 0.35),
            ([n[1] for n in view.names], 0.8),
        ):
            painter.setPen(pen(tint("#ffffff" if view.values is not None else theme.muted, opacity)))
            painter.drawLines([QLineF(left, y, right, y) for y in (round(self.py(r)) for r in rows_between)])
        self._paint_paths(painter, view)
        painter.save()
        painter.setClipping(False)
        self._paint_names(painter, view)
        if view.values is not None:
            self._paint_scale(painter)
        painter.restore()

    def _paint_paths(self, painter: QPainter, view: StackView) -> None:
        first, last = self.timeline.span
        seen = [n for n, (times, _) in enumerate(view.paths) if times[-1] > first and times[0] < last]
        if len(seen) > _MOST_JUMPS:
            painter.setPen(pen(colours().ink if view.values is None else "#ffffff"))
            for number in seen:
                painter.drawPolyline(polyline(self, *view.paths[number]))
            return
        for (times, heights), (next_times, next_heights) in pairwise(view.paths):
            if next_times[0] > first and times[-1] < last:
                xs, ys = (
                    [times[-1], next_times[0], next_times[0]],
                    [heights[-1], heights[-1], next_heights[0]],
                )
                _JUMP.paint(painter, polyline(self, xs, ys))
        for number in seen:
            Stroke().paint(painter, polyline(self, *view.paths[number]))

    def _paint_names(self, painter: QPainter, view: StackView) -> None:
        """As many as fit, those on the path first."""
        theme, height, taken = colours(), painter.fontMetrics().ascent(), list[float]()
        said = {word.label for word in self.state.found.words} if self.state.found else set()
        for name, low, high in sorted(view.names, key=lambda entry: entry[0] not in said):
            y = min(max(self.py((low + high) / 2), height / 2), self.height() - height / 2)
            if all(abs(y - other) >= height - 1 for other in taken):
                taken.append(y)
                place = QRectF(2, y - height / 2, self.area.left() - 8, height)
                text(painter, place, name, theme.ink if name in said else theme.muted, RIGHT)

    def _paint_scale(self, painter: QPainter) -> None:
        area, table, height = self.area, colour_table(COST_COLOURS), painter.fontMetrics().height()
        bar = QRectF(area.right() + 5, area.top() + height + 4, 10, area.height() - 2 * height - 8)
        for step in range(32):
            red, green, blue = table[255 - 8 * step].tolist()
            piece = QRectF(
                bar.left(), bar.top() + step * bar.height() / 32, bar.width(), bar.height() / 32 + 1
            )
            painter.fillRect(piece, f"#{red:02x}{green:02x}{blue:02x}")
        for y, value in ((bar.top() - height - 1, self._levels[1]), (bar.bottom() + 2, self._levels[0])):
            number = f"{value:.0f}" if abs(value) >= 10 else f"{value:.1f}"
            text(painter, QRectF(bar.left() - 1, y, 30, height), number, colours().muted, LEFT)
        paint_upright(
            painter,
            QRectF(bar.right() + 1, bar.top(), height, bar.height()),
            self.scale_name,
            colours().muted,
        )


class LevelLane(_StringLane):
    """Each level spans from where its word can start, below, to where it can end, above."""

    def __init__(self, session: Session, state: StringState) -> None:
        super().__init__(session, state, "Levels")
        self.setMinimumHeight(90)

    def paint_over(self, painter: QPainter) -> None:
        found = self.state.found
        if found is None or found.decoding is None or not found.decoding.levels:
            return
        theme, levels = colours(), found.decoding.levels
        times = found.decoding.edges + found.request.span[0]
        ys = np.linspace(self.area.bottom() - 1, self.area.top() + 1, len(levels) + 1).tolist()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(tint(theme.accent, 0.55)))
        for number, level in enumerate(levels):
            if level.starts and level.ends:
                frames = np.clip(
                    [level.starts[0], level.starts[-1], level.ends[-1], level.ends[0]], 0, len(times) - 1
                )
                corners = zip(self.pxs(times[frames]), np.repeat(ys[number : number + 2], 2), strict=True)
                painter.setBrush(tint(theme.accent, 0.1 + 0.1 * (number % 2)))
                painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
        for word, low, high in zip(found.words, ys, ys[1:], strict=False):
            line(painter, (self.px(word.start), low), (self.px(word.end), high), pen(theme.threshold, 2))
        painter.setClipping(False)
        height = painter.fontMetrics().height()
        every = int(height // (ys[0] - ys[1])) + 1
        for number in range(every - 1, len(levels), every):
            y = min(max((ys[number] + ys[number + 1] - height) / 2, 0), self.height() - height)
            text(
                painter, QRectF(0, y, self.area.left() - 6, height), f"word {number + 1}", theme.muted, RIGHT
            )
        painter.restore()
