"""What each decoder spends on the same stretch (Silverman and Morgan, Table V)."""

from itertools import accumulate, pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from gui.compare.connected.state import StringState
from gui.plots import Plot, text
from gui.plots.marks import LEFT, RIGHT
from gui.state import Change, Session
from gui.state.changes import watch
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.recipe.connected import DECODERS

_COLUMNS = {"Decoder": 0.14, "Distances": 0.14, "DP steps": 0.19, "Time": 0.1, "Words": 0.43}


class CountsTable(Plot):
    def __init__(self, session: Session, state: StringState) -> None:
        super().__init__(session, "Work of the decoders", Change(0), left=0)
        self.title = ""
        self._state = state
        self.setFixedHeight((len(DECODERS) + 1) * (self.fontMetrics().height() + 3) + 6)
        watch(state.changed, self, Change.RANKING, self.renew)

    def refresh(self) -> None:
        if self._state.found is None:
            raise WordWarpError("Once the words are found, each decoder's work on them is counted here.")

    def paint_marks(self, painter: QPainter) -> None:
        theme, area, efforts = colours(), self.area.adjusted(2, 3, -2, -3), self._state.efforts
        height = area.height() / (len(DECODERS) + 1)
        edges = [area.left() + share * area.width() for share in accumulate(_COLUMNS.values(), initial=0)]

        def cells(row: int) -> list[QRectF]:
            return [QRectF(a + 6, area.top() + row * height, b - a - 12, height) for a, b in pairwise(edges)]

        sides = (LEFT, RIGHT, RIGHT, RIGHT, LEFT)
        for place, heading, side in zip(cells(0), _COLUMNS, sides, strict=True):
            text(painter, place, heading, theme.muted, side)
        most = [max([1, *(getattr(e.counts, name) for e in efforts)]) for name in ("distances", "steps")]
        for row, (decoder, name) in enumerate(DECODERS.items(), 1):
            places, entries = cells(row), [name, "…", "…", "…", ""]
            if row <= len(efforts):
                effort = efforts[row - 1]
                counts = effort.counts.distances, effort.counts.steps
                words = effort.problem or " ".join(effort.labels)
                entries = [
                    name,
                    *(f"{count:,}" for count in counts),
                    f"{1000 * effort.seconds:,.0f} ms",
                    words,
                ]
                for place, count, greatest in zip(places[1:], counts, most, strict=False):
                    bar = place.adjusted(place.width() * (1 - count / greatest), 2, 2, -2)
                    painter.fillRect(bar, tint(theme.accent, 0.22))
            colour = theme.accent if decoder == self.session.recipe.connected.decoder else theme.ink
            for place, entry, side in zip(places, entries, sides, strict=True):
                text(painter, place, entry, colour, side)
