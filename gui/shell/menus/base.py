"""What the commands on the current word have in common."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from gui.context import Context
from workbench.errors import WordWarpError
from workbench.project import Recording, Span, Word


class CommandGroup:
    def __init__(self, window: QWidget, context: Context) -> None:
        self._window, self._context = window, context
        self._session = session = context.session
        add = context.commands.add
        self._on_word = partial(add, why_not=lambda: self._why_hidden() or session.why_no_word())
        self._on_recording = partial(add, why_not=lambda: self._why_hidden() or session.why_no_audio())

    def _why_hidden(self) -> str:
        """An edit that the user cannot see is a correction lost."""
        return "" if self._session.word_in_sight else "Go to Inspect first, which shows the word."

    def _edit(self, name: str, change: Callable[[Recording, Word], Recording]) -> Callable[[], object]:
        return lambda: self._session.edit_word(name, change)

    def _mark(self, name: str, change: Callable[[Word], Word]) -> Callable[[], object]:
        return self._edit(name, lambda recording, word: recording.with_word(change(word)))

    def _selection(self) -> Span:
        if self._session.timeline.selection is None:
            raise WordWarpError("Select a stretch first: drag over it, or hold Shift with the arrow keys.")
        return self._session.timeline.selection
