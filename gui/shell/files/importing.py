"""Reading other programs' files, with a preview wherever a reader is in doubt."""

import itertools
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui.context import Context
from gui.dialogs.import_preview import ImportPreview, Opened, Read, Trial, remark_text, try_reading
from gui.shell.notices import Notices
from gui.widgets import plural
from workbench.errors import FileError, WordWarpError
from workbench.formats.files import readable
from workbench.formats.guesses import NO_CHOICES, ImportChoices, collect_guesses, doubts
from workbench.formats.labels import LABEL_SUFFIXES
from workbench.progress import Progress
from workbench.project import Project
from workbench.project.tiers import import_labels

_CHANNEL = "open"
_PATTERNS = " ".join(f"*{suffix}" for suffix in (".TextGrid", *LABEL_SUFFIXES))


class Importer:
    def __init__(self, window: QWidget, context: Context, notices: Notices) -> None:
        self._window, self._session, self._notices = window, context.session, notices

    def read(
        self,
        verb: str,
        name: str,
        read: Read,
        choices: ImportChoices,
        arrive: Callable[[Trial], None],
        wants_preview: Callable[[Trial], bool] = lambda _: False,
    ) -> None:
        """Call `read` in a job, and `arrive` with the reading that the user accepts, if any."""

        def refuse(error: WordWarpError) -> None:
            self._notices.post("open", str(error))

        def done(first: Trial) -> None:
            trial: Trial | None = first
            if wants_preview(first) or any(guess.key and not guess.sure for guess in first.guesses):
                trial = self._preview(verb, name, read, first)
            try:
                if trial is not None:
                    arrive(trial)
                    self._post_remarks(trial)
            except WordWarpError as error:
                refuse(error)

        work = partial(try_reading, read, choices)
        self._session.jobs.submit(_CHANNEL, work, done, failed=refuse, title=f"{verb}ing {name}")

    def choose_file(self, folder: Path) -> Path | None:
        filters = f"Label files ({_PATTERNS});;WAV files with regions (*.wav *.WAV);;All files (*)"
        hidden = QFileDialog.Option.HideNameFilterDetails
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Import labels", str(folder), filters, options=hidden
        )
        return Path(name) if name else None

    def import_labels(self, path: Path, *, preview: bool = False) -> None:
        """Give the present recording the words of a label file."""
        session = self._session
        if (recording := session.recording) is None:
            return

        def read(choices: ImportChoices, _progress: Progress) -> Opened:
            try:
                return Project((import_labels(recording, path, choices),)), []
            except FileError as error:
                return Project(), [error]

        def has_choice(trial: Trial) -> bool:
            several_tiers = any(g.key == "word_tier" and len(g.choices) > 2 for g in trial.guesses)
            return several_tiers or (bool(trial.guesses) and (preview or bool(trial.opened[1])))

        def arrive(trial: Trial) -> None:
            project, errors = trial.opened
            if errors:
                raise errors[0]
            (labelled,) = project.recordings
            if (present := session.project.recording(recording.id)) is None:
                return
            if present is not recording:  # it was edited, or its words were found, in the meantime
                with collect_guesses():
                    labelled = import_labels(present, path, trial.choices)
            session.edit("Import labels", lambda _: labelled, recording.id)
            session.said.emit(
                f"{path.name} has no words, so these stay."
                if labelled.words is present.words
                else f"{plural(len(labelled.words), 'word')} from {path.name}; Undo brings the others back."
            )

        self.read("Import", readable(path.name), read, NO_CHOICES, arrive, has_choice)

    def _preview(self, verb: str, name: str, read: Read, first: Trial) -> Trial | None:
        dialog = ImportPreview(f"{verb} {name}", f"&{verb}", self._session.jobs, read, first, self._window)
        trial = dialog.trial if dialog.exec() else None
        dialog.deleteLater()
        return trial

    def _post_remarks(self, trial: Trial) -> None:
        """Those that come with no choice, and so with no preview."""
        remarks = list(itertools.starmap(remark_text, doubts(g for g in trial.guesses if not g.key)))
        if remarks:
            self._notices.post("import", remarks[0], details=tuple(remarks[1:]))
