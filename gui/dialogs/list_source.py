"""A word list to type, paste or load, with the choices of how to read it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog, QPlainTextEdit, QPushButton, QWidget

from gui.dialogs.import_preview import GuessForm
from gui.state.jobs import Jobs
from gui.widgets import column, describe, label, row
from workbench.errors import WordWarpError
from workbench.formats.guesses import NO_CHOICES, Guess, ImportChoices, collect_guesses
from workbench.formats.word_lists import Item, ListText, load_list_text, parse_items

_CHANNEL = "word list"
_EMPTY = ListText("")
_FILES = "Word lists (*.txt *.csv *.tsv *.xlsx *.xls *.ods);;All files (*)"


@dataclass(frozen=True)
class ListState:
    """What is kept for the next recording of the same list."""

    source: ListText = _EMPTY
    choices: ImportChoices = NO_CHOICES
    path: Path | None = None
    file_guesses: tuple[Guess, ...] = ()


class ListSource(QWidget):
    changed = Signal()

    def __init__(self, state: ListState, jobs: Jobs, folder: Callable[[], Path]) -> None:
        super().__init__()
        self.state, self._jobs, self._folder = state, jobs, folder
        self.items: list[Item] = []
        self.problem = ""
        hint = "Type the names, one a line, or paste them. Rows from a spreadsheet may have several columns."
        self.editor = QPlainTextEdit(state.source.text, tabChangesFocus=True, placeholderText=hint)
        self.editor.setTabStopDistance(12 * self.fontMetrics().averageCharWidth())
        self.editor.selectAll()
        describe(self.editor, "Names")
        self.form = GuessForm(self._choose)
        load = QPushButton("&Load a list…", autoDefault=False)
        load.clicked.connect(self._browse)
        layout = column(row(label("The list that was read", "heading"), None, load), self.editor, self.form)
        layout.setStretchFactor(self.editor, 1)
        self.setLayout(layout)
        self.editor.textChanged.connect(self._follow_text)
        self._parse()

    def stop(self) -> None:
        self._jobs.cancel(_CHANNEL)

    def _follow_text(self) -> None:
        text, old = self.editor.toPlainText(), self.state.source
        if text.partition("\n")[0] == old.text.partition("\n")[0]:
            self.state = replace(self.state, source=old._replace(text=text))
        else:  # another list, to which the choices do not apply
            self.state = ListState(ListText(text))
        self._parse()

    def _parse(self) -> None:
        with collect_guesses() as guesses:
            try:
                self.items, self.problem = parse_items(self.state.source, self.state.choices), ""
            except WordWarpError as error:
                self.items, self.problem = [], str(error)
        self.form.show_guesses([*self.state.file_guesses, *guesses], keep_others=bool(self.problem))
        self.changed.emit()

    def _choose(self, key: str, value: str) -> None:
        if key in ("encoding", "sheet") and self.state.path is not None:
            self._load(self.state.path, NO_CHOICES.with_choice(key, value))
            return
        # With or without headings, the columns have other names.
        choices = NO_CHOICES if key == "header" else self.state.choices
        self.state = replace(self.state, choices=choices.with_choice(key, value))
        self._parse()

    def _browse(self) -> None:
        folder = self.state.path.parent if self.state.path else self._folder()
        if name := QFileDialog.getOpenFileName(self, "Load a word list", str(folder), _FILES)[0]:
            self._load(Path(name), NO_CHOICES)

    def _load(self, path: Path, choices: ImportChoices) -> None:
        def read(_: object) -> ListState:
            with collect_guesses() as guesses:
                return ListState(load_list_text(path, choices), NO_CHOICES, path, tuple(guesses))

        self._jobs.submit(_CHANNEL, read, self._show, failed=self._fail)

    def _show(self, state: ListState) -> None:
        self.state = state
        self.editor.setPlainText(state.source.text)

    def _fail(self, error: WordWarpError) -> None:
        self.items, self.problem = [], str(error)
        self.changed.emit()
