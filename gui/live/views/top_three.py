"""The three nearest words, their margin, and the threshold for "not sure"."""

from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from gui.live.state.recognition import RecognitionState
from gui.live.views.lettering import distance_text, sized
from gui.plots import Plot, badge, line, pen, text
from gui.plots.marks import DASHED, LEFT, RIGHT
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.recognition import Ranking

_SHOWN = 3


class TopThree(Plot):
    """A shorter bar is a better match; one that crosses the threshold is too far to be sure of."""

    def __init__(self, session: Session, recognition: RecognitionState) -> None:
        super().__init__(session, "Nearest words", Change(0), left=0)
        self._recognition = recognition
        self.ranking: Ranking | None = None

    def refresh(self) -> None:
        heard = self._recognition.shown
        self.ranking = heard.answer.ranking if heard else None
        if heard and self.ranking and heard.answer.decoded:  # a decoder is always sure
            self.ranking = replace(self.ranking, threshold=None)
        alone = f", to “{heard.answer.decoded}” by itself" if heard and heard.answer.decoded else ""
        self.title = f"Nearest words{alone}"
        if self.ranking is None:
            raise WordWarpError("The three nearest words appear here, with their distances.")

    def paint_marks(self, painter: QPainter) -> None:
        if (ranking := self.ranking) is None:
            return
        theme, small = colours(), painter.font()
        edge = painter.fontMetrics().height() + 8
        area = self.area.adjusted(10, edge, -10, -edge)
        height = min(area.height() / _SHOWN, 64)
        top = area.center().y() - height * _SHOWN / 2
        candidates = ranking.candidates[:_SHOWN]
        longest = 1.04 * max([ranking.threshold or 0, *(each.distance or 0 for each in candidates)]) or 1
        size = min(0.5 * height, area.width() / 18)
        track = QRectF(
            area.left() + 0.36 * area.width(), top, 0.64 * area.width() - 3.6 * size, height * _SHOWN
        )
        for rank, candidate in enumerate(candidates):
            box = QRectF(area.left(), top + rank * height, area.width(), height)
            painter.setFont(sized(self.font(), size, bold=rank == 0))
            text(
                painter,
                box.adjusted(0, 0, track.left() - box.right() - 6, 0),
                candidate.label,
                theme.ink,
                LEFT,
            )
            painter.setFont(sized(self.font(), 0.85 * size))
            if candidate.distance is None:
                why = "abandoned" if candidate.abandoned else "no path"
                text(painter, box.adjusted(track.left() - box.left(), 0, 0, 0), why, theme.muted, LEFT)
                continue
            bar = QRectF(track.left(), 0, max(track.width() * candidate.distance / longest, 1), height / 3)
            bar.moveTop(box.top() + height / 3)
            painter.fillRect(bar, QColor(theme.accent) if rank == 0 else tint(theme.muted, 0.55))
            text(painter, box, distance_text(candidate.distance), theme.ink, RIGHT)
        painter.setFont(small)
        if ranking.threshold is not None:
            x = track.left() + track.width() * ranking.threshold / longest
            line(painter, (x, track.top()), (x, track.bottom() + 2), pen(theme.threshold, 2, DASHED))
            words = f"not sure past {distance_text(ranking.threshold)}"
            badge(painter, x, track.bottom() + 2, words, theme.threshold, anchor=(0.5, 0), inside=self.area)
