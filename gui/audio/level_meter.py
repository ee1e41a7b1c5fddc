"""A peak meter in dB relative to full scale."""

import math
from time import monotonic

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.audio.pcm import Samples

FLOOR = -60.0
_FALL_PER_SECOND = 30.0
_HOLD_SECONDS = 1.5
# The largest value of an 8-bit device; others get closer to 1.
_CLIPPING = 127 / 128
# Palettes have no role for a warning. This red carries white text and shows on light and dark.
_WARNING = QColor("#c62f2f")
_BAR_HEIGHT = 16
_TICK_LENGTH = 3
_GAP = 6


class LevelMeter(QWidget):
    """Shows the blocks given to `feed`: their level, the recent peak, and whether any clipped.

    The word CLIP stays until `reset` or a click.
    """

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.level = FLOOR
        self.peak = FLOOR
        self.clipped = False
        self._fed_at = self._peak_at = monotonic()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAccessibleName("Input level")
        self.setToolTip(
            "Peak level in dB below full scale. Aim for peaks between −18 and −6.\n"
            "CLIP means that the input was too loud; click to clear it."
        )

    def feed(self, samples: Samples) -> None:
        now = monotonic()
        amplitude = float(np.abs(samples).max(initial=0))
        decibels = min(20 * math.log10(amplitude), 0.0) if amplitude > 0 else FLOOR
        self.level = max(decibels, self.level - _FALL_PER_SECOND * (now - self._fed_at), FLOOR)
        self._fed_at = now
        if self.level >= self.peak or now - self._peak_at > _HOLD_SECONDS:
            self.peak, self._peak_at = self.level, now
        self.clipped |= amplitude >= _CLIPPING
        self.update()

    def reset(self) -> None:
        self.level = self.peak = FLOOR
        self.clipped = False
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(320, self.minimumSizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(160, _BAR_HEIGHT + _TICK_LENGTH + QFontMetrics(self._small_font()).height() + 2)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.reset()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self._small_font())
            width = painter.fontMetrics().horizontalAdvance("CLIP") + 2 * _GAP
            readout = QRectF(self.width() - width, 0, width, _BAR_HEIGHT)
            bar = QRectF(0, 0, readout.left() - _GAP, _BAR_HEIGHT)
            self._paint_bar(painter, bar)
            self._paint_scale(painter, bar)
            self._paint_readout(painter, readout)

    def _paint_bar(self, painter: QPainter, bar: QRectF) -> None:
        painter.fillRect(bar, self._ink(0.13))
        painter.fillRect(QRectF(0, 0, _x_of(self.level, bar), bar.height()), self.palette().highlight())
        if self.peak > FLOOR:
            painter.fillRect(QRectF(_x_of(self.peak, bar) - 2, 0, 2, bar.height()), self._ink(1.0))

    def _paint_scale(self, painter: QPainter, bar: QRectF) -> None:
        metrics = painter.fontMetrics()
        crowded = bar.width() / 10 < 1.5 * metrics.horizontalAdvance("−60")
        baseline = bar.bottom() + _TICK_LENGTH + 1 + metrics.ascent()
        painter.setPen(self._ink(0.7))
        for decibels in range(0, int(FLOOR) - 1, -6):
            x = min(_x_of(decibels, bar), bar.right() - 1)
            painter.fillRect(QRectF(x, bar.bottom(), 1, _TICK_LENGTH), self._ink(0.45))
            if decibels % (30 if crowded else 12) == 0:
                text = _signed(decibels)
                painter.drawText(QPointF(max(x - metrics.horizontalAdvance(text) / 2, 0), baseline), text)
        painter.drawText(
            QPointF(self.width() - metrics.horizontalAdvance("dBFS") - _GAP / 2, baseline), "dBFS"
        )

    def _paint_readout(self, painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, _WARNING if self.clipped else self._ink(0.13))
        painter.setPen(QColor("white") if self.clipped else self._ink(1.0))
        peak = _signed(round(self.peak)) if self.peak > FLOOR else "–"
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "CLIP" if self.clipped else peak)

    def _ink(self, opacity: float) -> QColor:
        colour = QColor(self.palette().windowText().color())
        colour.setAlphaF(opacity)
        return colour

    def _small_font(self) -> QFont:
        font = QFont(self.font())
        font.setPixelSize(max(round(0.85 * self.fontInfo().pixelSize()), 10))
        return font


def _x_of(decibels: float, bar: QRectF) -> int:
    return round(bar.width() * (1 - decibels / FLOOR))


def _signed(decibels: int) -> str:
    return str(decibels).replace("-", "−")
