"""Taking in what Praat, ELAN and other programs change in the project's label files."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from gui.context import Context
from gui.dialogs.conflicts import ask_about
from gui.shell.files.saving import Stamp, file_stamp
from gui.shell.notices import Notices, show_folder
from gui.widgets import ask, plural
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.files import readable
from workbench.progress import Progress
from workbench.project import Document, Recording
from workbench.project.exchange import Exchange, Intake, with_updates
from workbench.stages.analyser import Analyser

EXPORT_CHANNEL = "export labels"
_CHANNEL = "label files"
_INTERVAL_MS = 700
_FILES_AT_ONCE = 200

Watched = tuple[Recording, Path]
Stamps = dict[tuple[int, Path, Path], Stamp]


class OutsideChanges(QObject):
    """Looks at the files by turns. Unlike the system's notifications, that works on network drives too."""

    def __init__(self, window: QWidget, context: Context, notices: Notices) -> None:
        super().__init__(window)
        self._window, self._session, self._notices = window, context.session, notices
        self._conflicting: set[Path] = set()
        self._document: Document | None = None
        self._seen: Stamps = {}
        self._read: Stamps = {}
        self._next = 0
        timer = QTimer(self, interval=_INTERVAL_MS, timerType=Qt.TimerType.CoarseTimer)
        timer.timeout.connect(self._look)
        timer.start()
        context.commands.add(
            "take in labels",
            "File",
            "Take in changes from the label files",
            self.take_in,
            help="Read the label files again now. This also happens by itself whenever one is saved.",
            why_not=self._why_none,
        )

    def take_in(self) -> None:
        """Read all files now, and ask about conflicts."""
        self._conflicting.clear()
        self._check(self._watched(self._session.project.recordings), on_request=True)

    def merges_instead(self, recording: Recording, path: Path) -> bool:
        """Whether importing a file is called off, because it would replace edits that the file lacks."""
        if recording.label_file(path) is None:
            return False
        if not _exchange(recording, path, self._session.analyser).changed_here:
            return False
        question = f"You have edits that {readable(path.name)} does not have yet."
        detail = "Merging keeps them, together with all that was changed in the file."
        answer = ask(self._window, question, detail, "&Merge", "&Replace my edits", "Cancel")
        if answer == "&Merge":
            self._check([(recording, path)], on_request=True)
        return answer != "&Replace my edits"

    def forget_conflicts(self, paths: Iterable[Path]) -> None:
        """For files that have been merged."""
        self._conflicting.difference_update(paths)
        if not self._conflicting:
            self._notices.withdraw("conflicts")

    def _why_none(self) -> str:
        return "" if self._session.project.with_label_files else "Import or export labels first."

    def _watched(self, recordings: Sequence[Recording]) -> list[Watched]:
        """A recording's turn comes once its words have been found."""
        return [(r, file.path) for r in recordings if r.detected_with is not None for file in r.label_files]

    def _is_busy(self) -> bool:
        """During an export, what changes in the files is WordWarp's own doing."""
        session = self._session
        return bool(
            session.jobs.busy(EXPORT_CHANNEL)
            or session.document.in_gesture
            or QApplication.activeModalWidget()
        )

    def _look(self) -> None:
        session = self._session
        if self._is_busy() or session.jobs.busy(_CHANNEL):
            return
        recordings = session.project.recordings
        self._next = self._next if self._next < len(recordings) else 0
        turn = {r.id: r for r in recordings[self._next : self._next + _FILES_AT_ONCE]}
        self._next += _FILES_AT_ONCE
        if session.recording is not None:
            turn[session.recording.id] = session.recording
        if watched := self._watched(list(turn.values())):
            self._check(watched, on_request=False)

    def _check(self, watched: Sequence[Watched], *, on_request: bool) -> None:
        session = self._session
        if self._document is not session.document:
            self._document, self._seen, self._read = session.document, {}, {}
            self._conflicting.clear()
        document, analyser, seen, read = session.document, session.analyser, self._seen, self._read
        intake, stamps = Intake(), Stamps()

        def work(progress: Progress) -> None:
            for done, (recording, path) in enumerate(watched):
                progress(done, len(watched))
                key, stamp = (recording.id, recording.path, path), file_stamp(path)
                # A file that is still being written would read as one from which labels were deleted.
                finished, seen[key] = seen.get(key) == stamp, stamp
                if on_request or (finished and stamp != read.get(key)):
                    stamps[key] = stamp
                    intake.add(partial(_exchange, recording, path, analyser))

        def done(_: None) -> None:
            edited = any(
                session.project.recording(r.id) is not r
                for r, path in watched
                if (r.id, r.path, path) in stamps
            )
            if document is not session.document or (not on_request and (edited or self._is_busy())):
                return  # the next look starts from what is there now
            read.update(stamps)
            if on_request and intake.waiting and (answers := ask_about(intake.questions, self._window)):
                session.jobs.submit(_CHANNEL, partial(intake.answer, answers), finish)
            else:
                finish(None)

        def finish(_: None) -> None:
            if document is session.document:
                if intake.updates:
                    document.amend(partial(with_updates, updates=intake.updates))
                self._report(intake, on_request)

        title = "Reading the label files" if on_request else ""
        session.jobs.submit(_CHANNEL, work, done, title=title, yields=True)

    def _report(self, intake: Intake, on_request: bool) -> None:
        notices = self._notices
        changes = [f"{readable(u.file.path.name)}: {u.describe()}" for u in intake.updates if u.changes_tiers]
        if changes:
            notices.withdraw("export")
            several = len(changes) > 1
            notices.post(
                "taken in",
                f"Took in changes from {plural(len(changes), 'label file') if several else changes[0]}.",
                details=tuple(changes) if several else (),
                actions=backups_button(intake.backups),
            )
        self.forget_conflicts(update.file.path for update in intake.updates)
        if intake.waiting:
            self._conflicting.update(exchange.path for exchange in intake.waiting)
            names = [readable(path.name) for path in self._conflicting]
            which = names[0] if len(names) == 1 else plural(len(names), "label file")
            text = f"Changes in {which} conflict with yours, and have not been taken in."
            notices.post("conflicts", text, actions={"Compare…": self.take_in})
        # Audio that is missing or unreadable has a notice of its own.
        if errors := [error for error in intake.errors if error.path.suffix.lower() not in AUDIO_SUFFIXES]:
            first, *others = map(str, errors)
            notices.post("label files", f"A changed file cannot be read: {first}", details=tuple(others))
        elif on_request or changes:
            notices.withdraw("label files")
        if on_request and not (changes or intake.waiting or intake.errors):
            self._session.said.emit("The label files have nothing new.")


def backups_button(backups: Sequence[Path]) -> dict[str, Callable[[], object]]:
    """For a notice."""
    return {"Show backups": partial(show_folder, backups[0].parent)} if backups else {}


def _exchange(recording: Recording, path: Path, analyser: Analyser) -> Exchange:
    return Exchange(recording, path, analyser.audio(recording).rate)
