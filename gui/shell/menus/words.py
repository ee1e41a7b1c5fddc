"""Adding, splitting, merging and deleting words."""

from PySide6.QtWidgets import QWidget

from gui.context import Context
from gui.keys import native_keys
from gui.shell.menus.base import CommandGroup
from gui.widgets import ask
from workbench.project import Recording, Word, edits


class WordCommands(CommandGroup):
    def __init__(self, window: QWidget, context: Context) -> None:
        super().__init__(window, context)
        context.commands.menu("Word").addSeparator()
        self._on_recording("add word", "Word", "Make a word of the selection", self._add_word, "Ctrl+B")
        self._on_word(
            "split",
            "Word",
            "&Split at the cursor",
            self._edit("Split word", lambda r, w: edits.split_word(r, w, context.session.timeline.cursor)),
            "Ctrl+I",
        )
        self._on_word("merge", "Word", "&Merge with the next", self._merge, "Ctrl+J")
        self._on_word("delete", "Word", "&Delete", self._delete, "Del", "Ctrl+K")

    def _add_word(self) -> None:
        session, word = self._session, Word(*self._selection())
        if session.edit("Add word", lambda recording: edits.add_word(recording, word)) and session.recording:
            session.select(session.recording.id, word.id, reveal=False)
            session.timeline.select(None)

    def _merge(self) -> None:
        take = self._session.take
        assert take is not None
        first, later = take.label, take.recording.words[take.recording.position(take.word.id) + 1 :]
        merge = edits.merge_with_next
        if first and later and (second := later[0].label):
            joined = edits.joined_name(first, second)
            question = f"Both words have a name: “{first}” and “{second}”."
            detail = (
                f"If one word of a list was found in two halves, pass “{second}” on: it and all later names "
                f"move one word on. If you join the names, the word is called “{joined}”."
            )
            answer = ask(self._window, question, detail, "&Pass it on", "&Join the names", "Cancel")
            if answer == "Cancel":
                return
            if answer == "&Pass it on":
                merge = _merge_passing_name_on
        self._session.edit_word("Merge words", merge)
        self._session.show_word()

    def _delete(self) -> None:
        take = self._session.take
        self._session.edit_word("Delete word", edits.delete_word)
        self._session.show_word()
        if take and take.label and take.word is not take.recording.words[-1]:
            self._session.said.emit(
                f"“{take.label}” went with it. "
                + native_keys("If the name belongs further on: Undo, and Ctrl+Down first.")
            )


def _merge_passing_name_on(recording: Recording, word: Word) -> Recording:
    following = recording.words[recording.position(word.id) + 1]
    return edits.merge_with_next(edits.pass_name_on(recording, following), word)
