"""Shows how files would be read where that is in doubt, and lets the user choose otherwise."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QWidget

from gui.dialogs.buttons import accept_or_cancel
from gui.dialogs.table import fill_table, text_table
from gui.state.jobs import Jobs
from gui.widgets import ChoiceBox, column, describe, label, plural, row
from workbench.errors import FileError, WordWarpError
from workbench.formats.files import readable
from workbench.formats.guesses import Guess, ImportChoices, collect_guesses, doubts
from workbench.progress import Progress
from workbench.project import Project, Recording

Opened = tuple[Project, list[FileError]]
Read = Callable[[ImportChoices, Progress], Opened]

_CHANNEL = "import preview"
_MOST_ROWS = 300
_MOST_REMARKS = 6
_TITLES = {
    "pattern": "File names",
    "encoding": "Encoding",
    "sheet": "Sheet",
    "header": "Headings",
    "name_column": "Names",
    "start_column": "Start",
    "end_column": "End",
    "duration_column": "Duration",
    "time_unit": "Times are in",
    "label_column": "Labels",
    "tier_column": "Tier names",
    "file_column": "Recordings",
    "word_tier": "Tier of words",
    "pauses": "Pause labels",
}
# A tier or column that was chosen by name may no longer have that name after these choices.
_NAMED = ("word_tier", *(key for key in _TITLES if key.endswith("_column")))
_RENAMES = {"encoding": _NAMED, "sheet": _NAMED, "tier_column": ("word_tier",)}


@dataclass(frozen=True)
class Trial:
    """What reading with some choices gave."""

    choices: ImportChoices
    opened: Opened
    guesses: list[Guess]


def try_reading(read: Read, choices: ImportChoices, progress: Progress) -> Trial:
    with collect_guesses() as guesses:
        return Trial(choices, read(choices, progress), guesses)


def remark_text(guess: Guess, files: int) -> str:
    name = "The text" if guess.path is None else readable(guess.path.absolute().name)
    return f"{name}{f' and {files - 1} more' if files > 1 else ''}: {guess.remark}."


class GuessForm(QWidget):
    """A box for each thing that a reader decided. Those in doubt are marked."""

    def __init__(self, on_choice: Callable[[str, str], None]) -> None:
        super().__init__()
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self.boxes = {key: ChoiceBox({}, partial(on_choice, key)) for key in _TITLES}
        self._labels = {key: label(title) for key, title in _TITLES.items()}
        for key, box in self.boxes.items():
            box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(38)
            describe(box, _TITLES[key])
            self._form.addRow(self._labels[key], box)
            self._form.setRowVisible(box, False)

    def show_guesses(self, guesses: Sequence[Guess], *, keep_others: bool = False) -> None:
        """After a failure the reader has not come to every decision, so the other boxes are kept."""
        first: dict[str, Guess] = {}
        for guess in sorted(guesses, key=lambda guess: guess.sure):
            first.setdefault(guess.key, guess)
        for key, box in self.boxes.items():
            if key in first:
                box.offer(dict(first[key].choices))
                box.show_value(first[key].chosen)
                self._labels[key].setText(_TITLES[key] + ("" if first[key].sure else " (guessed)"))
            if key in first or not keep_others:
                self._form.setRowVisible(box, key in first and len(first[key].choices) > 1)


class ImportPreview(QDialog):
    def __init__(self, title: str, verb: str, jobs: Jobs, read: Read, trial: Trial, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.resize(980, 540)
        self.trial = trial
        """The reading that is shown."""
        self._jobs, self._read, self._choices = jobs, read, trial.choices
        self._accepted = False
        self.form = GuessForm(self._choose)
        self.remarks = label(wrap=True)
        self.problems = label(role="warning", wrap=True)
        self.summary = label(role="heading")
        self.words = text_table("Words", ("Recording", "Speaker", "Word", "Start (s)", "End (s)"), [], 2)
        self.words.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        buttons, self._accept = accept_or_cancel(self, verb)
        sides = row(
            column(label("How to read it", "heading"), self.form, None),
            column(self.summary, self.words),
            spacing=16,
        )
        sides.setStretch(1, 1)
        self.setLayout(column(sides, self.remarks, self.problems, buttons, margin=12, spacing=10))
        self.finished.connect(lambda: jobs.cancel(_CHANNEL))
        self._show(trial)
        # Not on a button: when Open gets disabled, the keyboard would pass to Cancel.
        next((box for box in self.form.boxes.values() if not box.isHidden()), self.words).setFocus()

    def accept(self) -> None:
        """If the last choice is still being read, the dialog closes once that has succeeded."""
        self._accepted = self._jobs.busy(_CHANNEL)
        if not self._accepted:
            super().accept()

    def _choose(self, key: str, value: str) -> None:
        outdated = dict.fromkeys(_RENAMES.get(key, ()))
        self._choices = replace(self._choices, **outdated).with_choice(key, value)
        self._accept.setEnabled(True)
        self.summary.setText("Reading…")
        self._jobs.submit(
            _CHANNEL, partial(try_reading, self._read, self._choices), self._show, failed=self._fail
        )

    def _fail(self, error: WordWarpError) -> None:
        self.summary.setText("Nothing could be read")
        self.problems.setText(str(error))
        self.problems.show()
        fill_table(self.words, [])
        self._accept.setEnabled(False)
        self._accepted = False

    def _show(self, trial: Trial) -> None:
        self.trial = trial
        project, errors = trial.opened
        self.form.show_guesses(trial.guesses, keep_others=bool(errors))
        remarks = list(itertools.starmap(remark_text, doubts(trial.guesses)))
        self.remarks.setText(_first_lines(remarks) or "Check that the words are right.")
        self.problems.setText(
            _first_lines([f"{readable(error.path.name)}: {error.cause}" for error in errors])
        )
        self.problems.setVisible(bool(errors))
        doubted = {guess.path.stem for guess in trial.guesses if guess.path and not guess.sure}
        recordings = sorted(project.recordings, key=lambda recording: recording.path.stem not in doubted)
        rows = itertools.chain.from_iterable(map(_rows, recordings))
        fill_table(self.words, list(itertools.islice(rows, _MOST_ROWS)))
        self.words.setColumnHidden(0, len(recordings) < 2)
        self.words.setColumnHidden(1, not any(recording.speaker for recording in recordings))
        timed = any(word.duration for recording in recordings for word in recording.words)
        for index in (3, 4):
            self.words.setColumnHidden(index, not timed)
        words = sum(len(recording.words) for recording in recordings)
        self.summary.setText(
            f"{plural(words, 'word')} in {plural(len(recordings), 'recording')}"
            + (f"; the first {_MOST_ROWS} are shown" if words > _MOST_ROWS else "")
            if recordings
            else "Nothing could be read"
        )
        self._accept.setEnabled(bool(recordings))
        if self._accepted and not errors:
            super().accept()
        self._accepted = False


def _first_lines(lines: list[str]) -> str:
    more = [f"…and {len(lines) - _MOST_REMARKS} more."] if len(lines) > _MOST_REMARKS else []
    return "\n".join([*lines[:_MOST_REMARKS], *more])


def _rows(recording: Recording) -> Iterator[tuple[str, ...]]:
    name = readable(recording.path.name)
    if not recording.words:
        yield name, recording.speaker, "(to be found by their sound)", "", ""
    for word in recording.words:
        times = (f"{time:.3f}" if word.duration else "" for time in word.span)
        yield name, recording.speaker, word.label or "(no name)", *times
