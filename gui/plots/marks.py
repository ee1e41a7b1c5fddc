"""Drawing in pixels over a plot: lines, handles and words. Text is always plain."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from gui.theme import colours, pixel_ratio, tint

Colour = str | QColor
DASHED, DOTTED, SOLID = Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.SolidLine
CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ELIDE, _UNCLIPPED = Qt.TextElideMode.ElideRight, int(Qt.TextFlag.TextDontClip)
_WITH_ALPHA = QColor.NameFormat.HexArgb


def pen(colour: Colour, width: float = 1, style: Qt.PenStyle = SOLID) -> QPen:
    """Its width is in pixels at any zoom. Widths above 1 are slow on long curves."""
    # Qt counts a cosmetic pen in the screen's own pixels. Hairlines are left so, for speed.
    width *= pixel_ratio() if width > 1 else 1
    return QPen(_pen(colour if isinstance(colour, str) else colour.name(_WITH_ALPHA), width, style))


@lru_cache(maxsize=256)
def _pen(colour: str, width: float, style: Qt.PenStyle) -> QPen:
    made = QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap)
    made.setCosmetic(True)
    return made


def line(painter: QPainter, start: tuple[float, float], end: tuple[float, float], stroke: QPen) -> None:
    painter.setPen(stroke)
    painter.drawLine(QLineF(*start, *end))


def polygon(painter: QPainter, points: Sequence[tuple[float, float]], fill: Colour, outline: Colour) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen(outline, 1.3))
    painter.setBrush(QColor(fill))
    painter.drawPolygon(QPolygonF([QPointF(*point) for point in points]))
    painter.restore()


def text(
    painter: QPainter, box: QRectF, words: str, colour: Colour, align: Qt.AlignmentFlag = CENTRE
) -> None:
    """One line, shortened to fit `box`."""
    painter.setPen(QColor(colour))
    shown = painter.fontMetrics().elidedText(words, _ELIDE, int(box.width()))
    painter.drawText(box, int(align) | _UNCLIPPED, shown)


def badge(
    painter: QPainter,
    x: float,
    y: float,
    words: str,
    colour: Colour,
    *,
    filled: bool = False,
    anchor: tuple[float, float] = (0, 0),
    inside: QRectF | None = None,
) -> QRectF:
    """Words that stay readable over data; `filled` makes them a handle. Returns where they are.

    `anchor` is the point of the badge that goes at (x, y): (0, 0) is its top left, (1, 0.5) its right middle.
    """
    metrics = painter.fontMetrics()
    width, height = metrics.horizontalAdvance(words) + 12, metrics.height() + 2
    box = QRectF(x - anchor[0] * width, y - anchor[1] * height, width, height)
    if inside is not None:
        box.setWidth(min(width, inside.width()))
        box.moveLeft(min(max(box.left(), inside.left()), inside.right() - box.width()))
        box.moveTop(min(max(box.top(), inside.top()), inside.bottom() - height))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour) if filled else tint(colours().paper, 0.82))
    painter.drawRoundedRect(box, 4, 4)
    text(painter, box, words, colours().paper if filled else colour)
    painter.restore()
    return box
