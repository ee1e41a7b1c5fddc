"""Keeps carried marks in step with the takes that the user has marked or checked."""

from PySide6.QtCore import QObject, QTimer

from gui.state.changes import Change
from gui.state.session import Session
from workbench.annotation.proposals import Placement, Subject, marked_subjects, place, with_placements
from workbench.progress import Progress

_CHANNEL = "proposals"
_PAUSE_MS = 300

_Sources = dict[Subject, object]


class ProposalUpdater(QObject):
    """Like automatic edges, better proposals are no edit of the user's, and make no undo step."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._used: _Sources = {}
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._update)
        session.settling.connect(self._follow)

    def _follow(self, changes: Change) -> None:
        if changes & Change.WORDS:
            self._session.jobs.cancel(_CHANNEL)
            self._timer.start()

    def _update(self) -> None:
        session, used = self._session, self._used
        project, analyser = session.project, session.analyser
        if session.document.in_gesture:
            self._timer.start()
            return
        if not any(recording.proposals for recording in project.recordings):
            return

        def work(progress: Progress) -> tuple[list[Placement], _Sources]:
            sources: _Sources = {
                subject: [(each.take.word.id, each.take.word.span, each.intervals) for each in marked]
                for subject, marked in marked_subjects(project.takes()).items()
            }
            changed = {subject for subject in sources if sources[subject] != used.get(subject)}
            return place(project, changed, analyser, progress, new=False)[0], sources

        def take(result: tuple[list[Placement], _Sources]) -> None:
            if session.document.in_gesture:
                self._timer.start()
            else:
                placements, self._used = result
                session.document.fill_in(with_placements(session.project, placements))

        session.jobs.submit(_CHANNEL, work, take, yields=True)
