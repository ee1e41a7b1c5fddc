"""Keeps the ranking of the vocabulary in step with the current word."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from gui.state.changes import Change
from gui.state.session import Session
from workbench.analyser import Analyser
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Project, Take
from workbench.recipe import Recipe
from workbench.recognition import Candidate, Ranking, Recogniser, references_for
from workbench.stages.token import Token

_CHANNEL = "ranking"
_NO_WORD = "Choose a word to rank the vocabulary."
_NO_REFERENCES = "Name some words, or open a folder of named takes, to have references to compare with."


@dataclass(frozen=True, eq=False)
class Match:
    """A ranking with all that it was made from, so that a view of it is consistent."""

    test: Take
    token: Token
    recipe: Recipe
    recogniser: Recogniser
    ranking: Ranking


@dataclass(frozen=True)
class _Pin:
    word_id: int | None
    references: tuple[Take, ...] | None
    chosen: str


class Matching(QObject):
    pinned = Signal()
    """`pin` has asked why one word was chosen rather than another."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.match: Match | None = None
        self.why_none = _NO_WORD
        self._session = session
        self._chosen: tuple[int | None, str] | None = None
        self._built: tuple[object, Recogniser] | None = None
        self._pin: _Pin | None = None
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
        return self._pin is not None

    @property
    def rivals(self) -> tuple[Candidate, Candidate] | None:
        """The answer, and the word to ask "why not?" of: the one clicked, the right one, or the next best."""
        if self.match is None:
            return None
        ranking = self.match.ranking
        answer = (self._pin and ranking.candidate(self._pin.chosen)) or ranking.candidates[0]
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
        self._follow(Change.TAKE)
        self.pinned.emit()

    def choose(self, label: str) -> None:
        self._chosen = (self._session.word_id, label)
        self._session.announce(Change.RANKING)

    def _follow(self, changes: Change) -> None:
        if not changes & (Change.TAKE | Change.WORDS | Change.RECIPE):
            return
        session = self._session
        project, test, analyser = session.project, session.take, session.analyser
        if self._pin is not None and self._pin.word_id != session.word_id:
            self._pin = None
        pinned = self._pin.references if self._pin else None
        if test is None:
            session.jobs.cancel(_CHANNEL)
            self._show(None, _NO_WORD)
            return
        same_word = self.match is not None and self.match.test.word.id == test.word.id
        if not same_word:
            self._show(None, "Comparing…")
        session.jobs.submit(
            _CHANNEL,
            lambda progress: self._rank(project, test, pinned, analyser, progress),
            lambda match: self._show(match, "") if test.word.id == session.word_id else None,
            failed=lambda error: self._show(None, str(error)),
            on_cancel=lambda: self._show(None, "Cancelled."),
            title="Comparing",
            follows=True,
        )

    def _rank(
        self,
        project: Project,
        test: Take,
        pinned: Sequence[Take] | None,
        analyser: Analyser,
        progress: Progress,
    ) -> Match:
        wanted = references_for(project, test) if pinned is None else _as_they_are_now(pinned, project)
        references = analyser.up_to_date(wanted, project.recipe.endpoints)
        if not references:
            raise WordWarpError(_NO_REFERENCES)
        recipe = analyser.common_recipe([test], project.recipe)
        key = (analyser, recipe, [(take.word.id, take.word, take.recording.channel) for take in references])
        if self._built is None or self._built[0] != key:
            self._built = (key, Recogniser(references, recipe, analyser, progress))
        recogniser = self._built[1]
        token = analyser.token(test, recogniser.recipe)
        return Match(test, token, recogniser.recipe, recogniser, recogniser.rank(token))

    def _show(self, match: Match | None, why_none: str) -> None:
        if match is not self.match or why_none != self.why_none:
            self.match, self.why_none = match, why_none
            self._session.announce(Change.RANKING)


def _as_they_are_now(takes: Sequence[Take], project: Project) -> list[Take]:
    """With the edits made since, and without those that have been deleted."""
    found = ((project.recording(take.recording.id), take.word.id) for take in takes)
    return [Take(recording, word) for recording, id_ in found if recording and (word := recording.word(id_))]
