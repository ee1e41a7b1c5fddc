"""Keeps the ranking of the vocabulary in step with the current word."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from gui.state.changes import Change
from gui.state.session import Session
from workbench.errors import WordWarpError
from workbench.project import Take
from workbench.recognition import Candidate
from workbench.recognition.isolated.ranker import Match, Ranker, as_they_are

__all__ = ["Match", "Matching"]

_CHANNEL = "ranking"
_NO_WORD = "Choose a word to rank the vocabulary."


@dataclass(frozen=True)
class _Pin:
    word_id: int | None
    references: tuple[Take, ...] | None
    chosen: str


class Matching(QObject):
    pinned = Signal()
    """`pin` has asked why one word was chosen rather than another."""
    chosen = Signal()
    """A word of the ranking was asked for, even if it was the `candidate` already."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.match: Match | None = None
        self.why_none = _NO_WORD
        self.reference_in_sight: Callable[[], int | None] = lambda: None
        """The id of the word, if any, that the user sees and may edit as the reference."""
        self._session = session
        self._ranker = Ranker(session.analyser)
        self._chosen: tuple[int | None, str] | None = None
        self._pin: _Pin | None = None
        self._hurried = False
        self._wanted = True
        session.settling.connect(self._follow)

    @property
    def candidate(self) -> Candidate | None:
        """The one the user chose for this word, or else the best."""
        if self.match is None:
            return None
        ranking = self.match.ranking
        if self._chosen is not None and self._chosen[0] == self.match.test.word.id:
            return ranking.candidate(self._chosen[1]) or ranking.candidates[0]
        return ranking.candidates[0]

    @property
    def is_pinned(self) -> bool:
        return self._pin is not None and bool(self._pin.chosen)

    @property
    def rivals(self) -> tuple[Candidate, Candidate] | None:
        """The answer, and the word to ask "why not?" of: the one clicked, the right one, or the next best."""
        if self.match is None:
            return None
        ranking = self.match.ranking
        answer = (ranking.candidate(self._pin.chosen) if self._pin else None) or ranking.candidates[0]
        others = (self.candidate, ranking.candidate(self.match.test.label), *ranking.candidates[:2])
        return next(((answer, other) for other in others if other and other is not answer), None)

    def pin(self, references: Sequence[Take] | None, right: str, chosen: str) -> None:
        """Rank the current word against exactly these references, until another word is selected.

        With None, the references are the usual ones. `chosen` and `right` become the `rivals`.
        """
        word_id = self._session.word_id
        self._pin = _Pin(word_id, None if references is None else tuple(references), chosen)
        self._chosen = (word_id, right)
        self._session.jobs.cancel(_CHANNEL)
        self._show(None, "Comparing…")
        self._rank()
        self.pinned.emit()

    def use_references(self, references: Sequence[Take]) -> None:
        """As `pin` does, but without a question. The current word is not its own reference."""
        word_id = self._session.word_id
        self._pin = _Pin(word_id, tuple(take for take in references if take.word.id != word_id) or None, "")
        self._rank()

    def set_wanted(self, wanted: bool) -> None:
        """While no view of the ranking can be seen, none is made."""
        if wanted != self._wanted:
            self._wanted = wanted
            self._rank()

    def choose(self, label: str) -> None:
        self._chosen = (self._session.word_id, label)
        self.chosen.emit()
        self._session.announce(Change.RANKING)

    def step(self, by: int) -> None:
        """Choose the word so many places further down the ranking."""
        if self.match is not None and self.candidate is not None:
            candidates = self.match.ranking.candidates
            rank = min(max(candidates.index(self.candidate) + by, 0), len(candidates) - 1)
            self.choose(candidates[rank].label)

    def _follow(self, changes: Change) -> None:
        if changes & Change.WORDS:
            self._stay_with_the_test()
        let_go = self._hurried and not self._session.document.in_gesture
        if let_go or changes & (Change.TAKE | Change.WORDS | Change.RECIPE):
            self._rank()

    def _stay_with_the_test(self) -> None:
        """Undo goes to the word that it changes, but a reference on the grid's axis is in sight already."""
        session = self._session
        if (
            self.match is not None
            and session.word_id is not None
            and session.word_id == self.reference_in_sight()
        ):
            for test in as_they_are([self.match.test], session.project):
                session.select(test.recording.id, test.word.id)

    def _rank(self) -> None:
        session = self._session
        if self._pin is not None and self._pin.word_id != session.word_id:
            self._pin = None
        if self._ranker.analyser is not session.analyser:
            self._ranker = Ranker(session.analyser)
        project, test, ranker = session.project, session.take, self._ranker
        given = self._pin.references if self._pin else None
        hurried = self._hurried = session.document.in_gesture
        if test is None or not self._wanted:
            session.jobs.cancel(_CHANNEL)
            self._show(None, _NO_WORD)
            return
        same_word = self.match is not None and self.match.test.word.id == test.word.id
        if not same_word:
            self._show(None, "Comparing…")
        session.jobs.submit(
            _CHANNEL,
            lambda progress: ranker.rank(project, test, progress, given=given, hurried=hurried),
            lambda match: self._show(match, "") if test.word.id == session.word_id else None,
            failed=lambda error: self._fail(test, error),
            on_cancel=lambda: self._show(None, "Cancelled."),
            title="Comparing",
            follows=True,
            urgent=True,
        )

    def _fail(self, test: Take, error: WordWarpError) -> None:
        if test.word.id == self._session.word_id:
            self._show(None, str(error))

    def _show(self, match: Match | None, why_none: str) -> None:
        if match is not self.match or why_none != self.why_none:
            self.match, self.why_none = match, why_none
            self._session.announce(Change.RANKING)
