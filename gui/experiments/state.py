"""The experiment on show, kept in step with the project."""

from PySide6.QtCore import QObject, Signal

from gui.state import Change, Session
from workbench.errors import WordWarpError
from workbench.experiments.design import Request
from workbench.experiments.results import Result, Row
from workbench.experiments.runner import ExperimentRunner
from workbench.project import Project

_CHANNEL = "experiment"


class Shown(QObject):
    """A result and the row chosen in it: all that the views need."""

    changed = Signal()

    def __init__(self, parent: QObject, result: Result | None = None) -> None:
        super().__init__(parent)
        self.result = result
        self.index = result.best if result else 0

    @property
    def row(self) -> Row | None:
        return self.result.rows[self.index] if self.result else None

    def choose(self, index: int) -> None:
        if index != self.index:
            self.index = index
            self.changed.emit()

    def show(self, result: Result | None, *, keep_row: bool = False) -> None:
        if not keep_row:
            self.index = result.best if result else 0
        self.result = result
        self.changed.emit()


class Runner(QObject):
    """Runs requests in the background, and runs the last one again when the words have changed."""

    status_changed = Signal()

    def __init__(self, session: Session, shown: Shown) -> None:
        super().__init__(shown)
        self.problem = ""
        """Why the last request gave no result."""
        self.running = False
        self._session, self._shown = session, shown
        self._runner, self._analyser, self._document = ExperimentRunner(), session.analyser, session.document
        self._request: Request | None = None
        self._answered: Request | None = None
        self._words: object = None
        self._turn = 0
        session.changed.connect(self._follow)

    @property
    def fraction(self) -> float:
        return next((job.fraction for job in self._session.jobs.running if job.channel == _CHANNEL), 0.0)

    @property
    def answered(self) -> Request | None:
        """The request whose result is on show."""
        return self._answered

    @property
    def outdated(self) -> bool:
        """Whether the result on show will stay behind the project, because its update was cancelled."""
        return self._shown.result is not None and self._request is None

    def run(self, request: Request) -> None:
        self._request, self.problem = request, ""
        self._submit(request, follows=False)

    def catch_up(self) -> None:
        session = self._session
        changed = self._words is not session.project.recordings
        if self._request is not None and changed and not session.document.in_gesture:
            self._submit(self._request, follows=True)

    def cancel(self) -> None:
        self._session.jobs.cancel(_CHANNEL)
        # The earlier result stays, and is followed still unless it was its own update that was cancelled.
        self._request = None if self._request is self._answered else self._answered
        self._words, self.running = None, False
        self.status_changed.emit()

    def _submit(self, request: Request, *, follows: bool) -> None:
        project: Project = self._session.project
        self._words, self.running, self._turn = project.recordings, True, self._turn + 1
        runner, turn = self._runner, self._turn

        def finish(result: Result | None, problem: str = "") -> None:
            again = request is self._answered and self._shown.result is not None
            self._answered, self.problem, self.running = request, problem, turn != self._turn
            self._shown.show(result, keep_row=again)
            self.status_changed.emit()

        def fail(error: WordWarpError) -> None:
            finish(None, str(error))

        self._session.jobs.submit(
            _CHANNEL,
            lambda progress: runner.run(project, request, progress),
            finish,
            title="Experiment",
            failed=fail,
            on_cancel=self.cancel,
            follows=follows,
            yields=True,
        )
        self.status_changed.emit()

    def _follow(self, changes: Change) -> None:
        session = self._session
        if session.analyser is self._analyser:
            return
        self._runner, self._analyser, self._words = ExperimentRunner(), session.analyser, None
        if session.document is not self._document:
            self._document, self._request, self._answered, self.problem = session.document, None, None, ""
            self._shown.show(None)
            self.cancel()
