"""Keeps a decoding in step with the recording, the selection and the recipe."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from gui.state import Change, Session
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.recipe.connected import DECODERS
from workbench.recognition.connected.finder import (
    Effort,
    Found,
    Request,
    StringFinder,
    parse_transcript,
    string_references,
)
from workbench.views.stack import StackView, stack_views

TASKS = {"decode": "Decode", "align": "Align a transcript", "spot": "Spot a word"}

_DECODING, _COUNTING = "connected words", "decoders"
_UNASKED_SECONDS = 120.0
_MOST_FRAMED = 20.0  # seconds; in more, the paths are too small to read
_FOLLOWS = Change.DOCUMENT | Change.WORDS | Change.RECIPE | Change.AUDIO | Change.CURSOR


class StringState(QObject):
    """It works only while `view` is visible, and on a long stretch only once told to `run`."""

    changed = Signal(object)

    def __init__(self, session: Session, view: QWidget) -> None:
        super().__init__(view)
        self.task = "decode"
        self.spotted = ""
        self.found: Found | None = None
        self.stacks: tuple[StackView, ...] = ()
        self.why_none = ""
        self.efforts: list[Effort] = []
        self.counting = False
        self._session, self._view = session, view
        self.transcripts: dict[int, str] = {}
        """As typed, by recording id."""
        self._finder = StringFinder(session.analyser)
        self._seen: object = None
        self._allowed: object = None
        self._asked: object = None
        self._framed: object = None
        session.watch(view, _FOLLOWS, self._follow)

    @property
    def transcript(self) -> str:
        """Each recording has its own."""
        recording = self._session.recording
        return self.transcripts.get(recording.id, "") if recording else ""

    def set_transcript(self, text: str) -> None:
        if (recording := self._session.recording) is not None:
            self.transcripts[recording.id] = text
        self.run()

    def set_task(self, task: str) -> None:
        self.task = task
        self._update(asked=False)
        self.changed.emit(Change.RANKING)

    def set_spotted(self, label: str) -> None:
        self.spotted = label
        self.run()

    def set_counting(self, counting: bool) -> None:
        self.counting, self.efforts = counting, []
        self._count()

    def run(self) -> None:
        self._update(asked=True)

    def _follow(self) -> None:
        session = self._session
        seen = (session.project, session.analyser, session.recording, session.timeline.selection)
        if seen != self._seen and not session.document.in_gesture:
            self._seen = seen
            self._update(asked=False)

    def _update(self, *, asked: bool) -> None:
        session = self._session
        if self._finder.analyser is not session.analyser:
            self._finder = StringFinder(session.analyser)
        try:
            request = self._request()
        except WordWarpError as error:
            self._asked = None
            self._show_none(str(error))
            return
        if (self._finder, request.key) == self._asked and not asked:
            return
        self._asked = (self._finder, request.key)
        stretch = (request.recording.id, request.span)
        if asked:
            self._allowed = stretch
        if stretch != self._allowed and request.span[1] - request.span[0] > _UNASKED_SECONDS:
            self._show_none("This is a long stretch. Select a part of it, or press Run.")
            return
        self._show_none("Searching…")
        finder = self._finder

        def search(progress: Progress) -> tuple[Found, tuple[StackView, ...]]:
            found = finder.find(request, progress)
            return found, stack_views(found)

        session.jobs.submit(
            _DECODING,
            search,
            lambda result: self._show(*result),
            title=f"Searching {request.recording.path.name}",
            failed=lambda error: self._show_none(str(error)),
            on_cancel=lambda: self._show_none("Cancelled. Press Run to start again."),
        )

    def _request(self) -> Request:
        session = self._session
        recording, audio = session.recording, session.audio
        if recording is None or audio is None:
            raise WordWarpError("Open a recording of several words to decode it.")
        span, spot = session.timeline.selection or (0.0, audio.duration), ""
        if self.task == "spot":
            if self.spotted not in {take.label for take in session.project.takes() if take.label}:
                raise WordWarpError("Choose the word to spot, from those that are named.")
            spot = self.spotted
        references = string_references(session.project, recording, span, spot=spot)
        if not references:
            raise WordWarpError(
                "Name some words outside this stretch, or add a folder of takes, as references. "
                "If you know what the recordings say, press Learn."
            )
        transcript = None
        if self.task == "align":
            transcript = parse_transcript(self.transcript, [take.label for take in references])
            if not transcript:
                raise WordWarpError("Type the words that are spoken, and press Enter.")
        return Request(recording, span, tuple(references), session.recipe, transcript, spot)

    def _show_none(self, why: str) -> None:
        for channel in (_DECODING, _COUNTING):
            self._session.jobs.cancel(channel)
        self.found, self.stacks, self.why_none, self.efforts = None, (), why, []
        self.changed.emit(Change.RANKING)

    def _show(self, found: Found, stacks: tuple[StackView, ...]) -> None:
        self.found, self.stacks, self.why_none = found, stacks, ""
        self._frame(found)
        self._count()

    def _frame(self, found: Found) -> None:
        """Bring a new string into sight. After that, the zoom is the user's."""
        timeline, stretch = self._session.timeline, (found.request.recording.id, found.request.span)
        if stretch != self._framed and found.words and self._view.isVisible():
            self._framed, start, end = stretch, found.words[0].start, found.words[-1].end
            if end - start <= _MOST_FRAMED and not timeline.span[0] <= start <= end <= timeline.span[1]:
                timeline.frame((start, end))

    def _count(self, effort: Effort | None = None) -> None:
        """One decoder after another, so that the table fills as they finish."""
        self.efforts += [effort] if effort else []
        waiting = list(DECODERS)[len(self.efforts) :]
        if self.counting and self.found is not None and waiting:
            work = partial(self._finder.effort, self.found.request, waiting[0])
            stop = partial(self.set_counting, False)
            title = f"Counting: {DECODERS[waiting[0]]}"
            self._session.jobs.submit(_COUNTING, work, self._count, title=title, on_cancel=stop)
        else:
            self._session.jobs.cancel(_COUNTING)
        self.changed.emit(Change.RANKING)
