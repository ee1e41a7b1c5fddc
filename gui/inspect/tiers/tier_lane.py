"""One tier of intervals or points, edited in place."""

from bisect import bisect_left, bisect_right
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QApplication

from dsp.segmentation.scoring import BoundaryMatch
from gui.inspect.lanes.lane import ANALYSIS
from gui.inspect.name_field import NameField
from gui.inspect.tiers import phone_match
from gui.inspect.tiers.row import TierRow
from gui.keys import native_keys
from gui.plots import GRIP, Grip, badge, pen, text
from gui.plots.marks import DASHED
from gui.state import Change, Session
from gui.theme import colours, tint
from gui.widgets import describe
from workbench.annotation.carrying import proposals_in
from workbench.annotation.phones import marked_phones
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio
from workbench.formats.labels import Interval, Tier
from workbench.project import Take, marks, tier_edits

_CLOSEST_MARKS = 3  # pixels apart on average; any closer, and they are counted instead of drawn
_NARROWEST_FIELD = 70


class TierLane(TierRow):
    finished = Signal()
    """Typing is over, and the keys should go back to the lanes."""

    def __init__(self, session: Session, number: int) -> None:
        super().__init__(session, "Tier", ANALYSIS | Change.WORDS)
        self.number: int = number
        self.tier = Tier("")
        self.match: BoundaryMatch | None = None
        """Of the segments with this tier, if it holds the phones and the word is segmented."""
        self.doubts: dict[float, float] = {}
        """Of the proposals in sight, by their time."""
        self._marks: list[float] = []
        self._labelling: tuple[int, Interval] | None = None
        self.field = NameField(lambda: (each.label for each in self.tier.labelled))
        self.field.setParent(self)
        self.field.setPlaceholderText("label")
        self.field.setAlignment(Qt.AlignmentFlag.AlignCenter)
        describe(
            self.field,
            "Label",
            "Type the label and press Enter. Escape gives the letters back to the commands.",
        )
        self.field.hide()
        self.field.installEventFilter(self)
        self.field.returnPressed.connect(self.finished)
        session.watch(self, Change.CURSOR | Change.SPAN | Change.AUDIO | Change.WORDS, self._follow_cursor)

    def draw(self, audio: Audio) -> None:
        session, recording = self.session, self.session.recording
        assert recording is not None
        tier = recording.tiers[self.number] if self.number < len(recording.tiers) else Tier("")
        if tier is not self.tier:
            self.tier, self._marks = tier, marks.marks_of(tier)
            self.setAccessibleName(f"Tier {tier.name}")
        words = self.visible_words() if recording.proposals and self._is_legible() else ()
        self.doubts = {
            p.time: p.doubt for word in words for p in proposals_in(Take(recording, word), tier.name)
        }
        try:
            scored = tier is marked_phones(recording) and session.analysis()[2].compression
            self.match = phone_match.current_match(session) if scored else None
        except WordWarpError:  # the contour lane gives the reason
            self.match = None

    def paint_words(self, painter: QPainter) -> None:
        """The words' edges are left out, or they could not be told from this tier's own."""

    def paint_cursors(self, painter: QPainter) -> None:
        if self.is_chosen:
            self.draw_uprights(painter, [self.timeline.cursor], pen(colours().good))

    def paint_over(self, painter: QPainter) -> None:
        theme, area, shown = colours(), self.area, self._marks_in_sight()
        if not self._is_legible():
            text(painter, area, f"{len(shown):,} marks in view", theme.muted)
            return
        if not self._marks and self.is_chosen:
            text(painter, area, "Put the cursor where a mark belongs, and press V.", theme.muted)
        at_cursor = self._mark_at_cursor()
        if (
            self.is_chosen
            and at_cursor is None
            and self._marks
            and not self.tier.points
            and (item := self.item_at_cursor())
        ):
            painter.fillRect(self.band(item.start, item.end), tint(theme.accent, 0.14))
        self.draw_uprights(painter, [mark for mark in shown if mark not in self.doubts], pen(theme.ink, 1.5))
        self.draw_uprights(painter, list(self.doubts), pen(theme.threshold, 2, DASHED))
        if self.is_chosen and at_cursor is not None:
            self.draw_uprights(painter, [at_cursor], pen(theme.accent, 4))
        painter.setFont(self.font())
        start, end = self.timeline.span
        for item in (
            each for each in self.tier.intervals if each.label and each.end >= start and each.start <= end
        ):
            if item.start == item.end:
                badge(
                    painter, self.px(item.start), area.center().y(), item.label, theme.ink, anchor=(0.5, 0.5)
                )
            elif (box := self.band(item.start, item.end).intersected(area)).width() >= 8:
                text(painter, box.adjusted(0, 0, 0, -6 if self.match else 0), item.label, theme.ink)
        if self.match is not None and (take := self.session.take) is not None:
            phone_match.paint_match(painter, self, self.match, take.word)

    def grip_at(self, point: QPointF) -> Grip | None:
        if point.x() < self.area.left():
            return Grip(
                click=lambda: self.timeline.choose_tier(self.number), hint=f"The tier “{self.tier.name}”."
            )
        mark = marks.nearest(self._marks, self.x_at(point)) if self._is_legible() else None
        if mark is not None and abs(self.px(mark) - point.x()) <= GRIP:
            return self._mark_grip(mark, point)
        hint = phone_match.KEY if self.match else "Click an interval and type its label; Tab plays it."
        hint = "Double-click to add a point." if self.tier.points else hint
        return Grip(click=lambda: self._click(self.x_at(point)), hint=hint)

    def double_click(self, point: QPointF) -> None:
        time, mark = self.x_at(point), marks.nearest(self._marks, self.x_at(point))
        if self.tier.points and (mark is None or abs(self.px(mark) - point.x()) > GRIP):
            self.session.edit("Add point", lambda r: tier_edits.add_mark(r, self.number, time))
        self.type_label()

    def item_at_cursor(self) -> Interval | None:
        return marks.item_at(self.tier, self.timeline.cursor, self.timeline.duration)

    def type_label(self, *, after_click: bool = False) -> None:
        """Of the interval at the cursor, or the nearest point. After a click, it takes only letters."""
        recording, item = self.session.recording, self.item_at_cursor()
        if recording is None or item is None:
            return
        self.commit()
        box = self.band(item.start, item.end).intersected(self.area) or QRectF(self.px(item.start), 0, 0, 0)
        width = min(max(box.width() - 2 * GRIP - 4, _NARROWEST_FIELD), self.field.maximumWidth())
        self.field.setGeometry(round(box.center().x() - width / 2), 1, round(width), self.height() - 2)
        self.field.setText(item.label)
        self.field.show()
        self.field.await_typing()
        if not after_click:
            self.field.stop_waiting()
        # Until something is typed, the marks under the field stay within reach.
        self.field.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, after_click)
        self._labelling = recording.id, item

    def commit(self) -> None:
        """Take what has been typed, and close the field."""
        labelling, self._labelling, label = self._labelling, None, self.field.text().strip()
        typed = self.field.isModified()
        if self.field.hasFocus():
            self.finished.emit()
        self.field.hide()
        if labelling is not None and typed:
            recording_id, item = labelling
            self.session.edit(
                "Set label", lambda r: tier_edits.set_label(r, self.number, item, label), recording_id
            )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is not vars(self).get("field"):
            return bool(super().eventFilter(watched, event))
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() == Qt.Key.Key_Escape
        ):
            self.field.setModified(False)
            self.commit()
            return True
        if event.type() == QEvent.Type.FocusOut and QApplication.activePopupWidget() is None:
            self.commit()
        return False

    def _follow_cursor(self) -> None:
        recording = self.session.recording
        if (
            self._labelling
            and self.field.awaits_typing
            and (recording and recording.id, self.item_at_cursor()) != self._labelling
        ):
            self.commit()

    def _click(self, time: float) -> None:
        self.timeline.choose_tier(self.number)
        self.go_to(time)
        if not self.tier.points and (item := self.item_at_cursor()):
            self.timeline.select((item.start, item.end) if self._marks else None)
            if self._marks:
                self.type_label(after_click=True)

    def _mark_grip(self, mark: float, pressed: QPointF) -> Grip:
        offset = mark - self.x_at(pressed)

        def drag(to: QPointF) -> None:
            alone = bool(QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.timeline.choose_tier(self.number)
            self.session.edit(
                "", lambda r: tier_edits.move_mark(r, self.number, mark, self.x_at(to) + offset, alone=alone)
            )

        def click() -> None:
            self.timeline.choose_tier(self.number)
            self.timeline.select(None)
            self.go_to(mark)

        hint = native_keys(
            "Drag it, with the marks of other tiers that it meets; with Shift, alone. Shift+V removes it."
        )
        grip = Grip(drag, "Move mark", Qt.CursorShape.SplitHCursor, click, hint)
        return (
            replace(grip, hint=f"A proposal, with doubt {self.doubts[mark]:.2f}. {hint}")
            if mark in self.doubts
            else grip
        )

    def _mark_at_cursor(self) -> float | None:
        return marks.nearest(self._marks, self.timeline.cursor, marks.SAME_PLACE)

    def _marks_in_sight(self) -> list[float]:
        start, end = self.timeline.span
        return self._marks[bisect_left(self._marks, start) : bisect_right(self._marks, end)]

    def _is_legible(self) -> bool:
        return len(self._marks_in_sight()) * _CLOSEST_MARKS <= int(self.width())
