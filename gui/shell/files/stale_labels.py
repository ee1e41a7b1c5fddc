"""A button in the status bar that shows while TextGrids or ELAN files lack some of the project's edits."""

from contextlib import suppress

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QToolButton

from gui.context import Context
from gui.state import Change
from gui.widgets import describe, plural
from workbench.annotation.exporting import shared_files
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Recording
from workbench.project.exchange import Exchange

_CHANNEL = "stale labels"
_PAUSE_MS = 700
_MOST_RECORDINGS = 300  # in a larger project, only those that were looked at are compared with their files

_Counts = dict[int, tuple[Recording, int]]
"""By a recording's id: the recording as it was compared, and how many of its files were behind."""


class StaleLabels(QToolButton):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session = context.session
        self._counts: _Counts = {}
        self._visited: set[int] = set()
        self.hide()
        self.setProperty("role", "alert")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        describe(self, "Update the label files", "They lack edits made here, or marks that have moved since.")
        self.clicked.connect(context.commands["update labels"].trigger)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._compare)
        self._session.changed.connect(self._follow)

    def _follow(self, changes: Change) -> None:
        if changes & Change.WORDS:
            self._visited |= {self._session.recording.id} if self._session.recording else set()
            self._timer.start()

    def _compare(self) -> None:
        session, known = self._session, self._counts
        recordings, analyser = session.project.with_label_files, session.analyser
        if len(recordings) > _MOST_RECORDINGS:
            recordings = tuple(recording for recording in recordings if recording.id in self._visited)

        def work(progress: Progress) -> _Counts:
            counts = {r.id: known[r.id] for r in recordings if r.id in known and known[r.id][0] is r}
            for recording in (r for r in recordings if r.id not in counts and r.detected_with is not None):
                progress(len(counts), len(recordings))
                with suppress(WordWarpError):  # a file that cannot be read has a notice of its own
                    rate, paths = analyser.audio(recording).rate, shared_files(recording)
                    counts[recording.id] = (
                        recording,
                        sum(Exchange(recording, p, rate).changed_here for p in paths),
                    )
            return counts

        if recordings:
            session.jobs.submit(_CHANNEL, work, self._show, yields=True)
        else:
            session.jobs.cancel(_CHANNEL)
            self._show({})

    def _show(self, counts: _Counts) -> None:
        self._counts = counts
        stale = sum(count for _, count in counts.values())
        self.setText(f"⚠ Update {plural(stale, 'label file')}")
        self.setVisible(bool(stale))
