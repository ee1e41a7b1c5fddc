"""Opening and recovering projects."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.context import Context
from gui.dialogs.import_preview import Opened, Trial
from gui.shell.files.audio_problems import AudioProblems
from gui.shell.files.autosave import Autosave
from gui.shell.files.importing import Importer
from gui.shell.files.saving import Saving, file_stamp
from gui.shell.notices import Notices
from gui.state.session import Place
from gui.widgets import ask
from workbench.errors import FileError, WordWarpError
from workbench.formats.files import readable
from workbench.formats.guesses import NO_CHOICES, ImportChoices
from workbench.progress import Progress
from workbench.project import Document, open_paths
from workbench.project.demo import DEMO_TITLE, demo_project, demo_start
from workbench.project.storage import is_project_path
from workbench.recipe import Recipe


class ProjectFiles:
    def __init__(self, window: QWidget, context: Context, notices: Notices, saving: Saving) -> None:
        self._window, self._context, self._notices = window, context, notices
        self._session = context.session
        self.saving = saving
        self._demo_word_list = False
        self.importer = Importer(window, context, notices)
        self.problems = AudioProblems(window, context, notices)
        self.autosave = Autosave(self._session, context.preferences.folder / "recovery")
        self.autosave.failed.connect(self._report_autosave)

    def start(
        self, paths: Sequence[Path], adjust: Callable[[Recipe], Recipe], choices: ImportChoices | None
    ) -> None:
        """Open work left by a crash if the user wants it; else `paths`, the last project or the demo."""
        if self._recover():
            return
        last = [path for path in self._context.preferences.recent() if is_project_path(path)][:1]
        if paths:
            self.open(paths, adjust, choices or NO_CHOICES)
        elif last and last[0].is_file():
            self.open(last, adjust)
        else:
            try:
                self.open_demo(adjust)
            except WordWarpError as error:
                self._notices.post("open", str(error))

    def open(
        self,
        paths: Sequence[Path],
        adjust: Callable[[Recipe], Recipe] | None = None,
        choices: ImportChoices = NO_CHOICES,
    ) -> None:
        as_read = file_stamp(paths[0])

        def arrive(trial: Trial) -> None:
            project, errors = trial.opened
            is_project = is_project_path(paths[0])
            if not project.recordings and not is_project:
                self._notices.post("open", str(errors[0]), details=tuple(map(str, errors[1:])))
                return
            document = Document(project, paths[0].absolute() if is_project else None)
            if adjust is not None:
                chosen = replace(project, recipe=adjust(project.recipe))
                # On a saved project, the command line's choices are a change that can be undone.
                if is_project:
                    document.apply("Options of the command line", chosen)
                else:
                    document.fill_in(chosen)
            name = paths[0].resolve().name + (f" and {len(paths) - 1} more" if len(paths) > 1 else "")
            if not self.saving.may_leave():
                return
            if is_project and file_stamp(paths[0]) != as_read:
                # The question has just saved newer work into this very file.
                self.open(paths, adjust, choices)
                return
            self._show(document, readable(name))
            self.problems.report_skipped(errors)
            if len(paths) == 1:
                self._context.preferences.note_recent(paths[0])
                if not is_project:
                    self._offer_project(self.saving.usual_path())

        self._read(paths, choices, arrive)

    def open_demo(self, adjust: Callable[[Recipe], Recipe] = lambda recipe: recipe) -> None:
        project = demo_project()
        start = demo_start(project, word_list=self._demo_word_list)
        self.replace(Document(replace(project, recipe=adjust(project.recipe))), DEMO_TITLE, start)

    def set_demo_start(self, *, word_list: bool) -> None:
        """Whether the demo shows its word list, now if it is open, or else a single word."""
        changed, self._demo_word_list = word_list != self._demo_word_list, word_list
        is_open = self._session.title == DEMO_TITLE
        if changed and is_open and (start := demo_start(self._session.project, word_list=word_list)):
            self._session.select(*start)

    def add(self, paths: Sequence[Path]) -> None:
        def arrive(trial: Trial) -> None:
            project = self._session.project
            known = {recording.path for recording in project.recordings}
            new = [recording for recording in trial.opened[0].recordings if recording.path not in known]
            self._session.document.apply(
                "Add recordings", replace(project, recordings=(*project.recordings, *new))
            )
            self.problems.report_skipped(trial.opened[1])
            if new:
                self._session.select(new[0].id)

        self._read(paths, NO_CHOICES, arrive)

    def replace(self, document: Document, title: str, first: Place | None = None) -> bool:
        """Show another document, unless the user would rather stay with unsaved work."""
        if not self.saving.may_leave():
            return False
        self._show(document, title, first)
        return True

    def _show(self, document: Document, title: str, first: Place | None = None) -> None:
        self.autosave.discard()
        self._notices.clear(keep="recovery")
        self.saving.on_disk = None if document.path is None else file_stamp(document.path)
        self._session.load(document, title, first)
        self.problems.check_project()

    def _offer_project(self, path: Path) -> None:
        """Someone who opens the audio again would otherwise think that the corrections are gone."""
        if file_stamp(path):
            text = f"Earlier corrections may be in {readable(path.name)}."
            self._notices.post("project", text, actions={"Open it": lambda: self.open([path])})

    def _read(self, paths: Sequence[Path], choices: ImportChoices, arrive: Callable[[Trial], None]) -> None:
        def read(choices: ImportChoices, progress: Progress) -> Opened:
            return open_paths(paths, progress=progress, choices=choices)

        self.importer.read("Open", readable(paths[0].absolute().name), read, choices, arrive)

    def _recover(self) -> bool:
        for orphan in self.autosave.orphans():
            try:
                document = orphan.read()
            except FileError as error:
                self._notices.post("recovery", f"Unsaved work could not be recovered: {error}")
                continue
            recordings = document.project.recordings
            title = readable(
                (document.path or (recordings[0].path if recordings else Path("a project"))).name
            )
            question = f"WordWarp stopped with unsaved work on {title}."
            saved, copied = document.path and file_stamp(document.path), file_stamp(orphan.path)
            outdated = bool(saved and copied and saved[1] > copied[1])
            detail = "The project has been saved since. Recover it anyway?" if outdated else "Recover it?"
            answer = ask(self._window, question, detail, "&Recover", "&Discard", "&Not now")
            if answer == "&Recover":
                if self.replace(document, title):
                    if outdated:
                        self.saving.on_disk = None  # so that saving asks first
                    if self.autosave.write_now():
                        orphan.discard()
                return True
            if answer == "&Discard":
                orphan.discard()
        return False

    def _report_autosave(self, problem: str) -> None:
        if problem:
            self._notices.post("autosave", f"No recovery copy can be kept, so save often. {problem}")
        else:
            self._notices.withdraw("autosave")
