"""Carrying marks to other takes, and the sheet that shows them all."""

from functools import cached_property, partial

from PySide6.QtWidgets import QDialog, QWidget

from gui.context import Context
from gui.shell.menus.base import CommandGroup
from gui.widgets import plural
from workbench.annotation.carrying import proposals_in
from workbench.annotation.proposals import Placement, marked_subjects, place, with_placements
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Take
from workbench.recognition.isolated.ranker import as_they_are

_MENU = "Tier"


class CarryCommands(CommandGroup):
    def __init__(self, window: QWidget, context: Context) -> None:
        super().__init__(window, context)
        context.commands.menu(_MENU).addSeparator()
        self._on_word(
            "carry",
            _MENU,
            "&Carry this word's marks to its other takes",
            partial(self._carry, everything=False),
            "Shift+C",
            help="Takes without marks get them as proposals, in every recording.",
        )
        self._on_recording(
            "carry all", _MENU, "Carry the marks of &every word", partial(self._carry, everything=True)
        )
        self._on_word(
            "take sheet",
            _MENU,
            "All &takes of this word…",
            self._show_sheet,
            "F8",
            help="Their spectrograms and marks one under the other, to compare and correct.",
        )

    @cached_property
    def _sheet(self) -> QDialog:
        from gui.takes.window import TakesWindow  # not needed for the first paint

        return TakesWindow(self._context, self._window)

    def _show_sheet(self) -> None:
        self._sheet.show()
        self._sheet.activateWindow()

    def _carry(self, *, everything: bool) -> None:
        session, take = self._session, self._session.take
        project, analyser, document = session.project, session.analyser, session.document
        if not everything and not (take and take.label):
            raise WordWarpError("Name the word first (F2): its other takes are found by their name.")
        takes = [each for each in project.takes() if everything or (take and each.label == take.label)]
        if not (subjects := set(marked_subjects(takes))):
            raise WordWarpError(
                "There is nothing to carry. Add a tier, then mark and label the parts of a word."
            )

        def work(progress: Progress) -> tuple[list[Placement], list[str]]:
            words = {word for _, word in subjects}
            named = (each for each in project.takes() if each.label in words)
            found = analyser.up_to_date(named, project.recipe.endpoints)
            return place(
                project.with_recordings(each.recording for each in found), subjects, analyser, progress
            )

        def apply(result: tuple[list[Placement], list[str]]) -> None:
            placements, failures = result
            if document is not session.document:
                return
            after = with_placements(session.project, placements)
            document.apply("Carry marks", after)
            targets = {each.target.word.id: each.target for each in placements}
            session.said.emit(_outcome(as_they_are(list(targets.values()), after), failures))

        session.jobs.submit("carry", work, apply, title="Carrying marks")


def _outcome(targets: list[Take], failures: list[str]) -> str:
    if not targets and not failures:
        return "No other take of it is without marks."
    marked = sum(bool(proposals_in(take)) for take in targets)
    said = f"{plural(marked, 'take')} with proposed marks. Q reviews them, and F8 shows them together."
    if passed := len(targets) - marked + len(failures):
        why = failures[0] if failures else "other marks are in the way, or it has changed meanwhile"
        said += f" {passed} passed over: {why}."
    return said
