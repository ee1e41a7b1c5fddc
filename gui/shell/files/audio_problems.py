"""Telling the user about audio that is unreadable, headerless, moved or changed, and putting it right."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.context import Context
from gui.dialogs.raw_format import RawFormatDialog
from gui.shell.notices import Notices
from gui.state import Change
from gui.widgets import plural
from workbench.errors import FileError
from workbench.formats.audio import AudioChanged, NeedsRawFormat
from workbench.project import Recording
from workbench.project.relinking import accept_change, changed_audio, find_moved, missing_audio, moved_to


class AudioProblems:
    def __init__(self, window: QWidget, context: Context, notices: Notices) -> None:
        self._window, self._session, self._notices = window, context.session, notices
        self._skipped: dict[Path, FileError] = {}
        # Faults turn up while views refresh, which is no time to change the project.
        self._soon = QTimer(window, singleShot=True, interval=0)
        self._soon.timeout.connect(self._sort_faults)
        self._session.unreadable.connect(lambda _: self._soon.start())

    def report_skipped(self, errors: Sequence[FileError]) -> None:
        self._skipped.update((error.path, error) for error in errors)
        if errors:
            lines = tuple(map(str, self._skipped.values()))
            first = next(iter(self._skipped.values()))
            text = (
                f"Skipped {first.path.name}: {first.cause}"
                if len(lines) == 1
                else f"{len(lines)} files could not be read and were skipped."
            )
            self._notices.post("skipped", text, details=lines)

    def check_project(self) -> None:
        """Look at the audio of a project just opened."""
        self._skipped.clear()
        self._look_at_files()

    def _look_at_files(self) -> None:
        project = self._session.project
        self._session.jobs.submit(
            "audio check",
            lambda progress: (
                [recording for recording in missing_audio(project) if recording.duration or recording.words],
                changed_audio(project, progress),
            ),
            lambda found: self._report_files(*found),
        )

    def _report_files(self, missing: list[Recording], changed: list[Recording]) -> None:
        for topic, recordings, verb, actions in (
            ("missing", missing, "cannot be found", {"Locate…": lambda: self._locate(missing)}),
            (
                "changed",
                changed,
                "changed, so edges set by hand may be wrong",
                {"Use it as it is": lambda: self._accept(changed)},
            ),
        ):
            if recordings:
                subject = (
                    recordings[0].path.name if len(recordings) == 1 else plural(len(recordings), "recording")
                )
                paths = tuple(str(recording.path) for recording in recordings)
                self._notices.post(topic, f"{subject} {verb}.", details=paths, actions=actions)
            else:
                self._notices.withdraw(topic)

    def _sort_faults(self) -> None:
        session = self._session
        faults = [(r, session.faults[r.id]) for r in session.project.recordings if r.id in session.faults]
        if headerless := [recording for recording, error in faults if isinstance(error, NeedsRawFormat)]:
            subject = (
                f"{headerless[0].path.name} has" if len(headerless) == 1 else f"{len(headerless)} files have"
            )
            self._notices.post(
                "raw",
                f"{subject} no audio header.",
                actions={"Give the format…": lambda: self._ask_format(headerless)},
            )
        others = [(recording, error) for recording, error in faults if not isinstance(error, NeedsRawFormat)]
        # A file that was never read holds no work, and can be dropped.
        unread = {r.id: error for r, error in others if not r.duration and session.document.path is None}
        if unread:
            kept = tuple(recording for recording in session.project.recordings if recording.id not in unread)
            session.document.fill_in(replace(session.project, recordings=kept))
            self.report_skipped(list(unread.values()))
        broken = [error for recording, error in others if recording.id not in unread]
        if any(isinstance(error, AudioChanged) for error in broken):
            session.reread()
        self.report_skipped([e for e in broken if e.path.exists() and not isinstance(e, AudioChanged)])
        if broken:
            self._look_at_files()
        session.announce(Change.DOUBTS | Change.SPAN)

    def _ask_format(self, recordings: list[Recording]) -> None:
        dialog = RawFormatDialog(recordings[0].path, self._window)
        if dialog.exec():
            self._notices.withdraw("raw")
            self._change(
                "Set raw format", [replace(now, raw=dialog.format()) for now in self._now(recordings)]
            )
        dialog.deleteLater()

    def _locate(self, missing: list[Recording]) -> None:
        if len(missing) == 1:
            name, _ = QFileDialog.getOpenFileName(self._window, f"Where is {missing[0].path.name}?")
            if name:
                self._relink({missing[0].id: Path(name)})
        elif name := QFileDialog.getExistingDirectory(
            self._window, "The folder that now holds the recordings"
        ):
            self._session.jobs.submit(
                "relink",
                lambda progress: find_moved(missing, Path(name), progress),
                self._relink,
                title="Looking for the recordings",
            )

    def _relink(self, found: dict[int, Path]) -> None:
        moved = [moved_to(r, found[r.id]) for r in self._session.project.recordings if r.id in found]
        self._session.said.emit(f"Found {plural(len(moved), 'recording')}.")
        self._change("Relink audio", moved)
        self._session.reread()  # a file that is back in its old place changes nothing in the project

    def _accept(self, changed: list[Recording]) -> None:
        self._session.reread()
        self._change("Use changed audio", [accept_change(now) for now in self._now(changed)])

    def _now(self, recordings: list[Recording]) -> list[Recording]:
        return [now for recording in recordings if (now := self._session.project.recording(recording.id))]

    def _change(self, name: str, recordings: list[Recording]) -> None:
        for recording in recordings:
            self._session.faults.pop(recording.id, None)
        self._session.document.apply(name, self._session.project.with_recordings(recordings))
        self._look_at_files()
