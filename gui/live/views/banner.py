"""One word, large enough for the back of a room."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from gui.live.views.lettering import large_text, sized, wrapped_text
from gui.plots import Plot
from gui.state import Change, Session
from gui.theme import colours


@dataclass(frozen=True)
class Notice:
    large: str
    caption: str = ""
    colour: str = "ink"
    """The name of one of the theme's colours, as is the next."""
    caption_colour: str = "muted"
    height: float = 1.0
    """The share of the room that the large words may take."""


class Banner(Plot):
    def __init__(self, session: Session, name: str) -> None:
        super().__init__(session, name, Change(0), left=0)
        self.title = ""
        self.notice = Notice("")

    def show_notice(self, notice: Notice) -> None:
        if notice != self.notice:
            self.notice = notice
            self.setAccessibleDescription(f"{notice.large}. {notice.caption}")
            self.repaint_marks()

    def paint_marks(self, painter: QPainter) -> None:
        theme, notice, area = colours(), self.notice, self.area.adjusted(24, 8, -24, -4)
        painter.setFont(
            sized(
                self.font(),
                max(1.3 * self.fontInfo().pixelSize(), min(area.height() / 18, area.width() / 36)),
            )
        )
        caption = 2 * painter.fontMetrics().lineSpacing()
        height = min(area.height() - caption, 320) * notice.height
        top = area.top() + (area.height() - caption - height) / 2
        large = QRectF(area.left(), top, area.width(), height)
        large_text(painter, large, notice.large, getattr(theme, notice.colour))
        below = QRectF(area.left(), large.bottom(), area.width(), area.bottom() - large.bottom())
        wrapped_text(painter, below, notice.caption, getattr(theme, notice.caption_colour))
