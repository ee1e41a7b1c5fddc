"""The words of the visible span, as named boxes."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QPainter

from gui.inspect.tiers.row import TierRow
from gui.keys import native_keys
from gui.plots import Grip, pen, text
from gui.state import Change, Session
from gui.theme import colours, tint


class WordTier(TierRow):
    word_clicked = Signal()
    rename_requested = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Words", Change(0))

    def paint_marks(self, painter: QPainter) -> None:
        """No cursor here: it would strike through the names."""
        theme, recording, area, words = colours(), self.session.recording, self.area, self.visible_words()
        current_id = self.session.word_id
        if recording is None:
            return
        if not recording.words and recording.detected_with is not None:
            text(
                painter,
                area,
                native_keys("No word found. Lower the high threshold, or select one and press Ctrl+B."),
                theme.muted,
            )
        painter.setFont(self.font())
        if len(words) > area.width() / 4:
            text(painter, area, f"{len(words):,} words in view", theme.muted)
            words = tuple(word for word in words if word.id == current_id)
        ends, faint = self.pxs([edge for word in words for edge in word.span]), tint(theme.accent, 0.14)
        for word, left, right in zip(words, ends[::2], ends[1::2], strict=True):
            box = QRectF(left, area.top() + 2, max(right - left, 1), area.height() - 4)
            current = word.id == current_id
            painter.fillRect(box, QColor(theme.accent) if current else faint)
            if box.width() < 14:
                continue
            painter.setPen(pen(theme.accent if current else tint(theme.accent, 0.5)))
            painter.drawRect(box)
            name = ("✓ " if word.checked else "") + (word.label or f"#{recording.position(word.id) + 1}")
            text(painter, box.intersected(area), name, theme.on_accent if current else theme.ink)

    def grip_at(self, point: QPointF) -> Grip | None:
        grip, recording = super().grip_at(point), self.session.recording
        word = recording and recording.word_at(self.x_at(point))
        if grip is None or grip.click is None or word is None:
            return grip
        select = grip.click

        def click() -> None:
            self.timeline.choose_tier(None)
            select()
            self.word_clicked.emit()

        hint = grip.hint if grip.undo_name else "Click the word, and type its name."
        return replace(grip, click=click, hint=hint)

    def double_click(self, point: QPointF) -> None:
        recording = self.session.recording
        if recording is not None and recording.word_at(self.x_at(point)) is not None:
            self.rename_requested.emit()
