"""An axis that is quick to draw anew, as each step to another word has several do."""

import math
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

_TICK = 3.0
_TEXT_GAP = {"left": 8.0, "right": 8.0, "bottom": 5.0}
_FLAGS = int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextDontClip)
# Lesser ticks get numbers only while all numbers fill less of the axis than this, by how many there are.
_MOST_FILLED = (0.8, 0.6, 0.4, 0.2)

Ticks = list[tuple[float, str]]


class _Drawing(NamedTuple):
    lines: list[QLineF]
    """The axis itself, and then the ticks."""
    texts: list[tuple[QRectF, str]]


class Axis(pg.AxisItem):
    """It lays ticks out as pyqtgraph does, in a quarter of the time, and knows only the style used here."""

    unit = ""
    picture: _Drawing | None

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        # pyqtgraph's own would write 1e+04 for all the times late in a long recording.
        places = max(0, -math.floor(math.log10(spacing * scale)))
        places += abs(round(spacing * scale, places) / (spacing * scale) - 1) > 1e-5
        numbers = [f"{value * scale + 0.0:.{places}f}" for value in values]
        return [f"{number} {self.unit}" if self.unit and float(number) else number for number in numbers]

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setFont(self.style["tickFont"] or painter.font())
        if self.picture is None:  # which pyqtgraph sets on any change
            self.picture = self._lay_out(QFontMetricsF(painter.font()))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(self.pen())
        painter.drawLine(self.picture.lines[0])
        painter.setPen(self.textPen())
        if ticks := self.picture.lines[1:]:
            painter.drawLines(ticks)
        for box, words in self.picture.texts:
            painter.drawText(box, _FLAGS, words)

    def _levels(self, length: float) -> list[Ticks]:
        """The main ticks, and then the lesser ones."""
        if self._tickLevels is not None:
            return list(self._tickLevels)
        (low, high), levels, taken = sorted(self.range), [], list[float]()
        for step, _ in self.tickSpacing(low, high, length):
            values = (k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1))
            new = [value for value in values if all(abs(value - old) > step / 100 for old in taken)]
            taken += new
            levels.append(list(zip(new, self.tickStrings(new, 1.0, step), strict=True)))
        return levels

    def _lay_out(self, metrics: QFontMetricsF) -> _Drawing:
        side, size, (low, high) = self.orientation, self.size(), self.range
        upright, gap = side != "bottom", _TEXT_GAP[side]
        length = size.height() if upright else size.width()
        edge, outwards = (size.width(), -1) if side == "left" else (0.0, 1)

        def line(along: float, out: float, along_to: float, out_to: float) -> QLineF:
            start, end = edge + outwards * out, edge + outwards * out_to
            return QLineF(start, along, end, along_to) if upright else QLineF(along, start, along_to, end)

        drawing, room, filled = _Drawing([line(-1, 1, length + 1, 1)], []), self.boundingRect(), 0.0
        for level, ticks in enumerate(self._levels(length) if length and high != low else ()):
            boxes = []
            for value, words in ticks:
                if not 0 <= (share := (value - low) / (high - low)) <= 1:
                    continue
                along, extent = length * (1 - share if upright else share), metrics.size(0, words)
                width, height = extent.width(), 0.8 * extent.height()
                drawing.lines.append(line(along, 0, along, _TICK / (1 + level / 2)))
                left = along - width / 2 if not upright else edge - gap - width if side == "left" else gap
                boxes.append((QRectF(left, along - height / 2 if upright else gap, width, height), words))
                filled += (height if upright else width) / length
            if not level or filled < _MOST_FILLED[min(len(drawing.texts) // 2, len(_MOST_FILLED) - 1)]:
                drawing.texts.extend(each for each in boxes if room.contains(each[0]))
        return drawing
