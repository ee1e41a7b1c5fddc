"""Analyses the words that the user is likely to go to next, while the current one is being looked at."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from gui.plots import Plot
from gui.state import Change, Session
from gui.state.finder import INSTANT_SECONDS
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Take

_CHANNEL = "look ahead"
_PAUSE_MS = 60  # while a key is held down, there is no time to look ahead


class LookAhead(QObject):
    """Each visible plot says what it would need, in `Plot.prepare`."""

    def __init__(self, window: QWidget, session: Session, neighbours: Callable[[], list[Take]]) -> None:
        super().__init__(window)
        self._window, self._session, self._neighbours = window, session, neighbours
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._start)
        session.changed.connect(self._follow)

    def _follow(self, changes: Change) -> None:
        if changes & (Change.TAKE | Change.RECIPE | Change.DOUBTS):
            self._timer.start()

    def _start(self) -> None:
        session = self._session
        if session.document.in_gesture or not session.word_in_sight:
            return
        plots = [plot for plot in self._window.findChildren(Plot) if plot.isVisible()]
        steps = [step for take in self._neighbours() for step in self._steps(take, plots)]

        def work(progress: Progress) -> None:
            for done, step in enumerate(steps):
                progress(done, len(steps))
                with suppress(WordWarpError):  # it is reported if the user does go there
                    step()

        session.jobs.submit(_CHANNEL, work, lambda _: None)

    def _steps(self, take: Take, plots: list[Plot]) -> list[Callable[[], object]]:
        session, recording = self._session, take.recording
        analyser, options = session.analyser, session.recipe.endpoints
        if session.recording is not None and recording.id == session.recording.id:
            if session.audio is None or not session.audio.is_ready(session.audio.duration):
                return []
            span, steps = session.timeline.span_for(take.word.span), list[Callable[[], object]]()
        elif 0 < recording.duration <= INSTANT_SECONDS:
            span = session.timeline.span_for(take.word.span, recording.duration)
            steps = [lambda: analyser.detection(recording, options)]
        else:
            return []
        return steps + [step for plot in plots if (step := plot.prepare(take, span))]
