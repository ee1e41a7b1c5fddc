"""The frame under the cursor: its spectra and formants, its cepstrum and pitch, and the filter bank."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPen

from gui.plots import Plot, Zoom, badge, line, pen, polygon
from gui.plots.marks import DASHED, DOTTED
from gui.state import Change, Session
from gui.state.voices import VoiceRequests
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.project import Take, Word
from workbench.stages.features import Features
from workbench.stages.voice import VoiceReading, voice_span
from workbench.views.frame import FrameView, frame_view

_FOLLOWED = Change.CURSOR | Change.TAKE | Change.RECIPE | Change.AUDIO
_DEPTH = 75  # dB


def frame_under_cursor(session: Session) -> FrameView:
    """The word's own frame, or outside the word one cut from the recording in the same way."""
    take, recording, time = session.take, session.recording, session.timeline.focus
    if recording is None or session.audio is None:
        raise WordWarpError("Open a recording to see its frames.")
    if take is None or not take.word.start <= time <= take.word.end or take.word.duration > 10:
        around = round(time, 2)
        take = Take(recording, Word(max(around - 0.05, 0), min(around + 0.05, session.timeline.duration)))
    session.require_decoded(take.word.end)
    features = session.analyser.features(take, session.recipe.features)
    return _view(features, int(features.frames.grid.index_at(take.word.clip_time(time))))


@lru_cache(maxsize=2)
def _view(features: Features, index: int) -> FrameView:
    return frame_view(features, float(features.edges[index : index + 2].mean()))


class _FramePlot(Plot):
    def __init__(self, session: Session, name: str, unit: str) -> None:
        super().__init__(session, name, _FOLLOWED, left=38, bottom=20)
        self.x_unit = unit
        self.allow_zoom(Zoom(self))
        self.paint_only_when_asked()
        self.view: FrameView | None = None
        self._drawn: object = None

    def refresh(self) -> None:
        self.view = frame_under_cursor(self.session)
        if (self.view, colours()) != self._drawn:
            self._drawn = (self.view, colours())
            self.draw(self.view)

    def draw(self, view: FrameView) -> None:
        raise NotImplementedError


class _VoicePlot(_FramePlot):
    """It also has the tracks' values at the cursor, which one frame by itself cannot give reliably."""

    def __init__(self, session: Session, name: str, unit: str) -> None:
        super().__init__(session, name, unit)
        self.reading: VoiceReading | None = None
        self._voices = VoiceRequests(session, f"voice for {name}", self.renew)

    def refresh(self) -> None:
        super().refresh()
        recording, time = self.session.recording, self.session.timeline.focus
        assert recording is not None
        word = recording.word_at(time)
        (voice,) = self._voices.get(recording, [voice_span(word.span if word else (0, math.inf), time)])
        self.reading = voice.at(time) if voice else None


class SpectrumPlot(_VoicePlot):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Spectrum (dB)", "kHz")
        self._curves = [self.add_curve(antialias=True) for _ in range(3)]

    def draw(self, view: FrameView) -> None:
        for curve, levels, (_, stroke) in zip(
            self._curves, (view.fft, view.smoothed, view.lpc), _legend(), strict=True
        ):
            curve.setData(view.frequencies / 1000, levels, pen=stroke)
        top = 10 * np.ceil(view.fft.max() / 10) + 30  # in steps, so that the axis does not shiver
        self.set_ranges((0, view.frequencies[-1] / 1000), (top - _DEPTH - 25, top))

    def paint_marks(self, painter: QPainter) -> None:
        assert self.view is not None
        theme, view = colours(), self.view
        self.paint_legend(painter, _legend(), self.paint_title(painter).right())
        free_from, height = self.area.left(), painter.fontMetrics().height()
        formants = (self.reading.f1, self.reading.f2, self.reading.f3) if self.reading else ()
        for number, formant in enumerate(formants, 1):
            if formant is None or formant > view.frequencies[-1]:
                break
            x, y = self.px(formant / 1000), self.py(float(np.interp(formant, view.frequencies, view.lpc)))
            line(painter, (round(x), y), (round(x), self.area.bottom()), pen(theme.series[0], 1, DOTTED))
            words = f"F{number} {formant:.0f}"
            left = max(x - painter.fontMetrics().horizontalAdvance(words) / 2 - 6, free_from)
            free_from = badge(painter, left, self.area.bottom() - height - 3, words, theme.series[0]).right()


