"""The spectrogram of the visible span, at the resolution of the screen."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap

import dsp
from gui.figures import is_exporting
from gui.inspect.lanes.lane import ANALYSIS, Lane, word_times
from gui.plots import badge, pen, show_image
from gui.state import Change, Session
from gui.state.voices import VoiceRequests
from gui.theme import colours, tint
from workbench.cache import Cache
from workbench.errors import WordWarpError
from workbench.formats.audio import Audio
from workbench.project import Span, Take
from workbench.stages.voice import voice_span
from workbench.views.word import formant_points

WINDOWS = {"wide": 0.005, "narrow": 0.03}
_WIDEST = 60.0  # seconds
_WIDEST_FORMANTS = 6.0  # seconds
_PICTURES_KEPT = 6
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
    levels: NDArray[np.float32]
    loudest: float


class SpectrogramLane(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Spectrogram (kHz)", Change(0))
        self.look = Look()
        self._image = self.add_image()
        self._picture: _Picture | None = None
        self._pictures: Cache[_Picture] = Cache(_PICTURES_KEPT)
        self._backdrop: QPixmap | None = None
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

    def prepare(self, take: Take, span: Span) -> Callable[[], object]:
        analyser, look, columns = self.session.analyser, self.look, self.columns
        words = take.recording.words_between(*span) if self._shows_formants else ()

        def work() -> None:
            audio = analyser.audio(take.recording)
            if (span[1] - span[0]) * audio.rate <= _INSTANT:
                self._picture_of(audio, span, look, columns)
            for word in words if span[1] - span[0] <= _WIDEST_FORMANTS else ():
                analyser.voice(take.recording, voice_span(word.span))

        return work

    def draw(self, audio: Audio) -> None:
        look, span, columns, self._backdrop = self.look, self.timeline.span, self.columns, None
        self.set_ranges(y=(0, min(look.top, audio.rate / 2) / 1000))
        request = (audio, span, look.band, look.top, columns)
        if self.timeline.width > _WIDEST:
            self._asked = None
        elif request != self._asked:
            self._asked = request
            # Until a long compressed file has been read through, a read may have to decode its way there.
            if self.timeline.width * audio.rate <= _INSTANT and audio.summarised and audio.is_ready(span[1]):
                self.session.jobs.cancel("spectrogram")
                self._picture = self._picture_of(audio, span, look, columns)
            else:
                self.session.jobs.submit(
                    "spectrogram", lambda _: _picture(audio, span, look, columns), self._arrive, follows=True
                )
        picture = self._picture
        self._image.setVisible(picture is not None and picture.audio is audio and self._asked is not None)
        if picture is not None:
            loudest = max(picture.loudest, -90.0)
            levels = (loudest - look.dynamic_range, loudest)
            show_image(self._image, picture.levels, picture.span, (0, picture.top / 1000), levels)

    def paint_over(self, painter: QPainter) -> None:
        area = self.area
        if self.timeline.width > _WIDEST:
            advice = f"Zoom in to {_WIDEST:.0f} s or less to see the spectrogram."
            badge(painter, area.center().x(), area.center().y(), advice, colours().muted, anchor=(0.5, 0.5))
        if self._backdrop is None or is_exporting(self):
            self._paint_formants(painter)
        xs = self.pxs(self._boundaries)
        if xs and xs[-1] - xs[0] >= 3 * (len(xs) - 1):
            self.draw_uprights(painter, self._boundaries, pen(tint(colours().threshold, 0.85)))

    def paintEvent(self, event: QPaintEvent) -> None:
        """While a threshold is dragged, only the lines over the picture move, and the rest is kept."""
        document = self.session.document
        if (
            self.problem
            or not document.in_gesture
            or document.settled.recordings is not document.project.recordings
        ):
            self._backdrop = None
            super().paintEvent(event)
            return
        self._backdrop = self._backdrop or self._drawn_backdrop()
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._backdrop)
            self.drawForeground(painter, event.rect())

    def _drawn_backdrop(self) -> QPixmap:
        whole, ratio = self.viewport().rect(), self.devicePixelRatioF()
        backdrop = QPixmap(whole.size() * ratio)
        backdrop.setDevicePixelRatio(ratio)
        backdrop.fill(colours().paper)
        with QPainter(backdrop) as painter:
            self.scene().render(painter, QRectF(whole), QRectF(whole))
            painter.setClipRect(self.area)
            self._paint_formants(painter)
        return backdrop

    def _paint_formants(self, painter: QPainter) -> None:
        (start, end), times = self.timeline.span, self.formants[:, 0]
        if len(shown := self.formants[(start <= times) & (times <= end)]):
            dots = self.points(shown[:, 0], shown[:, 1] / 1000)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for stroke in (pen(tint(colours().paper, 0.7), 6), pen(colours().bad, 4)):
                stroke.setCapStyle(Qt.PenCapStyle.RoundCap)
                painter.setPen(stroke)
                painter.drawPoints(dots)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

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
        self.formants, self._backdrop = np.empty((0, 2)), None
        if recording and self._shows_formants and self.timeline.width <= _WIDEST_FORMANTS:
            spans = [word.span for word in self.visible_words() if word.duration]
            voices = self._voices.get(recording, [voice_span(span) for span in spans])
            points = (formant_points(voice, span) for voice, span in zip(voices, spans, strict=True) if voice)
            self.formants = np.vstack([self.formants, *points])
        if shown or len(self.formants):
            self.repaint_marks()

    def _picture_of(self, audio: Audio, span: Span, look: Look, columns: int) -> _Picture:
        audio.check_unchanged()
        key = audio, round(span[0], 6), round(span[1], 6), look.band, look.top, columns
        return self._pictures.get(key, lambda: _picture(audio, span, look, columns))

    def _arrive(self, picture: _Picture) -> None:
        self._picture = picture
        self.renew()


def _picture(audio: Audio, span: Span, look: Look, columns: int) -> _Picture:
    window = WINDOWS[look.band]
    start, end = max(span[0] - window, 0), min(span[1] + window, audio.duration)
    samples, rate = dsp.downsample(audio.read(start, end), audio.rate, at_most=round(2.2 * look.top))
    levels = dsp.spectrogram(samples, rate, window=window, columns=columns, emphasis=0.95)
    return _Picture(audio, (start, end), rate / 2, levels.astype(np.float32), float(levels.max()))
