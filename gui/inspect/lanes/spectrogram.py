"""The spectrogram of the visible span, at the resolution of the screen."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap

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
from workbench.views.spectrogram import Picture, Request
from workbench.views.word import formant_points

_CHANNEL = "spectrogram"
_PAN_MARGIN = 0.4  # of the view, on each side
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


class SpectrogramLane(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Spectrogram (kHz)", Change(0))
        self.look = Look()
        self._image = self.add_image()
        self._picture: Picture | None = None
        self._pictures: Cache[Picture] = Cache(_PICTURES_KEPT)
        self._backdrop: QPixmap | None = None
        self._asked: Request | None = None
        self._drawn: object = None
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
                self._kept_picture(Request(audio, span, look.band, look.top, columns))
            for word in words if span[1] - span[0] <= _WIDEST_FORMANTS else ():
                analyser.voice(take.recording, voice_span(word.span))

        return work

    def draw(self, audio: Audio) -> None:
        look, span, columns, self._backdrop = self.look, self.timeline.span, self.columns, None
        self.set_ranges(y=(0, min(look.top, audio.rate / 2) / 1000))
        request = Request(audio, span, look.band, look.top, columns)
        if self.timeline.width > _WIDEST:
            self._asked = None
        elif request != self._asked:
            self._ask(request)
        picture = self._picture
        self._image.setVisible(
            picture is not None and picture.request.audio is audio and self._asked is not None
        )
        if picture is not None and (drawn := (picture, look.dynamic_range, colours())) != self._drawn:
            self._drawn, loudest = drawn, max(picture.loudest, -90.0)
            levels = (loudest - look.dynamic_range, loudest)
            show_image(self._image, picture.levels, picture.span, (0, picture.top / 1000), levels)

    def _ask(self, request: Request) -> None:
        """During a pan, a picture that reaches past the view is made ahead, and then only moved."""
        self._asked, audio, jobs = request, request.audio, self.session.jobs
        shown = self._picture.request if self._picture else None
        if shown is not None and shown.covers(request):
            audio.check_unchanged()
            if not shown.covers(request.widened(_PAN_MARGIN / 2)) and not jobs.busy(_CHANNEL):
                jobs.submit(_CHANNEL, lambda _: Picture.of(request.widened(_PAN_MARGIN)), self._arrive)
            return
        panning = shown is not None and shown.is_near(request)
        # Until a long compressed file has been read through, a read may have to decode its way there.
        if request.width * audio.rate <= _INSTANT and audio.summarised and audio.is_ready(request.span[1]):
            jobs.cancel(_CHANNEL)
            self._picture = (
                Picture.of(request.widened(_PAN_MARGIN)) if panning else self._kept_picture(request)
            )
        else:
            wanted = request.widened(_PAN_MARGIN * panning)
            jobs.submit(_CHANNEL, lambda _: Picture.of(wanted), self._arrive, follows=True)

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

    def _kept_picture(self, request: Request) -> Picture:
        request.audio.check_unchanged()
        key = request._replace(span=(round(request.span[0], 6), round(request.span[1], 6)))
        return self._pictures.get(key, lambda: Picture.of(request))

    def _arrive(self, picture: Picture) -> None:
        """The view may have come back meanwhile to the picture that is shown. That one then stays."""
        asked, shown = self._asked, self._picture
        if asked is None or shown is None or picture.request.covers(asked) or not shown.request.covers(asked):
            self._picture = picture
            self.renew()
