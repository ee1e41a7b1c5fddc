"""Keeps the grid on the candidate that is chosen in the ranking."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from gui.compare.grid.state import GridState
from gui.context import Context
from gui.state import Change
from workbench.progress import Progress
from workbench.project import Take
from workbench.recognition.isolated.ranker import as_they_are
from workbench.views.pair import Pair, lay_out

_CHANNEL = "grid"


class Follower(QObject):
    """It works only while `view` is visible. During a drag the axes keep their words and hold still.

    A reference that was corrected stays after the drag too, though another take of its word is now nearer.
    """

    def __init__(self, context: Context, state: GridState, view: QWidget) -> None:
        super().__init__(view)
        self.patterns: tuple[str, ...] = ()
        """Those whose paths are pinned."""
        self._session, self._matching, self._state = context.session, context.matching, state
        self._asked: object = None
        self._held: Take | None = None
        self._held_for: object = None
        """The test's id and the recipe, when the reference was taken hold of."""
        context.matching.reference_in_sight = lambda: (
            state.pair.reference.take.word.id if state.pair and view.isVisible() else None
        )
        state.grabbed.connect(self._hold)
        context.matching.chosen.connect(self._let_go)
        context.session.watch(view, Change.RANKING | Change.DOCUMENT, self._follow)

    def pin(self, patterns: tuple[str, ...]) -> None:
        self.patterns = patterns
        self._follow()

    def _hold(self) -> None:
        if self._held is None and self._state.pair is not None:
            reference = self._state.pair.reference.take
            self._matching.choose(reference.label)
            self._held, self._held_for = reference, (self._session.word_id, self._session.recipe)

    def _let_go(self) -> None:
        self._held = None

    def _stays(self, reference: Take) -> bool:
        held, session = self._held, self._session
        corrected = held is not None and reference.word != held.word and reference.label == held.label
        return corrected and self._held_for == (session.word_id, session.recipe)

    def _follow(self) -> None:
        session, match, candidate = self._session, self._matching.match, self._matching.candidate
        dragging, analyser, before = session.document.in_gesture, session.analyser, self._state.pair
        held = as_they_are([self._held] if self._held else [], session.project)
        if held and not dragging and not self._stays(held[0]):
            held = []
        if not held:
            self._let_go()
        if match is None or candidate is None:
            self._asked = None
            session.jobs.cancel(_CHANNEL)
            self._state.show(None, self._matching.why_none)
            return
        patterns = self.patterns
        # The start of a drag changes nothing, but its end lets the axes fit the words again.
        instead = held[0] if held and held[0].word.id != candidate.take.word.id else None
        request = (match, candidate.label, patterns, instead and instead.word.id)
        if self._asked in ((request, dragging), (request, False)):
            return
        self._asked = (request, dragging)

        def work(_: Progress) -> Pair:
            reference = candidate.take, candidate.token
            if instead is not None:
                reference = instead, analyser.token(instead, match.recipe)
            test = match.test, match.token
            return lay_out(
                test, reference, match.recipe, analyser, patterns=patterns, before=before, still=dragging
            )

        if before is None:
            self._state.show(None, "Comparing…")
        session.jobs.submit(
            _CHANNEL,
            work,
            lambda pair: self._state.show(pair, same_scale=bool(held) and session.document.in_gesture),
            failed=lambda error: self._state.show(None, str(error)),
            follows=True,
        )
