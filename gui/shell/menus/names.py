"""Naming words, one at a time or from a list."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile

from PySide6.QtWidgets import QWidget

from gui.context import Context
from gui.dialogs.name_words import NameWordsDialog, NamingSetup
from gui.keys import native_keys
from gui.shell.menus.base import CommandGroup
from gui.widgets import plural
from workbench.annotation.naming import Order
from workbench.annotation.naming.many import name_where_it_fits, unnamed_lists
from workbench.formats.files import readable
from workbench.formats.word_lists import Item
from workbench.project import Recording, Word, names


class NameCommands(CommandGroup):
    def __init__(self, window: QWidget, context: Context, type_in: Callable[[str], None]) -> None:
        """`type_in` puts the keyboard in the field for the word's "name", "start" or "end"."""
        super().__init__(window, context)
        self._setup = NamingSetup()
        context.commands.menu("Word").addSeparator()
        self._on_word("rename", "Word", "&Rename", partial(type_in, "name"), "F2")
        self._on_word(
            "same name",
            "Word",
            "Same name as the previous",
            self._edit("Rename", names.name_as_previous),
            "Ctrl+T",
            help="For another take of the word before.",
        )
        self._on_word("name words", "Word", "Name words from a &list…", self._name_words, "Ctrl+L")
        self._on_word(
            "pass name on",
            "Word",
            "Pass this name on to the next word",
            partial(self._shift_names, "Pass name on", names.pass_name_on),
            "Ctrl+Down",
            help="For a cough, a repeat or half a word: all names from here move one word on.",
        )
        self._on_word(
            "take next name",
            "Word",
            "Take the next word's name",
            partial(self._shift_names, "Take next name", names.take_next_name),
            "Ctrl+Up",
            help="Where the speaker skipped a word: all later names move one word back.",
        )

    def _name_words(self) -> None:
        take = self._session.take
        assert take is not None
        dialog = NameWordsDialog(self._context, take, self._setup, self._window)
        if dialog.exec() and (naming := dialog.naming) is not None:
            self._session.edit("Name words", lambda _: naming.recording, naming.recording.id)
            found = f"Named by sound: {naming.summary}." if naming.findings else _tally(naming.recording)
            self._session.said.emit(_unticked(dialog.recording, naming.recording) + found)
            if dialog.others_too.isChecked():
                self._name_others(dialog.unnamed, dialog.source.items, dialog.setup, naming.order)
        self._setup = dialog.setup
        dialog.deleteLater()

    def _name_others(
        self, recordings: list[Recording], items: Sequence[Item], setup: NamingSetup, order: Order
    ) -> None:
        session = self._session
        document, analyser = session.document, session.analyser
        like = [
            take for take in session.project.takes() if take.label and take.recording.id not in session.faults
        ]
        work = partial(
            name_where_it_fits,
            recordings,
            items,
            analyser,
            repeats=setup.repeats,
            order=order,
            like=like if setup.by_sound else None,
        )

        def apply(named: list[Recording]) -> None:
            if document is not session.document:
                return
            unedited = {r.id for r in recordings if session.project.recording(r.id) is r}
            named = [recording for recording in named if recording.id in unedited]
            document.apply("Name the other recordings", session.project.with_recordings(named))
            said = f"Named {plural(len(named), 'more recording')}."
            if left := unnamed_lists(session.project):
                session.select(left[0].id)
                which = ", ".join(readable(recording.path.name) for recording in left)
                said += native_keys(" Press Ctrl+L on each that departs from the list: ") + which
            session.said.emit(said)

        session.jobs.submit("name others", work, apply, title="Naming the other recordings")

    def _shift_names(self, name: str, shift: Callable[[Recording, Word], Recording]) -> None:
        before = self._session.recording
        if before and self._session.edit_word(name, shift) and (after := self._session.recording):
            self._session.said.emit(_unticked(before, after) + _tally(after))


def _unticked(before: Recording, after: Recording) -> str:
    count = sum(word.checked for word in before.words) - sum(word.checked for word in after.words)
    return f"{plural(count, 'checked word')} renamed, to be checked again. " if count else ""


def _tally(recording: Recording) -> str:
    """How far the names and the words are from coming out even."""
    remedy = native_keys("At the first wrong name, Ctrl+Down passes it on and Ctrl+Up takes the next.")
    if spare := len(recording.spare_names):
        return f"{plural(spare, 'name')} left over. {remedy}"
    if unnamed := sum(1 for _ in takewhile(lambda word: not word.label, reversed(recording.words))):
        return f"{plural(unnamed, 'word')} at the end without a name. {remedy}"
    return f"The names end with the last word of {readable(recording.path.name)}, as they should."
