"""What every lane on the shared time axis does: cursor, selection, word edges, pan and zoom."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPen, QShowEvent

from gui.figures import is_exporting
from gui.plots import GRIP, NOTCH, Grip, Plot, line, pen, zoom_factor
from gui.plots.marks import DASHED, DOTTED
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio
from workbench.project import Take, Word, edits
from workbench.project.marks import marks_between
from workbench.project.model import SIDES, Side

AXIS_WIDTH = 52
RIGHT_WIDTH = 34
_MOST_EDGES = 30  # words; with more in view, edges are too close to see or to take hold of

ANALYSIS = Change.TAKE | Change.RECIPE
"""What the current word's features and segments depend on."""


class Lane(Plot):
    """Subclasses fill the lane in `draw` and mark it in `paint_over`."""

    def __init__(self, session: Session, name: str, changes: Change, *, bottom: int = 0) -> None:
        super().__init__(session, name, changes | Change.SPAN | Change.AUDIO, left=AXIS_WIDTH, bottom=bottom)
        self.timeline = session.timeline
        # Every lane has the same margins, so that all line up to the pixel.
        self.plotItem.layout.setContentsMargins(0, 0, RIGHT_WIDTH, 0)
        self.paint_only_when_asked()
        self.axis("left").setTickDensity(0.9)
        self.setMinimumHeight(48)
        self._marked: object = None
        session.watch(self, Change.CURSOR | Change.TAKE | Change.WORDS, self._follow_marks)
        self._drawn_columns = self.columns
        self.plotItem.vb.sigResized.connect(self._follow_width)

    def draw(self, audio: Audio) -> None:
        """Bring the items up to date for the visible span."""

    def paint_over(self, painter: QPainter) -> None:
        """The lane's own marks: over the word edges, under the cursor."""

    def refresh(self) -> None:
        self._drawn_columns = self.columns
        self.set_ranges(x=self.timeline.span)
        audio, recording = self.session.audio, self.session.recording
        if audio is None or recording is None:
            raise WordWarpError(" ")
        self.draw(audio)

    @property
    def columns(self) -> int:
        """How many values across give one for each pixel of the screen."""
        return max(64, round((self.width() - AXIS_WIDTH - RIGHT_WIDTH) * self.devicePixelRatioF()))

    def visible_words(self) -> tuple[Word, ...]:
        recording = self.session.recording
        return recording.words_between(*self.timeline.span) if recording else ()

    def band(self, start: float, end: float) -> QRectF:
        """The lane's pixels between two times."""
        left, area = self.px(start), self.area
        return QRectF(left, area.top(), self.px(end) - left, area.height())

    def draw_uprights(self, painter: QPainter, times: Sequence[float], stroke: QPen) -> None:
        area = self.area
        left, right, top, bottom = area.left() - 2, area.right() + 2, area.top(), area.bottom()
        if lines := [QLineF(x, top, x, bottom) for x in map(round, self.pxs(times)) if left < x < right]:
            painter.setPen(stroke)
            painter.drawLines(lines)

    def paint_marks(self, painter: QPainter) -> None:
        self.paint_words(painter)
        self.paint_over(painter)
        if not is_exporting(self):
            self.paint_cursors(painter)

    def paint_words(self, painter: QPainter) -> None:
        theme, words, take = colours(), self.visible_words(), self.session.take
        if len(words) <= _MOST_EDGES:
            self.draw_uprights(painter, [edge for w in words for edge in w.span], pen(tint(theme.muted, 0.7)))
        if (recording := self.session.recording) and (number := self.session.tier_number) is not None:
            marks = marks_between(recording.tiers[number], *self.timeline.span)
            if len(marks) <= 2 * _MOST_EDGES:
                self.draw_uprights(painter, marks, pen(theme.accent, 1, DOTTED))
        if take is None:
            return
        for span in take.word.exclusions:
            painter.fillRect(self.band(*span), tint(theme.paper, 0.55))
            painter.fillRect(self.band(*span), QBrush(tint(theme.bad, 0.8), Qt.BrushStyle.BDiagPattern))
        if take.word.automatic is not None:
            self.draw_uprights(painter, take.word.automatic, pen(theme.accent, 1, DASHED))
        self.draw_uprights(painter, take.word.span, pen(theme.accent, 2))

    def grip_at(self, point: QPointF) -> Grip | None:
        if (edge := self._edge_near(point)) is not None:
            return self._edge_grip(*edge, point)
        anchor = self.x_at(point)

        def select(to: QPointF) -> None:
            self.timeline.select((anchor, self.x_at(to)))
            self.go_to(min(anchor, self.x_at(to)))

        def click() -> None:
            self.timeline.select(None)
            self.go_to(anchor)

        hint = "Click to place the cursor, drag to select. Wheel or pinch to zoom; with Shift, scroll."
        return Grip(select, shape=Qt.CursorShape.IBeamCursor, click=click, hint=hint)

    def hover(self, point: QPointF | None) -> None:
        self.timeline.set_pointer(None if point is None else self.x_at(point))

    def scroll_by(self, step: QPointF, point: QPointF) -> bool:
        if abs(step.y()) >= abs(step.x()):
            return self.zoom_by(zoom_factor(step.y()), point)
        self.timeline.pan(step.x() / (10 * NOTCH) * self.timeline.width)
        return True

    def zoom_by(self, factor: float, point: QPointF) -> bool:
        self.timeline.zoom(factor, self.x_at(point))
        return True

    def _follow_width(self) -> None:
        if self.columns != self._drawn_columns and self.isVisible():
            self.renew()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_width()

    def _follow_marks(self) -> None:
        timeline = self.timeline
        marks = (self.session.recording, self.session.word_id, timeline.cursor, timeline.selection)
        marked = (*marks, timeline.pointer, timeline.playhead, timeline.tier)
        if marked != self._marked:
            self._marked = marked
            self.repaint_marks()

    def paint_cursors(self, painter: QPainter) -> None:
        theme, timeline, area = colours(), self.timeline, self.area
        if timeline.selection is not None:
            painter.fillRect(self.band(*timeline.selection), tint(theme.good, 0.2))
        for time, stroke in (
            (timeline.pointer, pen(theme.muted, 1, DOTTED)),
            (timeline.cursor, pen(theme.good)),
            (timeline.playhead, pen(theme.bad, 2)),
        ):
            if time is not None:
                x = round(self.px(time))
                line(painter, (x, area.top()), (x, area.bottom()), stroke)

    def go_to(self, time: float) -> None:
        recording = self.session.recording
        if recording is not None and (word := recording.word_at(time)) is not None:
            self.session.select(recording.id, word.id, reveal=False)
        self.timeline.set_cursor(time)

    def _edge_near(self, point: QPointF) -> tuple[Take, Side] | None:
        recording, words = self.session.recording, self.visible_words()
        if recording is None:
            return None
        if len(words) > _MOST_EDGES:
            words = tuple(word for word in words if word.id == self.session.word_id)
        # Of two edges that touch, the current word's is meant.
        near = [
            (distance - (word.id == self.session.word_id), word, side)
            for word in words
            for side in SIDES
            if word.duration and (distance := abs(self.px(word.edge(side)) - point.x())) <= GRIP
        ]
        if not near:
            return None
        _, word, side = min(near, key=lambda found: found[0])
        return Take(recording, word), side

    def _edge_grip(self, take: Take, side: Side, pressed: QPointF) -> Grip:
        offset = take.word.edge(side) - self.x_at(pressed)

        def drag(to: QPointF) -> None:
            self.session.select(take.recording.id, take.word.id, reveal=False)
            self.session.edit_word("", lambda r, w: edits.move_edge(r, w, side, self.x_at(to) + offset), take)

        def click() -> None:
            self.session.select(take.recording.id, take.word.id, reveal=False)
            self.timeline.set_cursor(take.word.edge(side))

        hint = f"Drag to move the word's {side}; Escape takes the drag back."
        return Grip(drag, f"Move {side}", Qt.CursorShape.SplitHCursor, click, hint)


def word_times(word: Word, clip_times: NDArray[np.float64]) -> NDArray[np.float64]:
    """Times in a cut-out word as times in its recording."""
    if not word.exclusions:
        return word.start + clip_times
    return np.array([word.recording_time(time) for time in clip_times.tolist()])