class CepstrumPlot(_VoicePlot):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Cepstrum", "ms")
        self._curve = self.add_curve(antialias=True)

    @property
    def pitch(self) -> float | None:
        return self.reading.f0 if self.reading else None

    def draw(self, view: FrameView) -> None:
        self._curve.setData(1000 * view.quefrencies, view.cepstrum, pen=pen(colours().ink))
        top = max(4 * view.voicing_threshold, 1.6 * view.peak_height)
        self.set_ranges((0, 1000 * view.quefrencies[-1]), (-0.4 * top, top))

    def paint_marks(self, painter: QPainter) -> None:
        assert self.view is not None
        theme, view, area = colours(), self.view, self.area
        y = round(self.py(view.voicing_threshold))
        line(painter, (area.left(), y), (area.right(), y), pen(theme.muted, 1, DASHED))
        # Noise has cepstral peaks too; one counts where the pitch track agrees.
        if self.pitch and view.pitch and abs(view.pitch / self.pitch - 1) < 0.1:
            x, y = round(self.px(1000 * view.peak_quefrency)), round(self.py(view.peak_height))
            polygon(painter, [(x - 4, y - 9), (x + 4, y - 9), (x, y - 2)], theme.series[1], theme.series[1])
        verdict = f"pitch {self.pitch:.0f} Hz" if self.pitch else "no pitch" if self.reading else "…"
        badge(
            painter,
            area.right(),
            area.top() + 2,
            verdict,
            theme.series[1] if self.pitch else theme.muted,
            anchor=(1, 0),
        )


class FilterBankPlot(_FramePlot):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Filter bank (dB)", "kHz")
        self._shapes = self.add_curve(connect="finite", antialias=True)
        self._outputs = self.add_curve(antialias=True)

    def draw(self, view: FrameView) -> None:
        theme, kilohertz = colours(), view.frequencies / 1000
        top = 10 * np.ceil(view.bank_outputs.max() / 10) + 20
        bottom = top - _DEPTH - 10
        # All the filters as one curve, broken where each is zero.
        near = (
            view.bank_shapes + np.roll(view.bank_shapes, 1, axis=1) + np.roll(view.bank_shapes, -1, axis=1)
            > 0
        )
        shapes = np.where(near, bottom + 18 * view.bank_shapes, np.nan)
        shapes[:, -1] = np.nan
        self._shapes.setData(
            np.tile(kilohertz, len(shapes)), shapes.ravel(), pen=pen(tint(theme.muted, 0.6)), connect="finite"
        )
        self._outputs.setData(view.bank_centres / 1000, view.bank_outputs, pen=pen(theme.series[2]))
        self.set_ranges((0, kilohertz[-1]), (bottom, top))

    def paint_marks(self, painter: QPainter) -> None:
        assert self.view is not None
        for centre, level in zip(
            self.view.bank_centres.tolist(), self.view.bank_outputs.tolist(), strict=True
        ):
            painter.fillRect(
                QRectF(self.px(centre / 1000) - 2, self.py(level) - 2, 4, 4), colours().series[2]
            )


def _legend() -> list[tuple[str, QPen]]:
    theme = colours()
    return [
        ("FFT", pen(tint(theme.muted, 0.75))),
        ("cepstral", pen(theme.series[1], 1, DASHED)),
        ("LPC", pen(theme.series[0], 2)),
    ]
