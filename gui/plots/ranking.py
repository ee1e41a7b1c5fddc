"""The vocabulary ranked by distance, as bars to click."""

import math
from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter

from gui.plots.marks import DOTTED, LEFT, RIGHT, line, pen, text
from gui.plots.plot import NOTCH, Grip, Plot
from gui.state import Change, Session
from gui.state.matching import Matching
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.recognition import Candidate

_REMARKS = (
    "Not sure: the best distance is over the threshold that Strictness sets. "
    "By validity: the best two were within K, so their timing decided."
)


class RankingPlot(Plot):
    """Shows as many as fit, and scrolls with the wheel. A shorter bar is a better match.

    The word's own name takes the last line if it would be below it: its fall is what there is to see.
    """

    picked = Signal()

    def __init__(self, session: Session, matching: Matching) -> None:
        super().__init__(session, "Ranking", Change.RANKING, left=0)
        self.title = ""
        self._matching = matching
        self._first = 0.0
        """The rank at the top, which lies between two while a trackpad scrolls."""
        self._test_id = 0
        self._chosen = ""

    @property
    def row_height(self) -> int:
        return int(self.fontMetrics().height()) + 5

    def row_box(self, rank: int) -> QRectF:
        """Of the candidate at `rank`, from 0, which is among those shown."""
        return self._boxes([rank])[0][0]

    @property
    def remark(self) -> str:
        """What the first line says of the decision, if anything."""
        if (match := self._matching.match) is None:
            return ""
        ranking, by_validity = match.ranking, match.ranking.decided_by == "validity"
        if ranking.best is None:
            return "No path to any word"
        if ranking.sure:
            return "Decided by validity" if by_validity else ""
        return "Not sure; by validity" if by_validity else f"Not sure: over {_number(ranking.threshold or 0)}"

    def refresh(self) -> None:
        match = self._matching.match
        if match is None:
            raise WordWarpError(self._matching.why_none)
        if match.test.word.id != self._test_id:
            self._test_id, self._first = match.test.word.id, 0
        if (chosen := self._matching.candidate) is not None and chosen.label != self._chosen:
            self._chosen = chosen.label
            rank = match.ranking.candidates.index(chosen)
            if rank not in dict(self._shown()):
                self._first = max(min(rank, rank + 2 - self._capacity()), 0)

    def paint_marks(self, painter: QPainter) -> None:
        theme, match, shown = colours(), self._matching.match, self._shown()
        if match is None:
            return
        longest = max((candidate.distance or 0 for _, candidate in shown), default=0) or 1
        if remark := self.remark:
            banner = QRectF(0, 0, self.area.width(), self.row_height)
            painter.setFont(self.font())
            painter.fillRect(banner, tint(theme.threshold, 0.16))
            text(painter, banner, remark, theme.threshold)
        bold, picked, pinned = QFont(self.font()), self._matching.candidate, self._pinned()
        bold.setBold(True)
        for (rank, candidate), (box, visible) in zip(
            shown, self._boxes(rank for rank, _ in shown), strict=True
        ):
            chosen = candidate is picked
            painter.setFont(self.font() if rank else bold)
            painter.setClipRect(visible)
            if chosen:
                painter.fillRect(box, tint(theme.accent, 0.14))
            if rank == pinned:
                line(painter, (0, box.top()), (box.right(), box.top()), pen(theme.muted, 1, DOTTED))
            number = painter.fontMetrics().horizontalAdvance("00.000") + 6
            name = QRectF(26, box.top(), 0.44 * box.width() - 14, box.height())
            track = QRectF(name.right() + 4, box.center().y() - 4, box.width() - name.right() - number - 8, 8)
            text(painter, QRectF(0, box.top(), 21, box.height()), str(rank + 1), theme.muted, RIGHT)
            words = candidate.label
            if words == match.test.label:  # a long name gives way to its tick
                metrics = painter.fontMetrics()
                room = int(name.width()) - metrics.horizontalAdvance(" ✓") - 1
                words = f"{metrics.elidedText(words, Qt.TextElideMode.ElideRight, room)} ✓"
            text(painter, name, words, theme.ink, LEFT)
            if candidate.distance is None:
                why, colour = ("abandoned", theme.muted) if candidate.abandoned else ("no path", theme.bad)
                text(painter, box.adjusted(track.left(), 0, 0, 0), why, colour, LEFT)
                continue
            track.setWidth(max(track.width() * candidate.distance / longest, 1))
            painter.fillRect(track, QColor(theme.accent) if chosen else tint(theme.muted, 0.55))
            text(painter, box.adjusted(0, 0, -5, 0), _number(candidate.distance), theme.ink, RIGHT)

    def grip_at(self, point: QPointF) -> Grip | None:
        for rank, candidate in self._shown():
            if self._boxes([rank])[0][1].contains(point):
                return Grip(
                    shape=Qt.CursorShape.PointingHandCursor,
                    click=partial(self._pick, candidate.label),
                    hint=f"Click to compare with {candidate.take.title}. ✓ marks the word's own name.",
                )
        return Grip(hint=_REMARKS) if self.remark and point.y() < self.row_height else None

    def scroll_by(self, step: QPointF, point: QPointF) -> bool:
        match = self._matching.match
        last = len(match.ranking.candidates) - self._capacity() if match else 0
        self._first = max(min(self._first + 2 * step.y() / NOTCH, last), 0)
        self.repaint_marks()
        return last > 0

    def _capacity(self) -> int:
        return max(1, self.height() // self.row_height - bool(self.remark))

    def _pinned(self) -> int | None:
        """The rank of the word's own name, if that would lie below the last line."""
        match, room = self._matching.match, self._capacity()
        if match is None or room == 1:
            return None
        label = match.test.label
        ranks = (n for n, other in enumerate(match.ranking.candidates) if other.label == label)
        return next((rank for rank in ranks if rank > self._first + room - 1), None)

    def _boxes(self, ranks: Iterable[int]) -> list[tuple[QRectF, QRectF]]:
        """Of each row: its box, and the part that the remark and the pinned line leave in sight."""
        height, width, pinned, lines = self.row_height, self.area.width(), self._pinned(), self._capacity()
        top, boxes = bool(self.remark) * height, []
        for rank in ranks:
            box = QRectF(
                0, top + round((lines - 1 if rank == pinned else rank - self._first) * height), width, height
            )
            room = QRectF(0, top, width, (lines - (pinned not in (None, rank))) * height)
            boxes.append((box, box.intersected(room)))
        return boxes

    def _shown(self) -> list[tuple[int, Candidate]]:
        match = self._matching.match
        if match is None:
            return []
        pinned = self._pinned()
        end = math.ceil(self._first) + self._capacity() - (pinned is not None)
        rows = enumerate(match.ranking.candidates)
        return [row for row in rows if int(self._first) <= row[0] < end or row[0] == pinned]

    def _pick(self, label: str) -> None:
        self._matching.choose(label)
        self.picked.emit()


def _number(distance: float) -> str:
    return f"{distance:.{3 if distance < 10 else 1 if distance < 1000 else 0}f}"
