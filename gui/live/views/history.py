"""The last words heard, as a strip to click."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from gui.live.state.recognition import Heard, RecognitionState
from gui.live.views.lettering import sized
from gui.plots import Grip, Plot, badge
from gui.state import Change, Session
from gui.theme import colours
from workbench.errors import WordWarpError


class History(Plot):
    """The newest is at the right, above the present moment of the waveform."""

    def __init__(self, session: Session, recognition: RecognitionState) -> None:
        super().__init__(session, "History", Change(0), left=0)
        self.title = ""
        self.boxes: dict[Heard, QRectF] = {}
        self._recognition = recognition
        self.setFixedHeight(round(2.2 * self.fontMetrics().height()))

    def refresh(self) -> None:
        self.boxes = {}
        if not self._recognition.history:
            raise WordWarpError("The last words heard are listed here.")

    def paint_marks(self, painter: QPainter) -> None:
        theme, area, self.boxes = colours(), self.area, {}
        painter.setFont(sized(self.font(), 1.35 * self.fontInfo().pixelSize()))
        right = area.right() - 8
        for heard in reversed(self._recognition.history):
            words = f"{heard.text} ✓" if heard.filed_as else heard.text
            if self.boxes and painter.fontMetrics().horizontalAdvance(words) + 16 > right - area.left():
                break
            shown = heard is self._recognition.shown
            colour = theme.accent if shown else theme.good if heard.filed_as else theme.muted
            box = badge(painter, right, area.center().y(), words, colour, filled=shown, anchor=(1, 0.5))
            self.boxes[heard], right = box, box.left() - 6

    def grip_at(self, point: QPointF) -> Grip | None:
        for heard, box in self.boxes.items():
            if box.contains(point):
                return Grip(
                    shape=Qt.CursorShape.PointingHandCursor,
                    click=partial(self._recognition.show, heard),
                    hint="Click, or press ← or →, to see an answer again. ? is “not sure”; ✓ is filed.",
                )
        return None
