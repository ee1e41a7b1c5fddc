"""A chart's symbols and the numbers on its axes."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter

from gui.plots import pen, polygon
from gui.theme import colours


def _regular(corners: int, turn: float, radii: tuple[float, ...]) -> list[tuple[float, float]]:
    angles = (math.radians(turn + 360 * n / corners) for n in range(corners))
    return [
        (radii[n % len(radii)] * math.sin(a), -radii[n % len(radii)] * math.cos(a))
        for n, a in enumerate(angles)
    ]


# Seven shapes against six colours, so that no two series look alike.
_SHAPES = (
    _regular(20, 0, (3.4,)),
    _regular(4, 45, (4.2,)),
    _regular(3, 0, (4.6,)),
    _regular(4, 0, (4.3,)),
    _regular(3, 180, (4.6,)),
    _regular(10, 0, (5.0, 2.3)),
    _regular(8, 45, (5.0, 1.8)),
)


def series_colour(series: int) -> str:
    return colours().series[series % len(colours().series)]


def symbol(painter: QPainter, at: QPointF, series: int, *, hollow: bool = False, colour: str = "") -> None:
    colour = colour or series_colour(series)
    corners = [(at.x() + x, at.y() + y) for x, y in _SHAPES[series % len(_SHAPES)]]
    polygon(painter, corners, colours().paper if hollow else colour, colour)


def ring(painter: QPainter, at: QPointF) -> None:
    painter.setPen(pen(QColor(colours().ink), 1.2))
    painter.drawEllipse(at, 7.5, 7.5)


@dataclass(frozen=True)
class Scale:
    """An axis from one round number to another."""

    ticks: list[float]
    logarithmic: bool

    @staticmethod
    def around(values: Iterable[float], most: float, *, logarithmic: bool = False) -> "Scale":
        """With up to about `most` ticks."""
        numbers = list(values)
        return Scale((_by_ratio if logarithmic else _by_step)(min(numbers), max(numbers), most), logarithmic)

    def share(self, value: float) -> float:
        """From 0 at the first tick to 1 at the last."""
        first, last = self.ticks[0], self.ticks[-1]
        if self.logarithmic:
            return math.log(value / first) / math.log(last / first)
        return (value - first) / (last - first)


def _by_step(low: float, high: float, most: float) -> list[float]:
    rough = (high - low or abs(high) or 1) / max(most, 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    first = math.floor(low / step + 1e-9)
    return [round(n * step, 9) for n in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]


def _by_ratio(low: float, high: float, most: float) -> list[float]:
    factors = (1, 2, 5) if 3 * math.log10(high / low) + 1 < most else (1,)
    decades = range(math.floor(math.log10(low)) - 1, math.floor(math.log10(high)) + 2)
    marks = [factor * 10.0**decade for decade in decades for factor in factors]
    return marks[bisect_right(marks, low) - 1 : bisect_right(marks, high) + 1]
