"""Every take of an enrolment as a little waveform, to click and say again."""

import math
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from gui.live.state.enrolment import EnrolmentState
from gui.plots import Grip, Plot, badge, pen, text
from gui.plots.marks import LEFT, RIGHT
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.recognition.live.enrolment import Enrolment, SavedTake, Slot
from workbench.recognition.live.quality import ADVICE

_NAME_WIDTH, _PADDING = 104, 8
_LOWEST_ROW, _HIGHEST_ROW, _NARROWEST_CELL, _WIDEST_CELL = 26, 64, 60, 170


class TakeBoard(Plot):
    """A row for each word, in as many blocks as fit; a longer list scrolls with the prompt."""

    picked = Signal(object)

    def __init__(self, session: Session, enrolment_state: EnrolmentState) -> None:
        super().__init__(session, "Takes", Change(0), left=0)
        self.title = ""
        self._enrolment_state = enrolment_state
        self._scrolled = 0.0  # pixels
        self._prompt: Slot | None = None

    def refresh(self) -> None:
        enrolment = self._enrolment_state.enrolment
        if enrolment is not None and enrolment.prompt not in (None, self._prompt):
            assert enrolment.prompt is not None
            self._prompt = enrolment.prompt
            top = enrolment.words.index(self._prompt.word) % self._shape(enrolment)[0] * _LOWEST_ROW
            self._scrolled = min(max(self._scrolled, top + _LOWEST_ROW - self._room().height()), top)

    def cells(self) -> dict[Slot, QRectF]:
        """Those that are in sight."""
        if (enrolment := self._enrolment_state.enrolment) is None:
            return {}
        area, (rows, blocks) = self._room(), self._shape(enrolment)
        top = area.top() - round(min(self._scrolled, self._hidden_height()))
        height = min(max(area.height() / rows, _LOWEST_ROW), _HIGHEST_ROW)
        width = min((area.width() / blocks - _NAME_WIDTH) / enrolment.rounds, _WIDEST_CELL)
        cells = {}
        for index, word in enumerate(enrolment.words):
            block, row = divmod(index, rows)
            left = area.left() + block * area.width() / blocks + _NAME_WIDTH
            for number in range(enrolment.rounds):
                box = QRectF(left + number * width, top + row * height, width, height)
                if box.intersects(area):
                    cells[Slot(word, number)] = box.adjusted(2, 2, -2, -2)
        return cells

    def paint_marks(self, painter: QPainter) -> None:
        if (enrolment := self._enrolment_state.enrolment) is None:
            return
        theme, prompt, cells = colours(), enrolment.prompt, self.cells()
        painter.setClipRect(self._room())
        for slot, box in cells.items():
            if slot.round == 0:
                name = QRectF(box.left() - _NAME_WIDTH, box.top(), _NAME_WIDTH - 8, box.height())
                text(painter, name, slot.word, theme.ink, RIGHT)
            warning = self._enrolment_state.warning(slot)
            if (take := enrolment.takes.get(slot)) is not None:
                painter.fillRect(box, tint(theme.threshold if warning else theme.muted, 0.1))
                _paint_outline(painter, box, take, theme.threshold if warning else theme.ink)
            if warning:
                badge(painter, box.right(), box.top(), warning, theme.threshold, anchor=(1, 0), inside=box)
            painter.setPen(pen(theme.accent, 2) if slot == prompt else pen(theme.rule))
            painter.drawRect(box)
        painter.setClipRect(self.area)
        shown = len(cells) // enrolment.rounds
        more = f" Scroll for the other {len(enrolment.words) - shown} words." * (shown < len(enrolment.words))
        foot = QRectF(self._room().bottomLeft(), self.area.bottomRight()).adjusted(_NAME_WIDTH + 2, 0, 0, 0)
        text(painter, foot, f"Click a take to say it again.{more}", theme.muted, LEFT)

    def grip_at(self, point: QPointF) -> Grip | None:
        for slot, box in self.cells().items():
            if box.contains(point) and self._room().contains(point):
                warning = self._enrolment_state.warning(slot)
                fault = f"This take {ADVICE[warning]}. " if warning else ""
                return Grip(
                    shape=Qt.CursorShape.PointingHandCursor,
                    click=partial(self.picked.emit, slot),
                    hint=f"{fault}Click to say take {slot.round + 1} of “{slot.word}” now.",
                )
        return None

    def scroll_by(self, step: QPointF, point: QPointF) -> bool:
        self._scrolled = min(max(self._scrolled + step.y(), 0), self._hidden_height())
        self.repaint_marks()
        return self._hidden_height() > 0

    def _hidden_height(self) -> float:
        enrolment = self._enrolment_state.enrolment
        rows = 0 if enrolment is None else self._shape(enrolment)[0]
        return max(rows * _LOWEST_ROW - self._room().height(), 0)

    def _room(self) -> QRectF:
        return self.area.adjusted(0, _PADDING, -_PADDING, -self.fontMetrics().height() - _PADDING)

    def _shape(self, enrolment: Enrolment) -> tuple[int, int]:
        """Rows, and blocks of rows side by side."""
        area, count = self._room(), len(enrolment.words)
        rows = max(int(area.height() // _LOWEST_ROW), 1)
        fitting = max(int(area.width() // (_NAME_WIDTH + _NARROWEST_CELL * enrolment.rounds)), 1)
        blocks = min(math.ceil(count / rows), fitting)
        return math.ceil(count / blocks), blocks


def _paint_outline(painter: QPainter, box: QRectF, take: SavedTake, colour: str) -> None:
    xs = np.arange(int(box.left()) + 2, int(box.right()) - 1)
    if len(xs) < 2:
        return
    sizes = np.interp(xs, np.linspace(xs[0], xs[-1], len(take.outline)), take.outline)
    # A faint take is left looking faint.
    reach = sizes / max(float(sizes.max()), 0.05) * (box.height() / 2 - 2)
    middle = box.center().y()
    painter.setPen(pen(colour))
    painter.drawLines(
        [QLineF(x, middle - r, x, middle + r + 0.5) for x, r in zip(xs.tolist(), reach.tolist(), strict=True)]
    )
