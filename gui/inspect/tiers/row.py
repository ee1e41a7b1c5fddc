"""What the rows of the words and of the other tiers have in common: a name at the left, lit when chosen."""

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QColor, QPainter

from gui.figures import is_exporting
from gui.inspect.lanes.lane import AXIS_WIDTH, Lane
from gui.plots import line, pen, text
from gui.plots.marks import RIGHT
from gui.state import Change, Session
from gui.theme import colours


class TierRow(Lane):
    def __init__(self, session: Session, name: str, changes: Change) -> None:
        super().__init__(session, name, changes)
        self.number: int | None = None
        """Among the recording's tiers; None for the words."""
        self.title = ""
        self.axis("left").setTicks([[]])

    @property
    def is_chosen(self) -> bool:
        return self.session.tier_number == self.number

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        super().drawForeground(painter, rect)
        recording = self.session.recording
        if recording is None or self.number not in (None, *range(len(recording.tiers))):
            return
        theme, area = colours(), self.area
        lit = bool(recording.tiers) and self.is_chosen and not is_exporting(self)
        box = QRectF(0, area.top(), AXIS_WIDTH - 1, area.height())
        painter.save()
        painter.setFont(self.small_font())
        if lit:
            painter.fillRect(box.adjusted(0, 2, 0, -2), QColor(theme.accent))
        name = recording.tier_name if self.number is None else recording.tiers[self.number].name
        text(painter, box.adjusted(2, 0, -3, 0), name, theme.on_accent if lit else theme.muted, RIGHT)
        line(painter, (0, area.top()), (area.right(), area.top()), pen(theme.rule))
        painter.restore()
