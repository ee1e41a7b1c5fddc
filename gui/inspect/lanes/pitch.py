"""The pitch track of the visible span."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from dsp import PitchTrack
from gui.inspect.lanes.lane import Lane
from gui.plots import badge
from gui.state import Change, Session
from gui.theme import colours
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio
from workbench.views.word import pitch_track

_WIDEST = 30.0  # seconds
_USUAL = (80.0, 250.0)  # Hz
_CONTEXT = 0.05  # seconds read beyond the span, so that its ends are tracked too


class PitchLane(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Pitch (Hz)", Change(0))
        self.times = self.frequencies = np.empty(0)
        self.set_ranges(y=_USUAL)
        self._asked: tuple[Audio, float, float] | None = None

    def draw(self, audio: Audio) -> None:
        if self.timeline.width > _WIDEST:
            raise WordWarpError(f"Zoom in to {_WIDEST:.0f} s or less to see the pitch.")
        start, end = max(self.timeline.span[0] - _CONTEXT, 0), self.timeline.span[1] + _CONTEXT
        if (audio, start, end) == self._asked:
            return
        if self._asked is None or self._asked[0] is not audio:
            self.times = self.frequencies = np.empty(0)
        self._asked = (audio, start, end)
        self.session.jobs.submit(
            "pitch",
            lambda _: pitch_track(audio.read(start, end), audio.rate, columns=500),
            lambda track: self._arrive(audio, start, track),
            follows=True,
        )

    def paint_over(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours().series[0]))
        for x, frequency in zip(self.pxs(self.times), self.frequencies.tolist(), strict=True):
            painter.drawEllipse(QPointF(x, self.py(frequency)), 1.8, 1.8)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        gaps = np.abs(self.times - self.timeline.focus)
        if len(gaps) and gaps.min() < max(0.01, self.timeline.width / 400):
            reading = f"{self.frequencies[gaps.argmin()]:.0f} Hz"
            badge(
                painter,
                self.area.right() - 2,
                self.area.top() + 2,
                reading,
                colours().series[0],
                anchor=(1, 0),
            )

    def _arrive(self, audio: Audio, start: float, track: PitchTrack) -> None:
        if audio is not self.session.audio:
            return
        voiced = np.isfinite(track.frequencies)
        self.times, self.frequencies = start + track.times[voiced], track.frequencies[voiced]
        low, high = np.percentile(self.frequencies, (5, 95)) if voiced.any() else _USUAL
        self.set_ranges(y=(0.8 * float(low), 1.3 * float(high)))
        self.repaint_marks()
