"""Keeps a recovery copy of unsaved work, and finds the copies that a crash left behind."""

import os
import time
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from gui.state import Change, Session
from workbench.errors import FileError
from workbench.formats.files import make_folder
from workbench.project import Project
from workbench.project.recovery import RecoveryFile, recovery_files
from workbench.project.storage import SUFFIX

_CHANNEL = "autosave"
_DELAY_MS = 500


class Autosave(QObject):
    failed = Signal(str)
    """Why there is no recovery copy; empty once there is one again."""

    def __init__(self, session: Session, folder: Path) -> None:
        super().__init__(session)
        self._session, self._folder = session, folder
        self._file = RecoveryFile(folder / f"{time.time_ns()}-{os.getpid()}{SUFFIX}")
        self._lock = _lock_of(self._file)
        self._written: Project | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_soon)
        session.changed.connect(self._follow)

    def orphans(self) -> list[RecoveryFile]:
        """The copies whose program is no longer running, the newest first."""
        found = []
        for file in recovery_files(self._folder):
            lock = _lock_of(file)
            if file.path != self._file.path and lock.tryLock(0):
                lock.unlock()
                found.append(file)
        return found

    def write_now(self) -> bool:
        """Whether all work is now in the project's file or the recovery copy."""
        document = self._session.document
        self._session.jobs.wait(_CHANNEL)
        try:
            if document.modified:
                self._write(document.project, document.path)
        except FileError as error:
            self.failed.emit(str(error))
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        self._session.jobs.wait(_CHANNEL)
        self._written = None
        with suppress(FileError):
            self._file.discard()
        self._lock.unlock()

    def _follow(self, changes: Change) -> None:
        if not changes & Change.DOCUMENT:
            return
        if self._session.document.modified:
            # Not restarted by further edits, or steady work would never be written.
            if not self._timer.isActive():
                self._timer.start()
        elif self._written is not None or self._session.jobs.busy(_CHANNEL):
            self.discard()

    def _write_soon(self) -> None:
        document = self._session.document
        # A drag is written once it is let go.
        project, origin = document.settled, document.path
        if document.modified and (project is not self._written or self._session.jobs.busy(_CHANNEL)):
            self._session.jobs.submit(
                _CHANNEL,
                lambda _: self._write(project, origin),
                lambda _: self.failed.emit(""),
                failed=lambda error: self.failed.emit(str(error)),
                follows=True,
            )

    def _write(self, project: Project, origin: Path | None) -> None:
        make_folder(self._folder)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        self._file.write(project, origin)
        self._written = project


def _lock_of(file: RecoveryFile) -> QLockFile:
    lock = QLockFile(f"{file.path}.lock")
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old
    return lock
