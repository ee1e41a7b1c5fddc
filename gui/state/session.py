"""The document, the place in it that the user is at, and the one signal that views follow."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from gui.state.changes import Change, Watchers
from gui.state.jobs import Jobs
from gui.state.timeline import Timeline
from workbench.errors import FileError, WordWarpError
from workbench.formats.audio import Audio, AudioChanged
from workbench.project import Document, Project, Recording, Take, Word
from workbench.project.demo import DEMO_TITLE
from workbench.project.tier_edits import shown_tiers
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser
from workbench.stages.features import Features
from workbench.stages.segments import Segments

STILL_DECODING = "The recording is still being decoded."
_COMPILING = "This method is being compiled for your computer. That takes some seconds, and only once."
_EVERYTHING = ~Change(0)

Place = tuple[int, int | None]
"""The ids of a recording and, if it matters, of a word in it."""


class Session(QObject):
    """Views read from it and call its methods; they never write to it while they refresh."""

    settling = Signal(object)
    """Sent before `changed`, to the few that derive more state from a change."""
    changed = Signal(object)
    """The `Change` flags of all that one action did."""
    said = Signal(str)
    """A passing remark for the status bar."""
    hinted = Signal(str)
    """What the mouse can do where it is; empty when it leaves."""
    unreadable = Signal(object)
    """A recording turned out not to be readable; its error is in `faults`."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.analyser = Analyser()
        self.jobs = Jobs(self)
        self.timeline = Timeline(self.announce)
        self.faults: dict[int, FileError] = {}
        """By recording id."""
        self.title = ""
        self.word_in_sight = True
        self.compiling = False
        self.document = Document(Project())
        self._seen = self.document.project
        self._recording_id: int | None = None
        self._word_id: int | None = None
        self._analysed: tuple[Project, object, Segments] | None = None
        self._opened: tuple[Recording, Analyser, Audio] | None = None
        self._pending = Change(0)
        self._depth = 0
        self._watchers = Watchers()

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def recipe(self) -> Recipe:
        return self.project.recipe

    @property
    def recording(self) -> Recording | None:
        return self.project.recording(self._recording_id)

    @property
    def take(self) -> Take | None:
        """The current word, once its place in the recording is known."""
        recording = self.recording
        word = recording and recording.word(self._word_id)
        return Take(recording, word) if recording and word and word.duration else None

    @property
    def tier_number(self) -> int | None:
        """Of the chosen tier, if the current recording shows one there; None for the words."""
        recording, number = self.recording, self.timeline.tier
        return number if recording and number in shown_tiers(recording) else None

    @property
    def word_id(self) -> int | None:
        return self._word_id

    @property
    def audio(self) -> Audio | None:
        recording = self.recording
        if recording is None or recording.id in self.faults:
            return None
        try:
            # Every view and command asks for it, many times a frame.
            if (
                self._opened is None
                or self._opened[0] is not recording
                or self._opened[1] is not self.analyser
            ):
                self._opened = recording, self.analyser, self.analyser.audio(recording)
            return self._opened[2]
        except FileError as error:
            self.report_fault(recording, error)
            return None

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        if self.document.path is not None:
            return self.document.path.parent
        return self.recording.path.parent if self.recording and self.title != DEMO_TITLE else Path.home()

    def why_no_audio(self) -> str:
        """Why a command that needs the current recording is unavailable, or ""."""
        return "" if self.audio else "Open a recording first."

    def explain_wait(self, text: str) -> str:
        """A text that ends in an ellipsis tells of a wait. If a kernel is compiling, that is added to it."""
        return f"{text}\n{_COMPILING}" if self.compiling and text.endswith("…") else text

    def why_no_word(self) -> str:
        return "" if self.take else "Choose a word first."

    def analysis(self) -> tuple[Take, Features, Segments]:
        """The current word's features and segments, or a `WordWarpError` that an empty panel can show."""
        take = self.take
        if take is None:
            raise WordWarpError("Choose a word to see it here.")
        if take.recording.id in self.faults:
            raise self.faults[take.recording.id]
        self.require_decoded(take.word.end)
        asked = take.word.id, self.analyser
        if self._analysed is None or self._analysed[0] is not self.project or self._analysed[1] != asked:
            self._analysed = self.project, asked, self.analyser.segments(take, self.recipe)
        return take, self._analysed[2].features, self._analysed[2]

    def require_decoded(self, time: float) -> None:
        """Raise `WordWarpError` where reading the current recording would freeze the window."""
        if (audio := self.audio) is not None and not audio.is_ready(time):
            raise WordWarpError(STILL_DECODING)

    def load(self, document: Document, title: str, first: Place | None = None) -> None:
        """Show another document, at `first`, or else where its checking was left off."""
        takes = list(document.project.takes())
        if first is None and any(take.word.checked for take in takes):
            first = next(((recording.id, word.id) for recording, word in takes if not word.checked), None)
        with self._together():
            self.analyser = Analyser()
            self.faults.clear()
            self.title, self.document, self._seen = title, document, document.project
            document.subscribe(self._follow_document)
            self._recording_id = self._word_id = None
            self.timeline.reset(0.0)
            if first is not None:
                self.select(*first)
            elif document.project.recordings:
                self.select(document.project.recordings[0].id)
            self.announce(_EVERYTHING)

    def reread(self) -> None:
        """Forget all that was read from the files, because they have changed or moved."""
        with self._together():
            self.analyser = Analyser()
            self.faults.clear()
            self._fit_timeline()
            self.announce(_EVERYTHING)

    def select(self, recording_id: int, word_id: int | None = None, *, reveal: bool = True) -> None:
        """Go to a word, or without one to the start of a recording."""
        recording = self.project.recording(recording_id)
        if recording is None:
            return
        with self._together():
            if recording_id != self._recording_id:
                self._recording_id = recording_id
                self._fit_timeline()
                self.announce(Change.AUDIO | Change.TAKE)
            word = recording.word(word_id) or next(iter(recording.words), None)
            if (word and word.id) != self._word_id:
                self._word_id = word.id if word else None
                self.announce(Change.TAKE)
            if reveal and word and word.duration:
                self.timeline.select(None)
                self.timeline.set_cursor((word.start + word.end) / 2)
                if word_id is not None:
                    self.timeline.reveal(word.span)

    def show_word(self) -> None:
        """Bring the current word into view. The cursor stays where the user put it."""
        if take := self.take:
            self.timeline.reveal(take.word.span)

    def edit(
        self, name: str, change: Callable[[Recording], Recording], recording_id: int | None = None
    ) -> bool:
        """Change the current recording, or another, as an undo step; a refusal goes to the status bar.

        In a gesture, `change` gets the recording as the gesture found it, so that a drag can be taken back.
        """
        recording = self.document.settled.recording(recording_id or self._recording_id)
        if recording is None:
            return False
        try:
            edited = change(recording)
        except WordWarpError as error:
            self.said.emit(str(error))
            return False
        self.document.apply(name, self.project.with_recordings([edited]))
        return True

    def edit_word(
        self, name: str, change: Callable[[Recording, Word], Recording], take: Take | None = None
    ) -> bool:
        """Like `edit`, for the current word or another."""
        take = take or self.take
        if take is None:
            return False
        word_id = take.word.id

        def on_word(recording: Recording) -> Recording:
            word = recording.word(word_id)
            return recording if word is None else change(recording, word)

        return self.edit(name, on_word, take.recording.id)

    def set_options(self, name: str, values: Mapping[str, object]) -> None:
        try:
            self.set_recipe(name, self.recipe.with_values(values))
        except WordWarpError as error:
            self.said.emit(str(error))
            self.announce(Change.RECIPE)  # so that the form shows the value that still holds

    def set_recipe(self, name: str, recipe: Recipe) -> None:
        self.document.apply(name, self.project.with_recipe(recipe))

    def undo(self) -> None:
        self._travel(self.document.undo)

    def redo(self) -> None:
        self._travel(self.document.redo)

    def begin_gesture(self, name: str) -> None:
        self.document.begin_gesture(name)
        self.jobs.user_is_dragging = True

    def end_gesture(self, *, keep: bool = True) -> None:
        self.jobs.user_is_dragging = False
        self.document.end_gesture(keep=keep)

    def report_fault(self, recording: Recording, error: FileError) -> None:
        if recording.id not in self.faults:
            self.faults[recording.id] = error
            self.unreadable.emit(recording)

    def notice_loss(self, error: WordWarpError) -> None:
        """Report a failed read as a fault if it means that the current recording has moved or changed."""
        recording = self.recording
        if recording is None or not isinstance(error, FileError) or error.path != recording.path:
            return
        if isinstance(error, AudioChanged) or not error.path.exists():
            self.report_fault(recording, error)

    def watch(self, widget: QWidget, changes: Change, refresh: Callable[[], None]) -> None:
        """Call `refresh` on these changes while `widget` is visible, and on showing if it missed any."""
        self._watchers.add(widget, changes, refresh)

    def announce(self, changes: Change) -> None:
        self.jobs.give_way()
        with self._together():
            self._pending |= changes

    @contextmanager
    def _together(self) -> Iterator[None]:
        """Hold announcements back, so that views refresh once and see a consistent state."""
        self._depth += 1
        try:
            yield
            if self._depth == 1:
                settled = Change(0)
                while self._pending:
                    step, self._pending = self._pending, Change(0)
                    settled |= step
                    self.settling.emit(step)
        finally:
            self._depth -= 1
        if not self._depth and settled:
            self.changed.emit(settled)
            self._watchers.notify(settled)

    def _travel(self, step: Callable[[], None]) -> None:
        """Undo or redo, and go to the word that it changes: a change out of sight is a lost correction."""
        before = self.project
        with self._together():
            step()
            changed = self.project.changed_since(before) or self.project.marked_since(before)
            if changed and all(take.word.id != self._word_id for take in changed):
                self.select(changed[0].recording.id, changed[0].word.id)

    def _follow_document(self) -> None:
        before, self._seen = self._seen, self.project
        with self._together():
            self.announce(Change.DOCUMENT)
            if before.recipe != self.recipe:
                self.announce(Change.RECIPE)
            if before.recordings is not self.project.recordings:
                self.announce(Change.WORDS)
                self._keep_place(before)

    def _keep_place(self, before: Project) -> None:
        """Stay on the current word, or go to its nearest neighbour if it is gone."""
        old, new = before.recording(self._recording_id), self.recording
        if new is None:
            position = next((i for i, r in enumerate(before.recordings) if r is old), 0)
            self._recording_id = self._word_id = None
            self.timeline.reset(0.0)
            self.announce(Change.AUDIO | Change.TAKE)
            if recordings := self.project.recordings:
                self.select(recordings[min(position, len(recordings) - 1)].id)
            return
        if old is None or old is new:
            return
        if (old.path, old.channel, old.raw) != (new.path, new.channel, new.raw):
            self.faults.pop(new.id, None)
            self._fit_timeline()
            self.announce(Change.AUDIO | Change.TAKE)
        was, word = old.word(self._word_id), new.word(self._word_id)
        if word is None and new.words:
            near = was.start if was else self.timeline.span[0]
            word = next((w for w in new.words if w.end > near), new.words[-1])
        if word is not was:
            self._word_id = word.id if word else None
            self.announce(Change.TAKE)
            if word and not (was and was.duration):
                self.timeline.set_cursor((word.start + word.end) / 2)

    def _fit_timeline(self) -> None:
        audio = self.audio
        self.timeline.reset(audio.duration if audio else 0.0)
        self.show_word()
