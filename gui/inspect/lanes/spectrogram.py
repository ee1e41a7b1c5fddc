"""The spectrogram of the visible span, at the resolution of the screen."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPolygonF

import dsp
from gui.inspect.lanes.lane import ANALYSIS, Lane, word_times
from gui.plots import badge, pen, show_image
from gui.state import Change, Session
from gui.state.voices import VoiceRequests
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio
from workbench.project import Span
from workbench.stages.voice import voice_span
from workbench.views.word import formant_points

WINDOWS = {"wide": 0.005, "narrow": 0.03}
_WIDEST = 60.0  # seconds
_WIDEST_FORMANTS = 6.0  # seconds
_INSTANT = 200_000  # samples


@dataclass(frozen=True)
class Look:
    band: str = "wide"
    dynamic_range: float = 55.0
    top: float = 5000.0
    """The highest frequency shown, in Hz."""


@dataclass(frozen=True)
class _Picture:
    audio: Audio
    span: Span
    top: float
    levels: NDArray[np.floating]


class SpectrogramLane(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Spectrogram (kHz)", Change(0))
        self.look = Look()
        self._image = self.add_image()
        self._picture: _Picture | None = None
        self._asked: object = None
        self._boundaries: list[float] = []
        self._shows_segments = True
        session.watch(self, ANALYSIS, self._follow_segments)
        self.formants = np.empty((0, 2))
        """The dots that are drawn, as (seconds, Hz)."""
        self._shows_formants = False
        self._voices = VoiceRequests(session, "formant tracks", self._follow_formants)
        session.watch(self, Change.SPAN | Change.WORDS | Change.AUDIO, self._follow_formants)

    def set_formants_shown(self, shown: bool) -> None:
        self._shows_formants = shown
        self._follow_formants()

    def set_segments_shown(self, shown: bool) -> None:
        self._shows_segments = shown
        self._follow_segments()

    def draw(self, audio: Audio) -> None:
        look, span, columns = self.look, self.timeline.span, self.columns
        self.set_ranges(y=(0, min(look.top, audio.rate / 2) / 1000))
        request = (audio, span, look.band, look.top, columns)
        if self.timeline.width > _WIDEST:
            self._asked = None
        elif request != self._asked:
            self._asked = request
            # Until a long compressed file has been read through, a read may have to decode its way there.
            if self.timeline.width * audio.rate <= _INSTANT and audio.summarised and audio.is_ready(span[1]):
                self.session.jobs.cancel("spectrogram")
                self._picture = _picture(audio, span, look, columns)
            else:
                self.session.jobs.submit(
                    "spectrogram", lambda _: _picture(audio, span, look, columns), self._arrive, follows=True
                )
        picture = self._picture
        self._image.setVisible(picture is not None and picture.audio is audio and self._asked is not None)
        if picture is not None:
            loudest = max(float(picture.levels.max()), -90.0)
            levels = (loudest - look.dynamic_range, loudest)
            show_image(self._image, picture.levels, picture.span, (0, picture.top / 1000), levels)

    def paint_over(self, painter: QPainter) -> None:
        area = self.area
        if self.timeline.width > _WIDEST:
            advice = f"Zoom in to {_WIDEST:.0f} s or less to see the spectrogram."
            badge(painter, area.center().x(), area.center().y(), advice, colours().muted, anchor=(0.5, 0.5))
        if len(self.formants):
            dots = QPolygonF(
                [
                    QPointF(x, self.py(hz / 1000))
                    for x, hz in zip(self.pxs(self.formants[:, 0]), self.formants[:, 1].tolist(), strict=True)
                ]
            )
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for stroke in (pen(tint(colours().paper, 0.7), 6), pen(colours().bad, 4)):
                stroke.setCapStyle(Qt.PenCapStyle.RoundCap)
                painter.setPen(stroke)
                painter.drawPoints(dots)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        xs = self.pxs(self._boundaries)
        if xs and xs[-1] - xs[0] >= 3 * (len(xs) - 1):
            self.draw_uprights(painter, self._boundaries, pen(tint(colours().threshold, 0.85)))

    def _follow_segments(self) -> None:
        boundaries: list[float] = []
        if self._shows_segments:
            with suppress(WordWarpError):
                take, _, segments = self.session.analysis()
                boundaries = word_times(take.word, segments.times).tolist() if segments.compression else []
        if boundaries != self._boundaries:
            self._boundaries = boundaries
            self.repaint_marks()

    def _follow_formants(self) -> None:
        recording, shown = self.session.recording, len(self.formants)
        self.formants = np.empty((0, 2))
        if recording and self._shows_formants and self.timeline.width <= _WIDEST_FORMANTS:
            spans = [word.span for word in self.visible_words() if word.duration]
            voices = self._voices.get(recording, [voice_span(span) for span in spans])
            points = (formant_points(voice, span) for voice, span in zip(voices, spans, strict=True) if voice)
            self.formants = np.vstack([self.formants, *points])
        if shown or len(self.formants):
            self.repaint_marks()

    def _arrive(self, picture: _Picture) -> None:
        self._picture = picture
        self.renew()


def _picture(audio: Audio, span: Span, look: Look, columns: int) -> _Picture:
    window = WINDOWS[look.band]
    start, end = max(span[0] - window, 0), min(span[1] + window, audio.duration)
    samples, rate = dsp.downsample(audio.read(start, end), audio.rate, at_most=round(2.2 * look.top))
    return _Picture(
        audio,
        (start, end),
        rate / 2,
        dsp.spectrogram(samples, rate, window=window, columns=columns, emphasis=0.95),
    )
