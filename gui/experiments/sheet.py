"""What the chart and the confusion matrix share: a heading, so that each stands alone as a figure."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPainter

from gui.experiments.state import Shown
from gui.plots import Plot, Zoom, text
from gui.plots.marks import LEFT
from gui.state import Change, Session
from gui.theme import colours

MARGIN = 12


class Sheet(Plot):
    def __init__(self, session: Session, shown: Shown, name: str) -> None:
        super().__init__(session, name, Change(0), left=0)
        self.title = ""
        self.allow_zoom(Zoom(self), Zoom(self))
        self.shown = shown
        self.setMinimumSize(240, 170)
        shown.changed.connect(self.renew)

    @property
    def subject(self) -> object:
        return id(self.shown.result)

    @property
    def line_height(self) -> int:
        return int(self.fontMetrics().height())

    def below_heading(self) -> QRectF:
        return self.area.adjusted(MARGIN, 2 * self.line_height + 12, -MARGIN, -6)

    def paint_heading(self, painter: QPainter, title: str, detail: str) -> None:
        box, font = QRectF(MARGIN, 6, self.area.width() - 2 * MARGIN, self.line_height), QFont(self.font())
        font.setBold(True)
        painter.setFont(font)
        text(painter, box, title, colours().ink, LEFT)
        painter.setFont(self.small_font())
        text(painter, box.translated(0, box.height()), detail, colours().muted, LEFT)
