"""The takes of a word stacked as spectrograms, with marks to drag."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from gui.plots import GRIP, Grip, Plot, Zoom, badge, line, pen, text
from gui.plots.images import colour_table
from gui.plots.marks import DASHED, LEFT, SOLID
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.annotation.carrying import MarkedTake, marks_in, proposals_in
from workbench.errors import WordWarpError
from workbench.project import Take, edits, tier_edits
from workbench.project.model import SIDES, Side
from workbench.views.takes import TOP, TakeStrip

_NAMES_WIDTH = 130
_ROW_HEIGHTS = (58, 130)
_RANGE = 55.0  # dB


class TakeSheet(Plot):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Takes", Change.WORDS | Change.TAKE, left=_NAMES_WIDTH, bottom=22)
        self.title, self.x_unit = "", "s"
        self.tier = ""
        self.strips: Sequence[TakeStrip] = ()
        self._why_none = " "
        self._images: dict[tuple[TakeStrip, str], QImage] = {}
        self._scrolled = 0.0  # pixels
        self.axis("left").setTicks([[]])
        self.plotItem.layout.setContentsMargins(0, 0, 12, 0)
        self.allow_zoom(Zoom(self))

    def show_strips(self, strips: Sequence[TakeStrip], why_none: str = " ") -> None:
        self.strips, self._why_none, self._images = strips, why_none, {}
        self.renew()

    def refresh(self) -> None:
        if not self.strips:
            raise WordWarpError(self._why_none)
        if not self.dragging:
            extents = np.array([strip.extent for strip in self.strips])
            self.set_ranges(x=(float(extents.min()), float(extents.max())))
        self._scroll_to(self._scrolled)

    def row_box(self, row: int) -> QRectF:
        area, height = self.area, self._row_height()
        return QRectF(
            area.left(), area.top() + row * height - round(self._scrolled), area.width(), height - 3
        )

    def reveal(self, word_id: int | None) -> None:
        for row in (row for row, strip in enumerate(self.strips) if strip.take.word.id == word_id):
            top = row * self._row_height()
            self._scroll_to(min(max(self._scrolled, top + self._row_height() - self.area.height()), top))

    def scroll_by(self, step: QPointF, point: QPointF) -> bool:
        self._scroll_to(self._scrolled + step.y())
        super().scroll_by(QPointF(step.x(), 0), point)
        return True

    def paint_marks(self, painter: QPainter) -> None:
        area, theme = self.area, colours()
        for row, strip in enumerate(self.strips):
            if (box := self.row_box(row)).intersects(area) and (take := self._present(strip)):
                painter.setClipRect(QRectF(0, area.top(), area.left(), area.height()))
                self._paint_name(painter, QRectF(0, box.top(), area.left() - 3, box.height()), take)
                painter.setClipRect(area)
                self._paint_take(painter, box, strip, take)
        if (whole := len(self.strips) * self._row_height()) > area.height():
            share = area.height() / whole
            painter.setClipping(False)
            thumb = QRectF(area.right() + 4, area.top() + self._scrolled * share, 5, area.height() * share)
            painter.fillRect(thumb, tint(theme.muted, 0.6))

    def grip_at(self, point: QPointF) -> Grip | None:
        row = int((point.y() - self.area.top() + self._scrolled) // self._row_height())
        if not 0 <= row < len(self.strips) or (take := self._present(strip := self.strips[row])) is None:
            return None

        def select() -> None:
            self.session.select(take.recording.id, take.word.id)

        times = [*MarkedTake(take, marks_in(take, self.tier)).marks.tolist(), *take.word.span]
        gaps = np.abs(np.array(self.pxs(strip.to_sheet(times))) - point.x())
        if gaps.min() > GRIP or point.x() < self.area.left() - GRIP:
            return Grip(click=select)
        place = int(gaps.argmin()) - len(times)
        side: Side | None = SIDES[place] if place >= -2 else None
        held, offset = times[place], float(strip.to_sheet(times[place])) - self.x_at(point)

        def drag(to: QPointF) -> None:
            time, names = strip.to_own(self.x_at(to) + offset), [tier.name for tier in take.recording.tiers]
            self.session.select(take.recording.id, take.word.id)
            if side is not None:
                self.session.edit_word("", lambda r, w: edits.move_edge(r, w, side, time), take)
            else:
                self.session.edit(
                    "",
                    lambda r: tier_edits.move_mark(r, names.index(self.tier), held, time),
                    take.recording.id,
                )

        return Grip(drag, f"Move {side or 'mark'}", Qt.CursorShape.SplitHCursor, select)

    def _row_height(self) -> float:
        return float(np.clip(self.area.height() // max(len(self.strips), 1), *_ROW_HEIGHTS))

    def _scroll_to(self, pixels: float) -> None:
        self._scrolled = max(min(pixels, len(self.strips) * self._row_height() - self.area.height()), 0)
        self.repaint_marks()

    def _present(self, strip: TakeStrip) -> Take | None:
        """The strip's take as it is now."""
        recording = self.session.project.recording(strip.take.recording.id)
        word = recording and recording.word(strip.take.word.id)
        return Take(recording, word) if recording and word else None

    def _paint_name(self, painter: QPainter, box: QRectF, take: Take) -> None:
        theme, current = colours(), take.word.id == self.session.word_id
        if current:
            painter.fillRect(box, QColor(theme.accent))
        doubt = max((each.doubt for each in proposals_in(take, self.tier)), default=None)
        state = "✓ checked" if take.word.checked else "" if doubt is None else f"doubt {doubt:.2f}"
        place = f"at {take.word.start:.1f} s" if len(take.recording.words) > 1 else ""
        lines, height = (
            [each for each in (take.recording.path.stem, place, state) if each],
            painter.fontMetrics().height(),
        )
        for number, words in enumerate(lines):
            top = box.center().y() + (number - len(lines) / 2) * height
            shade = theme.on_accent if current else theme.muted if number else theme.ink
            text(painter, QRectF(box.left() + 6, top, box.width() - 8, height), words, shade, LEFT)

    def _paint_take(self, painter: QPainter, box: QRectF, strip: TakeStrip, take: Take) -> None:
        theme, (left, right), height = colours(), self.pxs(strip.extent), box.height() * strip.top / TOP
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(left, box.bottom() - height, right - left, height), self._image(strip))
        for x in self.pxs(strip.to_sheet(take.word.span)):
            line(painter, (round(x), box.top()), (round(x), box.bottom()), pen(theme.accent, 2))
        marked, proposed = (
            MarkedTake(take, marks_in(take, self.tier)),
            {p.time for p in proposals_in(take, self.tier)},
        )
        for time, x in zip(marked.marks.tolist(), self.pxs(strip.to_sheet(marked.marks)), strict=True):
            for stroke in (
                pen(theme.paper, 4),
                pen(theme.threshold, 2, DASHED if time in proposed else SOLID),
            ):
                line(painter, (round(x), box.top()), (round(x), box.bottom()), stroke)
        for each in marked.intervals:
            start, end = self.pxs(strip.to_sheet((each.start, each.end)))
            if each.label and (
                start == end or end - start > painter.fontMetrics().horizontalAdvance(each.label) + 14
            ):
                badge(painter, (start + end) / 2, box.top() + 1, each.label, theme.ink, anchor=(0.5, 0))

    def _image(self, strip: TakeStrip) -> QImage:
        key = strip, colours().spectrogram
        if key not in self._images:
            shades = ((strip.levels.T[::-1] / _RANGE + 1).clip(0, 1) * 255).astype(np.uint8)
            pixels = np.ascontiguousarray(colour_table(key[1])[shades])
            height, width, _ = pixels.shape
            self._images[key] = QImage(
                pixels.data, width, height, 3 * width, QImage.Format.Format_RGB888
            ).copy()
        return self._images[key]
