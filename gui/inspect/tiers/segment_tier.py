"""The current word's segments as boxes whose boundaries can be edited, above the time axis."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from gui.inspect.lanes.lane import ANALYSIS, Lane, word_times
from gui.plots import GRIP, Grip, badge, pen, text
from gui.state import Session
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio
from workbench.project import Span, edits


def segment_edges(session: Session) -> list[float]:
    """The current word's start, its segment boundaries and its end, as times in the recording."""
    take, _, segments = session.analysis()
    return [take.word.start, *word_times(take.word, segments.times).tolist(), take.word.end]


def segment_at(session: Session, time: float) -> Span:
    edges = segment_edges(session)
    for span in pairwise(edges):
        if span[0] <= time <= span[1]:
            return span
    raise WordWarpError("Put the cursor inside the word first.")


def add_boundary(session: Session, time: float) -> None:
    """In an unsegmented word, where every frame has a boundary, this becomes the only one."""
    segment_at(session, time)
    take, _, segments = session.analysis()
    kept = segment_edges(session)[1:-1] if segments.compression or take.word.boundaries is not None else []
    session.edit_word("Add boundary", lambda r, w: edits.set_boundaries(r, w, [*kept, time]))


def remove_boundary(session: Session, time: float) -> None:
    kept = sorted(segment_edges(session)[1:-1], key=lambda boundary: abs(boundary - time))[1:]
    session.edit_word("Remove boundary", lambda r, w: edits.set_boundaries(r, w, kept))


class SegmentTier(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Segments", ANALYSIS, bottom=22)
        self.title, self.x_unit = "", "s"
        self._edges: list[float] = []
        self._lengths: list[int] = []
        self.set_axis_only(False)

    def set_axis_only(self, only: bool) -> None:
        self._axis_only = only
        self.setFixedHeight(23 if only else self.fontMetrics().height() + 28)
        self.axis("left").setTicks([[] if only else [(0.5, "Segm.")]])
        self.renew()

    def draw(self, audio: Audio) -> None:
        self._edges, self._lengths = [], []
        if self._axis_only:
            return
        # The contour lane gives the reason, and the time axis must stay.
        with suppress(WordWarpError):
            self._edges, self._lengths = (
                segment_edges(self.session),
                self.session.analysis()[2].lengths.tolist(),
            )

    def paint_over(self, painter: QPainter) -> None:
        theme, area, xs, take = colours(), self.area, self.pxs(self._edges), self.session.take
        shades = tint(theme.threshold, 0.3), tint(theme.threshold, 0.12)
        for index, length in enumerate(self._lengths if xs and xs[0] < area.right() and xs[-1] > 0 else ()):
            box = QRectF(xs[index], area.top() + 1, xs[index + 1] - xs[index], area.height() - 2)
            painter.fillRect(box, shades[index % 2])
            if length > 1 and box.width() > 14:
                text(painter, box, str(length), theme.ink)
        if take is not None and take.word.boundaries is not None:
            self.draw_uprights(painter, self._edges[1:-1], pen(theme.threshold, 2))
            badge(painter, area.right(), area.center().y(), "set by hand", theme.threshold, anchor=(1, 0.5))

    def grip_at(self, point: QPointF) -> Grip | None:
        boundaries = self._edges[1:-1]
        held = self._boundary_near(point)
        if held is None:
            grip = super().grip_at(point)
            hint = "Segments, with their lengths in frames. Double-click to add a boundary."
            return grip if grip is None or grip.undo_name else replace(grip, hint=hint)
        others = [boundary for boundary in boundaries if boundary != held]

        def drag(to: QPointF) -> None:
            self.session.edit_word("", lambda r, w: edits.set_boundaries(r, w, [*others, self.x_at(to)]))

        hint = "Drag to move this boundary; double-click to remove it."
        return Grip(drag, "Move boundary", Qt.CursorShape.SplitHCursor, hint=hint)

    def double_click(self, point: QPointF) -> None:
        if self._edges and self._edges[0] < self.x_at(point) < self._edges[-1]:
            (add_boundary if self._boundary_near(point) is None else remove_boundary)(
                self.session, self.x_at(point)
            )

    def _boundary_near(self, point: QPointF) -> float | None:
        if not self._lengths or (
            max(self._lengths) == 1 and not (self.session.take and self.session.take.word.boundaries)
        ):
            return None
        nearest = min(self._edges[1:-1], key=lambda time: abs(time - self.x_at(point)), default=None)
        return nearest if nearest is not None and abs(self.px(nearest) - point.x()) <= GRIP - 2 else None
