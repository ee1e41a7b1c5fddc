"""The review queue: doubts about words, and which word comes next."""

from PySide6.QtCore import QObject, QTimer

from gui.state.changes import Change
from gui.state.session import Session
from workbench.annotation.edges.doubt import WARNING_LEVEL, doubt_level, main_reasons
from workbench.annotation.review import Doubts, find_doubts, review_queue
from workbench.project import Take

_CHANNEL = "doubts"
_PAUSE_MS = 400


class Reviewing(QObject):
    """Doubts are looked for while the queue is `active`, or always in a project small enough."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.doubts: Doubts = {}
        self.active = False
        self._session = session
        self._untouched: Take | None = None
        """Where the queue put the user; if still there when doubts arrive, it leads on to their first."""
        self._held: Doubts = {}
        """The current word's doubts as it was first listed, so that correcting it keeps its place."""
        self._described: int | None = None
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._look)
        session.settling.connect(self._follow)

    def set_active(self, active: bool) -> None:
        self.active, self._held = active, {}
        self._look()
        self._session.announce(Change.DOUBTS)
        self._untouched = None
        if active:
            self._go_to_first()

    def order(self) -> list[Take]:
        """The words in the order in which they are visited."""
        project = self._session.project
        return review_queue(project, {**self.doubts, **self._held}) if self.active else list(project.takes())

    def next_unchecked(self, after: Take) -> Take | None:
        """The next one down the list. Words that were skipped come round again only after the last."""
        takes = self.order()
        here = next((i for i, take in enumerate(takes) if take.word.id == after.word.id), -1)
        takes = takes[here + 1 :] + takes[: here + 1]
        return next((t for t in takes if not t.word.checked and t.word.id != after.word.id), None)

    def level(self, word_id: int) -> float | None:
        """The word's doubt from 0 to 1, once it is known."""
        return doubt_level(self.doubts[word_id]) if word_id in self.doubts else None

    def reasons(self, word_id: int) -> str:
        """The word's doubt in words, if it is great enough for a warning."""
        return self.description(word_id) if (self.level(word_id) or 0) >= WARNING_LEVEL else ""

    def description(self, word_id: int) -> str:
        if (level := self.level(word_id)) is None:
            return ""
        return ": ".join(filter(None, (f"doubt {level:.2f}", main_reasons(self.doubts[word_id]))))

    def _go_to_first(self) -> None:
        for recording, word in self.order()[:1]:
            self._session.select(recording.id, word.id)
        self._untouched = self._session.take

    def _follow(self, changes: Change) -> None:
        word_id = self._session.word_id
        if self._held and word_id not in self._held:
            self._held = {}
            self._session.announce(Change.DOUBTS)
        if self.active and word_id is not None and word_id != self._described and word_id in self.doubts:
            self._described = word_id
            description = self.description(word_id)
            self._session.said.emit(f"{description[0].upper()}{description[1:]}.")
        if changes & Change.WORDS and self.active and not self._held and word_id and word_id in self.doubts:
            self._held = {word_id: self.doubts[word_id]}
        if changes & (Change.WORDS | Change.RECIPE):
            self._session.jobs.cancel(_CHANNEL)
            self._timer.start()

    def _look(self) -> None:
        session = self._session
        project, analyser = session.project, session.analyser
        if session.document.in_gesture:
            self._timer.start()
        elif self.active or sum(recording.duration + 2 for recording in project.recordings) < 1200:
            session.jobs.submit(
                _CHANNEL,
                lambda progress: find_doubts(project, analyser, progress),
                self._show,
                title="Looking for doubtful words" if self.active else "",
                yields=True,
            )
        else:
            self._show({})

    def _show(self, doubts: Doubts) -> None:
        if doubts != self.doubts:
            self.doubts = doubts
            self._session.announce(Change.DOUBTS)
            if self._untouched and self._untouched == self._session.take:
                self._go_to_first()
        self._untouched = None
