"""Words as large as their box allows."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from gui.plots.marks import CENTRE

_MEASURED_AT = 100
_LARGEST, _SMALLEST = 260, 16  # pixels


def sized(font: QFont, pixels: float, *, bold: bool = False) -> QFont:
    made = QFont(font)
    made.setPixelSize(max(round(pixels), 1))
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return made


def large_text(painter: QPainter, box: QRectF, words: str, colour: str) -> None:
    """One line. What does not fit even when small loses its beginning, which is the older part."""
    metrics = QFontMetricsF(sized(painter.font(), _MEASURED_AT, bold=True))
    scale = min(
        box.height() / metrics.height(), 0.98 * box.width() / max(metrics.horizontalAdvance(words), 1)
    )
    painter.save()
    painter.setFont(
        sized(painter.font(), min(max(int(scale * _MEASURED_AT), _SMALLEST), _LARGEST), bold=True)
    )
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(colour))
    shown = painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideLeft, int(box.width()))
    painter.drawText(box, CENTRE | Qt.TextFlag.TextSingleLine, shown)
    painter.restore()


def wrapped_text(painter: QPainter, box: QRectF, words: str, colour: str) -> None:
    painter.setPen(QColor(colour))
    flags = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap
    painter.drawText(box, flags, words)


def distance_text(distance: float) -> str:
    """Few digits, since it is read from afar, and never an exponent."""
    return f"{distance:.{2 if distance < 10 else 1 if distance < 100 else 0}f}"
