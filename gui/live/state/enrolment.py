"""An enrolment in progress: each utterance becomes the prompted take."""

from PySide6.QtCore import QObject, Signal

from gui.context import Context
from gui.live.state.audio_input import AudioInput
from gui.state import Change
from workbench.annotation.review import FAR_FROM_TAKES
from workbench.errors import FileError
from workbench.recognition.live.buffer import Utterance
from workbench.recognition.live.enrolment import Enrolment, Slot


class EnrolmentState(QObject):
    changed = Signal()
    failed = Signal(str)

    def __init__(self, context: Context, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._reviewing = context.session, context.reviewing
        self._document = self._session.document
        self.enrolment: Enrolment | None = None
        self._begun = False
        self.audio_input = AudioInput(self._session, "enrolment endpoints", self)
        self.audio_input.spoken.connect(self._record)
        # Before any view reads a take that undo has brought back.
        self._session.settling.connect(self._follow_project)
        self._session.changed.connect(self._follow)

    def begin(self, enrolment: Enrolment) -> None:
        """Its takes go into the project that is open now."""
        self.enrolment, self._document, self._begun = enrolment, self._session.document, True
        self.changed.emit()

    def choose(self, slot: Slot | None) -> None:
        """Record this slot next; with None, go on in order."""
        if self.enrolment is not None:
            self.enrolment.chosen = slot
            self._settle()

    def warning(self, slot: Slot) -> str:
        """A key of `quality.ADVICE`, or ""."""
        if self.enrolment is None or (take := self.enrolment.takes.get(slot)) is None:
            return ""
        doubts = self._reviewing.doubts.get(take.recording.words[0].id, ())
        unlike = any(doubt.reason == FAR_FROM_TAKES for doubt in doubts)
        return self.enrolment.warning(slot) or ("unlike" if unlike else "")

    def _record(self, utterance: Utterance) -> None:
        if self.enrolment is None or (slot := self.enrolment.prompt) is None:
            return
        try:
            project = self.enrolment.record(utterance, self._session.project)
        except FileError as error:
            self.audio_input.stop()
            self.failed.emit(f"“{slot.word}” could not be saved: {error}.")
            return
        if self.enrolment.passed_over:
            self.changed.emit()
            return
        self._document.apply(f"Enrol “{slot.word}”".replace("&", "&&"), project)
        if self._session.recording is None:
            self._session.select(project.recordings[0].id)

    def _follow_project(self, changes: Change) -> None:
        session = self._session
        if self.enrolment is None or not changes & Change.WORDS:
            return
        if session.document is not self._document:
            self.enrolment = None
        else:
            try:
                self.enrolment.follow(session.project)
            except FileError as error:
                self.failed.emit(f"A replaced take could not be moved: {error}.")

    def _follow(self, changes: Change) -> None:
        if self._begun and changes & (Change.WORDS | Change.DOUBTS):
            self._begun = self.enrolment is not None
            self._settle()

    def _settle(self) -> None:
        if self.enrolment is None or self.enrolment.prompt is None:
            self.audio_input.stop()
        self.changed.emit()
