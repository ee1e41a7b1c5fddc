"""The waveform and the energy, scrolling."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from gui.inspect.lanes.waveform import show_envelope
from gui.plots import Plot, Zoom, badge, pen
from gui.plots.marks import DASHED
from gui.state import Change, Session
from gui.theme import colours, tint
from gui.widgets import column, rule
from workbench.errors import WordWarpError
from workbench.project import Span
from workbench.recognition.live.endpointer import SHOWN, StreamSnapshot

_PEAKS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0)
_LEVELS = (-92.0, 8.0)  # dB
_MUTE_COLUMNS = 300


class _Scrolling(Plot):
    """Time runs from the past at the left to now at the right, so the axes stand still."""

    def __init__(self, session: Session, name: str, bottom: int = 0) -> None:
        super().__init__(session, name, Change(0), bottom=bottom)
        self.snapshot: StreamSnapshot | None = None
        self.set_ranges(x=(-SHOWN, 0.0))

    def band(self, span: Span) -> QRectF:
        now, area = self.snapshot.now if self.snapshot else 0.0, self.area
        left, right = (self.px(time - now) for time in span)
        return QRectF(left, area.top(), right - left, area.height())

    def paint_marks(self, painter: QPainter) -> None:
        for span in self.snapshot.words if self.snapshot else ():
            painter.fillRect(self.band(span), tint(colours().accent, 0.13))


class _Waveform(_Scrolling):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Waveform")
        self.names: Mapping[Span, str] = {}
        self.mute = False
        self._curve = self.add_curve(skipFiniteCheck=True)

    def refresh(self) -> None:
        if (snapshot := self.snapshot) is None or not len(snapshot.lows):
            raise WordWarpError("The sound scrolls here while WordWarp listens.")
        span = (-len(snapshot.lows) * snapshot.column, 0.0)
        show_envelope(self._curve, span, snapshot.lows, snapshot.highs, colours().ink)
        # No microphone is this quiet: any room has some noise.
        self.mute = len(snapshot.lows) >= _MUTE_COLUMNS and not (snapshot.lows.any() or snapshot.highs.any())
        reached = max(float(snapshot.highs.max()), -float(snapshot.lows.min()))
        peak = next((each for each in _PEAKS if each >= reached), 1.0)
        if self.y_range != (y_range := (-1.25 * peak, 1.25 * peak)):
            self.set_ranges(y=y_range)
            self.axis("left").setTicks([[(value, f"{value:g}") for value in (-peak, 0, peak)]])

    def paint_marks(self, painter: QPainter) -> None:
        super().paint_marks(painter)
        theme, area = colours(), self.area
        for span, name in self.names.items():
            if (middle := self.band(span).center().x()) > area.left():
                badge(painter, middle, area.bottom(), name, theme.accent, anchor=(0.5, 1))
        if self.mute:
            words = "Only digital silence is coming in. Is the microphone muted?"
            badge(painter, area.center().x(), area.top() + 2, words, theme.threshold, anchor=(0.5, 0))
        if self.snapshot is not None and self.snapshot.in_word:
            # A state, in neither the colour nor the place of the recognised words.
            badge(painter, area.right() - 3, area.top() + 2, "● Hearing a word…", theme.muted, anchor=(1, 0))


class _Energy(_Scrolling):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Energy (dB)", bottom=22)
        self._energy, self._high, self._low = (self.add_curve(skipFiniteCheck=True) for _ in range(3))
        self.set_ranges(y=_LEVELS)
        self.axis("left").setTicks([[(level, f"{level}") for level in (-80, -50, -20)]])
        seconds = range(1, int(SHOWN))
        self.axis("bottom").setTicks([[(-second, f"−{second} s") for second in seconds]])

    def refresh(self) -> None:
        if (snapshot := self.snapshot) is None or not len(snapshot.recent.times):
            raise WordWarpError(
                "A word has to reach the high threshold, and lasts while it is over the low one."
            )
        theme, recent = colours(), snapshot.recent
        times = recent.times - snapshot.now
        self._energy.setData(times, recent.energy.clip(_LEVELS[0] + 1), pen=pen(theme.ink))
        # Few points, because a dashed line starts anew at each.
        picked = np.r_[0 : len(times) : 20, -1]
        self._high.setData(times[picked], recent.high[picked], pen=pen(theme.threshold))
        self._low.setData(times[picked], recent.low[picked], pen=pen(theme.threshold, 1, DASHED))

    def paint_marks(self, painter: QPainter) -> None:
        super().paint_marks(painter)
        orange = colours().threshold
        legend = [("high threshold", pen(orange)), ("low", pen(orange, 1, DASHED))]
        self.paint_legend(painter, legend, self.paint_title(painter).right() + 4)


class Scope(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.waveform, self.energy = _Waveform(session), _Energy(session)
        zoom = Zoom(self)
        self.waveform.allow_zoom(zoom)
        self.energy.allow_zoom(zoom)
        layout = column(self.waveform, rule(), self.energy, spacing=0)
        layout.setStretchFactor(self.waveform, 4)
        layout.setStretchFactor(self.energy, 5)
        self.setLayout(layout)

    def show_snapshot(self, snapshot: StreamSnapshot | None) -> None:
        for plot in (self.waveform, self.energy):
            plot.snapshot = snapshot
            plot.renew()

    def name_words(self, names: Mapping[Span, str]) -> None:
        self.waveform.names = names
        self.waveform.repaint_marks()
