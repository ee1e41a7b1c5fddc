"""The status bar: remarks and hints at the left; the slow job, the cursor and the audio at the right."""

import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton, QWidget

from gui.state import Change, Session
from gui.state.jobs import Job
from gui.widgets import ElidedLabel, describe, label, row
from workbench.formats.files import readable

_PATIENCE = 0.4  # seconds before a job shows its progress
_REMARK_MS = 7000


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session = session
        self.remark = ""
        self._hint = ""
        self._shows_rate = True
        self._job: Job | None = None
        self._words = ElidedLabel("muted")
        self._job_title = label("", "muted")
        self._bar = QProgressBar(textVisible=False, maximum=1000)
        self._bar.setFixedSize(110, 8)
        self._bar.setAccessibleName("Progress")
        self.cancel = QToolButton()
        self.cancel.setText("Cancel")
        self.cancel.setProperty("role", "fold")
        self.cancel.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        describe(self.cancel, "Cancel", "Stop this work.")
        self.cancel.clicked.connect(self._cancel_job)
        self._progress = QWidget(visible=False)
        self._progress.setLayout(row(self._job_title, self._bar, self.cancel))
        self._place = label("", "muted")
        self.addWidget(self._words, 1)
        self.addPermanentWidget(self._progress)
        self.addPermanentWidget(self._place)
        self.setContentsMargins(6, 0, 6, 0)
        self._fade = QTimer(self, singleShot=True, interval=_REMARK_MS)
        self._fade.timeout.connect(lambda: self.say(""))
        poll = QTimer(self, interval=150)
        poll.timeout.connect(self._show_job)
        poll.start()
        session.said.connect(self.say)
        session.hinted.connect(self._show_hint)
        session.watch(self, Change.CURSOR | Change.AUDIO | Change.RECIPE, self._show_place)

    def suit(self, *, shows_place: bool, shows_rate: bool) -> None:
        """The rate is that of the features, and has no bearing on the spectrogram or the measurements."""
        self._shows_rate = shows_rate
        self._place.setVisible(shows_place)
        self._show_place()

    def say(self, remark: str) -> None:
        self.remark = remark
        self._show_hint(self._hint)
        if remark:
            self._fade.start()

    def _show_hint(self, hint: str) -> None:
        self._hint = hint
        # A hint comes and goes with the mouse, and must not move the window's contents.
        self._words.show_text(self.remark or hint, lines=3 if self.remark else 1)

    def _show_place(self) -> None:
        timeline, audio, rate = (
            self._session.timeline,
            self._session.audio,
            self._session.recipe.features.rate,
        )
        if audio is None:
            self._place.setText("")
            return
        where = f"{timeline.focus:.3f} s"
        if (selection := timeline.selection) is not None:
            where = (
                f"{selection[0]:.3f} to {selection[1]:.3f} s ({1000 * (selection[1] - selection[0]):.0f} ms)"
            )
        in_use = ", mixed" if audio.channel is None else f", channel {audio.channel + 1}"
        channel = in_use if audio.channels > 1 else ""
        analysis = f"; analysed at {min(rate, audio.rate) / 1000:g} kHz" * self._shows_rate
        name = self.fontMetrics().elidedText(readable(audio.path.name), Qt.TextElideMode.ElideMiddle, 150)
        self._place.setText(f"   {where}   {name}: {audio.description}{channel}{analysis}")

    def _show_job(self) -> None:
        now = time.monotonic()
        titled = [job for job in self._session.jobs.running if job.title and not job.cancelled]
        titled.sort(key=lambda job: not job.urgent)  # the others rest meanwhile
        # Work that comes in batches keeps its bar from one batch to the next.
        shown = self._job.channel if self._job else ""
        self._job = next(
            (job for job in titled if now - job.started > _PATIENCE or job.channel == shown), None
        )
        self._progress.setVisible(self._job is not None)
        if self._job is not None:
            title = self.fontMetrics().elidedText(self._job.title, Qt.TextElideMode.ElideRight, 260)
            self._job_title.setText(title + " (compiling, only this once)" * self._session.compiling)
            self._bar.setValue(round(1000 * self._job.fraction))

    def _cancel_job(self) -> None:
        if self._job is not None:
            self._session.jobs.cancel_for_user(self._job)
