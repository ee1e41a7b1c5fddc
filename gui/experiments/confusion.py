"""What each word was taken for, under the chosen row."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from gui.experiments.sheet import Sheet
from gui.experiments.state import Shown
from gui.plots import Grip, pen, text
from gui.plots.marks import LEFT, RIGHT
from gui.state import Session
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.experiments.results import Case

_NO_PATH = "(no path)"
_SMALLEST, _LARGEST, _LONGEST_LABEL = 10, 72, 80  # pixels


@dataclass(frozen=True)
class _Grid:
    spoken: list[str]
    heard: list[str]
    """The same words, and last an empty name if some test had no path at all."""
    corner: QPointF
    side: int
    font: QFont

    def cell(self, spoken: str, heard: str) -> QRectF:
        column, row = self.heard.index(heard), self.spoken.index(spoken)
        return QRectF(
            self.corner.x() + column * self.side, self.corner.y() + row * self.side, self.side, self.side
        )


class ConfusionPlot(Sheet):
    """Where the vocabulary does not fit, it shows the words with most confusions."""

    picked = Signal(object)
    """A `Case`. Further clicks on a cell go through its cases in turn."""

    def __init__(self, session: Session, shown: Shown) -> None:
        super().__init__(session, shown, "Confusions")
        self._counts: Counter[tuple[str, str]] = Counter()
        self._words: list[str] = []
        self._clicks: Counter[tuple[str, str]] = Counter()

    def refresh(self) -> None:
        row = self.shown.row
        if row is None or not row.confusions:
            raise WordWarpError("Only isolated words have a confusion matrix.")
        if row.confusions != self._counts:
            self._clicks.clear()
        self._counts, involved = row.confusions, Counter[str]()
        for (spoken, heard), count in self._counts.items():
            involved.update(dict.fromkeys(filter(None, (spoken, heard)), count * (spoken != heard)))
        self._words = [word for word, _ in involved.most_common()]

    def cell(self, spoken: str, heard: str) -> QRectF:
        return self._grid().cell(spoken, heard)

    def paint_marks(self, painter: QPainter) -> None:
        row, theme = self.shown.row, colours()
        if row is None:
            return
        grid = self._grid()
        detail = f"{row.tally.errors} of {row.tally.tests} wrong. Rows are spoken, columns recognised."
        if len(grid.spoken) < len(self._words):
            detail = f"The {len(grid.spoken)} most confused of {len(self._words)} words. Rows are spoken."
        self.paint_heading(painter, f"Confusions · {row.condition.title}", detail)
        painter.setFont(grid.font)
        self._paint_labels(painter, grid)
        worst = max((n for (spoken, heard), n in self._counts.items() if spoken != heard), default=1)
        digits = QFont(grid.font)
        widest = QFontMetricsF(digits).horizontalAdvance(str(max(self._counts.values())))
        digits.setPointSizeF(digits.pointSizeF() * max(min((grid.side - 3) / widest, 1), 0.7))
        painter.setFont(digits)
        for (spoken, heard), count in self._counts.items():
            if spoken not in grid.spoken or heard not in grid.heard:
                continue
            box, right = grid.cell(spoken, heard), spoken == heard
            strength = 0.16 if right else 0.2 + 0.8 * count / worst
            painter.fillRect(box.adjusted(1, 1, 0, 0), tint(theme.good if right else theme.bad, strength))
            if painter.fontMetrics().horizontalAdvance(str(count)) < grid.side:
                colour = theme.paper if strength > 0.7 else theme.ink
                text(painter, box.adjusted(-4, 1, 5, 0), str(count), colour)

    def grip_at(self, point: QPointF) -> Grip | None:
        grid = self._grid()
        column, row = (
            int(offset // grid.side) for offset in (point.x() - grid.corner.x(), point.y() - grid.corner.y())
        )
        if not (0 <= row < len(grid.spoken) and 0 <= column < len(grid.heard)):
            return None
        spoken, heard = key = grid.spoken[row], grid.heard[column]
        if not self._counts[key]:
            return None
        outcome = "recognised" if spoken == heard else f"taken for {heard}" if heard else "without a path"
        return Grip(
            shape=Qt.CursorShape.PointingHandCursor,
            click=partial(self._pick, key),
            hint=f"{self._counts[key]} × {spoken} {outcome}. Click to open one in Compare.",
        )

    def _pick(self, key: tuple[str, str]) -> None:
        row = self.shown.row
        cases: list[Case] = [case for case in row.cases if (case.spoken, case.heard) == key] if row else []
        self._clicks[key] += 1
        self.picked.emit(cases[(self._clicks[key] - 1) % len(cases)])

    def _grid(self) -> _Grid:
        room, font = self.below_heading(), self.small_font()
        unheard = [""] * any(not heard for _, heard in self._counts)
        names = [*self._words, *[_NO_PATH] * len(unheard)]

        def fit() -> tuple[float, float]:
            margin = min(max(map(QFontMetricsF(font).horizontalAdvance, names)), _LONGEST_LABEL) + 8
            return margin, min(room.width() - margin, room.height() - margin)

        margin, size = fit()
        if size / len(names) < QFontMetricsF(font).height() - 2:
            font.setPointSizeF(font.pointSizeF() * 0.8)
            margin, size = fit()
        words = sorted(self._words[: max(int(size // _SMALLEST) - len(unheard), 2)])
        side = max(min(int(size // (len(words) + len(unheard))), _LARGEST), 1)
        spare = room.width() - margin - side * (len(words) + len(unheard))
        corner = QPointF(round(room.left() + margin + spare / 2), round(room.top() + margin))
        return _Grid(words, words + unheard, corner, side, font)

    def _paint_labels(self, painter: QPainter, grid: _Grid) -> None:
        theme, x, y, side = colours(), grid.corner.x(), grid.corner.y(), grid.side
        painter.setPen(pen(theme.window if side < 20 else theme.rule))
        width, height = side * len(grid.heard), side * len(grid.spoken)
        for n in range(len(grid.heard) + 1):
            painter.drawLine(QPointF(x + n * side, y), QPointF(x + n * side, y + height))
        for n in range(len(grid.spoken) + 1):
            painter.drawLine(QPointF(x, y + n * side), QPointF(x + width, y + n * side))
        room = _LONGEST_LABEL + 2
        for n, word in enumerate(grid.spoken):
            text(painter, QRectF(x - room - 5, y + n * side, room, side), word, theme.ink, RIGHT)
        painter.save()
        painter.translate(x, y)
        painter.rotate(-90)
        for n, word in enumerate(grid.heard):
            text(
                painter,
                QRectF(5, n * side, room, side),
                word or _NO_PATH,
                theme.ink if word else theme.muted,
                LEFT,
            )
        painter.restore()
