"""The whole recording, with the visible span as a window to drag."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from gui.inspect.lanes.lane import AXIS_WIDTH, RIGHT_WIDTH
from gui.inspect.lanes.waveform import show_envelope
from gui.plots import GRIP, NOTCH, Grip, Plot, pen
from gui.state import Change, Session
from gui.theme import colours, tint
from workbench.errors import WordWarpError

_MOST_COLUMNS, _LEAST_A_COLUMN = 1600, 20  # samples


class Overview(Plot):
    def __init__(self, session: Session) -> None:
        super().__init__(
            session, "Overview", Change.AUDIO | Change.SPAN | Change.WORDS | Change.CONTOURS, left=0
        )
        self.title = ""
        self.setFixedHeight(30)
        self.plotItem.layout.setContentsMargins(AXIS_WIDTH, 2, RIGHT_WIDTH, 2)
        self.paint_only_when_asked()
        self._curve = self.add_curve()
        self._drawn: object = None

    def refresh(self) -> None:
        audio, recording = self.session.audio, self.session.recording
        if recording is None:
            raise WordWarpError("Open a recording or a folder, or drop one here.")
        if audio is None:
            raise self.session.faults[recording.id]
        columns = min(audio.frames // _LEAST_A_COLUMN + 1, _MOST_COLUMNS)
        wanted = (audio, audio.summarised, colours())
        if wanted != self._drawn:
            lows, highs = audio.envelope(0, audio.duration, columns)
            peak = max(float(np.abs([lows, highs]).max()), 1e-6)
            self.set_ranges((0, audio.duration), (-peak, peak))
            show_envelope(self._curve, (0, audio.duration), lows, highs, colours().muted)
            self._drawn = wanted

    def paint_marks(self, painter: QPainter) -> None:
        theme, area, recording = colours(), self.area, self.session.recording
        if recording is not None and len(recording.words) <= area.width():
            ends = self.pxs([edge for word in recording.words for edge in word.span])
            y = area.bottom() - 1
            painter.setPen(pen(theme.accent, 2))
            painter.drawLines(
                [QLineF(a, y, max(b, a + 1), y) for a, b in zip(ends[::2], ends[1::2], strict=True)]
            )
        left, right = self.pxs(self.session.timeline.span)
        window = QRectF(left, area.top(), max(right - left - 1, 2), area.height() - 1)
        painter.fillRect(window, tint(theme.accent, 0.13))
        painter.setPen(pen(theme.accent))
        painter.drawRect(window)

    def scroll_by(self, step: QPointF, point: QPointF) -> bool:
        timeline = self.session.timeline
        timeline.pan((step.x() + step.y()) / (4 * NOTCH) * timeline.width)
        return True

    def zoom_by(self, factor: float, point: QPointF) -> bool:
        self.session.timeline.zoom(factor, self.x_at(point))
        return True

    def grip_at(self, point: QPointF) -> Grip:
        timeline = self.session.timeline
        (start, end), pressed = timeline.span, self.x_at(point)
        left, right = self.pxs(timeline.span)
        if right - left > 4 * GRIP and min(abs(left - point.x()), abs(right - point.x())) <= GRIP:
            fixed = end if abs(left - point.x()) <= GRIP else start
            return Grip(
                lambda to: timeline.show(*sorted((fixed, min(max(self.x_at(to), 0), timeline.duration)))),
                shape=Qt.CursorShape.SizeHorCursor,
                hint="Drag to zoom.",
            )
        held = pressed if start <= pressed <= end else (start + end) / 2

        def move(time: float) -> None:
            timeline.show(start + time - held, end + time - held)

        return Grip(
            lambda to: move(self.x_at(to)),
            shape=Qt.CursorShape.OpenHandCursor,
            click=lambda: move(pressed),
            hint="The whole recording. Click or drag to scroll.",
        )
