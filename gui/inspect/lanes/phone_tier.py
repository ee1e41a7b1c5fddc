"""The marked phones beside the segments, with the segmenter's hits, misses and extras."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from dsp.segmentation.scoring import BoundaryMatch, match_boundaries
from gui.inspect.lanes.lane import ANALYSIS, Lane
from gui.plots import Grip, line, pen, polygon, text
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.annotation.phones import phone_boundaries, phones_between
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio

_MARK = 4.0  # pixels from a mark's middle to its edge
_MOST_PHONES = 400


def current_match(session: Session) -> BoundaryMatch | None:
    """Of the current word, in seconds of the cut-out word; None if it has no phones."""
    take, _, segments = session.analysis()
    marked = phone_boundaries(take)
    return None if marked is None else match_boundaries(segments.times.tolist(), marked)


class PhoneTier(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Phones", ANALYSIS | Change.WORDS)
        self.setFixedHeight(self.fontMetrics().height() + 16)
        self.axis("left").setTicks([[(0.5, "Phones")]])
        self.title = ""
        self.match: BoundaryMatch | None = None
        """None also where the word is not segmented, since every frame would be an extra."""

    def draw(self, audio: Audio) -> None:
        try:
            self.match = current_match(self.session) if self.session.analysis()[2].compression else None
        except WordWarpError:  # the contour lane gives the reason
            self.match = None

    def paint_over(self, painter: QPainter) -> None:
        theme, recording, take = colours(), self.session.recording, self.session.take
        phones = phones_between(recording, *self.timeline.span) if recording else []
        for phone in phones if len(phones) <= _MOST_PHONES else ():
            box = self.band(phone.start, phone.end).adjusted(1, 1, -1, -1)
            painter.fillRect(box, tint(theme.muted, 0.16))
            text(painter, QRectF(box).adjusted(0, 0, 0, -2 * _MARK), phone.label, theme.ink)
        if self.match is None or take is None:
            return
        y = self.area.bottom() - _MARK - 1

        def diamond(time: float, fill: str, outline: str) -> None:
            x = self.px(take.word.recording_time(time))
            polygon(painter, [(x - _MARK, y), (x, y - _MARK), (x + _MARK, y), (x, y + _MARK)], fill, outline)

        for _, marked in self.match.hits:
            diamond(marked, theme.good, theme.good)
        for marked in self.match.misses:
            diamond(marked, theme.paper, theme.bad)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for found in self.match.extras:
            x = self.px(take.word.recording_time(found))
            for slope in (-3, 3):
                line(painter, (x - 3, y - slope), (x + 3, y + slope), pen(theme.bad, 1.5))

    def grip_at(self, point: QPointF) -> Grip | None:
        grip = super().grip_at(point)
        hint = "The marked phones. ◆ a segment boundary lies within 20 ms; ◇ none does; × an extra boundary."
        return grip if grip is None or grip.undo_name else replace(grip, hint=hint)
