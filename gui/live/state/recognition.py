"""Turns what is heard into answers, with references that follow the project."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from time import perf_counter

from PySide6.QtCore import QObject, Signal

from gui.audio.pcm import Samples
from gui.live.state.audio_input import AudioInput
from gui.state import Change, Session
from gui.state.job_queue import JobQueue
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Recording
from workbench.recognition.live.buffer import Utterance
from workbench.recognition.live.recogniser import Answer, LiveRecogniser, Transcriber, recogniser_key
from workbench.recognition.live.take_files import Attempts

_CHANNEL = "live references"
_HISTORY = 30
_LONGEST_PAUSE = 1.0  # seconds, between the words of one string
_USUAL_RATE = 48000
_MOMENT = 0.15  # seconds


class Mode(Enum):
    WORDS = auto()
    EARLY = auto()
    """Connected words, while the speaker goes on."""
    STRINGS = auto()
    """Connected words, after each pause."""


@dataclass(eq=False)
class Heard:
    """A line of the history."""

    answer: Answer
    filings: Attempts = field(default_factory=Attempts)
    unnamed: Recording | None = None
    """The copy that was added to the project for Compare."""

    @property
    def filed_as(self) -> str:
        return self.filings.kept.words[0].label if self.filings.kept else ""

    @property
    def text(self) -> str:
        return self.filed_as or self.answer.label or "?"


class RecognitionState(QObject):
    """While the references are being prepared, words wait their turn: none is dropped."""

    changed = Signal()
    failed = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.audio_input = AudioInput(session, "live endpoints", self)
        self.history: list[Heard] = []
        self.shown: Heard | None = None
        self.recogniser: LiveRecogniser | None = None
        self.problem = ""
        """Why there is no recogniser."""
        self.preparing = False
        self.mode = Mode.WORDS
        self._session, self._document = session, session.document
        self._queue = JobQueue(session.jobs, "live answers", self.failed.emit)
        self._active = False
        self._asked: tuple[object, object] | None = None
        self._rate = _USUAL_RATE
        self._stream_mode = self.mode
        self._transcriber: Transcriber | None = None
        self.audio_input.may_wait = lambda: self.about_to_answer
        self.audio_input.began.connect(self._begin)
        self.audio_input.sound.connect(self._hear)
        self.audio_input.finished.connect(self._finish)
        self.audio_input.spoken.connect(self._recognise)
        session.settling.connect(self._follow_filings)
        session.changed.connect(self._follow)

    @property
    def about_to_answer(self) -> bool:
        """Whether a word has only just ended, and is being recognised."""
        fresh = self.audio_input.running and perf_counter() - self.audio_input.decided_at < _MOMENT
        return fresh and self._stream_mode is not Mode.EARLY and not self._queue.idle

    def set_active(self, active: bool) -> None:
        """Only while active are the references kept up to date."""
        self._active = active
        self._prepare()
        self.changed.emit()

    def set_mode(self, mode: Mode) -> None:
        """It holds from the next stream on."""
        self.mode = mode
        self._prepare()
        self.changed.emit()

    def show(self, heard: Heard) -> None:
        self.shown = heard
        self.changed.emit()

    def step(self, by: int) -> None:
        """Show a later or an earlier word of the history."""
        if self.shown is not None and self.shown in self.history:
            place = self.history.index(self.shown) + by
            self.show(self.history[min(max(place, 0), len(self.history) - 1)])

    def string(self) -> list[Heard]:
        """The shown word among those that were decoded in one breath with it."""
        strings: list[list[Heard]] = []
        for heard in self.history:
            last = strings[-1][-1].answer if strings else None
            pause = heard.answer.utterance.span[0] - last.utterance.span[1] if last else 0.0
            if last and last.decoded and heard.answer.decoded and pause < _LONGEST_PAUSE:
                strings[-1].append(heard)
            else:
                strings.append([heard])
        return next((string for string in strings if self.shown in string), [])

    def _begin(self, rate: int, start: float) -> None:
        self._rate, self._stream_mode = rate, self.mode
        self._transcriber = Transcriber(rate, start) if self.mode is Mode.EARLY else None
        if self.problem:
            self._asked = None
        self._prepare()

    def _hear(self, samples: Samples) -> None:
        if (transcriber := self._transcriber) is not None:
            transcriber.push(samples)
            if self._queue.idle:
                self._put(lambda: transcriber.advance(self.recogniser))

    def _finish(self) -> None:
        transcriber, self._transcriber = self._transcriber, None
        if transcriber is not None:
            self._put(lambda: transcriber.advance(self.recogniser, final=True))

    def _recognise(self, utterance: Utterance) -> None:
        mode = self._stream_mode

        def work() -> list[Answer]:
            if (recogniser := self.recogniser) is None:
                return [Answer(utterance)]
            if mode is Mode.STRINGS:
                return recogniser.decode(utterance) or [recogniser.answer(utterance)]
            return [recogniser.answer(utterance)] if mode is Mode.WORDS else []

        self._put(work)

    def _put(self, work: Callable[[], list[Answer]]) -> None:
        document = self._document

        def add(answers: list[Answer]) -> None:
            if answers and document is self._document:
                self.history = [*self.history, *map(Heard, answers)][-_HISTORY:]
                self.show(self.history[-1])

        self._queue.put(work, add)

    def _follow(self, changes: Change) -> None:
        if self._session.document is not self._document:
            self._document, self.history, self.shown = self._session.document, [], None
        if changes & (Change.WORDS | Change.RECIPE):
            self._prepare()
            if self._active:
                self.changed.emit()

    def _follow_filings(self, changes: Change) -> None:
        try:
            for heard in self.history if changes & Change.WORDS else ():
                heard.filings.follow(self._session.project)
        except WordWarpError as error:
            self.failed.emit(f"A replaced take could not be moved: {error}.")

    def _prepare(self) -> None:
        if not self._active:
            return
        session, rate, connected = self._session, self._rate, self.mode is not Mode.WORDS
        project, analyser = session.project, session.analyser
        asked = (analyser, min(rate, project.recipe.features.rate), connected), recogniser_key(project)
        if asked == self._asked:
            return
        ready = self.recogniser if self._asked and asked[0] == self._asked[0] and not self.preparing else None
        if ready is not None and ready.serves(project):
            return

        def work(progress: Progress) -> LiveRecogniser:
            recogniser = LiveRecogniser(project, analyser)
            recogniser.prepare(rate, connected=connected, progress=progress)
            return recogniser

        def fail(error: WordWarpError) -> None:
            self._use(None, str(error))

        self._asked, self.preparing = asked, True
        self._queue.hold(True)
        session.jobs.submit(
            _CHANNEL,
            work,
            self._use,
            title="Preparing the references",
            failed=fail,
            on_cancel=lambda: self._use(None, "Preparing the references was cancelled."),
            urgent=True,
        )
        self.changed.emit()

    def _use(self, recogniser: LiveRecogniser | None, problem: str = "") -> None:
        self.recogniser, self.problem, self.preparing = recogniser, problem, False
        if recogniser is not None and (heard := self.shown) is not None and not heard.filed_as:
            self._reconsider(heard, recogniser)
        self._queue.hold(False)
        self.changed.emit()

    def _reconsider(self, heard: Heard, recogniser: LiveRecogniser) -> None:
        """The word on show follows the recipe, so that a threshold can be set by it."""

        def take(answer: Answer) -> None:
            heard.answer = answer
            self.changed.emit()

        old = heard.answer
        self._queue.put(lambda: recogniser.answer(old.utterance, old.decoded), take)
