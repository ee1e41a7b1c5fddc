"""Opening, saving and recovering projects."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from gui.context import Context
from gui.shell.audio_problems import AudioProblems
from gui.shell.autosave import Autosave
from gui.shell.notices import Notices
from gui.widgets import ask, message_box
from workbench.demo import DEMO_TITLE, DEMO_WORD, demo_project
from workbench.errors import FileError, WordWarpError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.audio.identity import stamp
from workbench.formats.files import readable
from workbench.project import Document, Project, Take, open_paths
from workbench.project.storage import SUFFIX, is_project_path
from workbench.recipe import Recipe

_CHANNEL = "open"
_AUDIO = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in sorted(AUDIO_SUFFIXES))
_OPEN_FILTER = f"Recordings and projects (*{SUFFIX} {_AUDIO});;Projects (*{SUFFIX});;All files (*)"
_NO_DETAILS = QFileDialog.Option.HideNameFilterDetails

Opened = tuple[Project, list[FileError]]
_Stamp = tuple[int, int] | None


class ProjectFiles:
    def __init__(
        self, window: QWidget, context: Context, notices: Notices, finish_edits: Callable[[], bool]
    ) -> None:
        """`finish_edits` takes in whatever is half entered, and says whether the project may be left."""
        self._window, self._context, self._notices, self._finish_edits = (
            window,
            context,
            notices,
            finish_edits,
        )
        self._session = context.session
        self._on_disk: _Stamp = None
        """The project's file as it was last read or written here."""
        self.problems = AudioProblems(window, context, notices)
        self.autosave = Autosave(self._session, context.preferences.folder / "recovery")
        self.autosave.failed.connect(self._report_autosave)
        add = context.commands.add
        add(
            "open",
            "File",
            "&Open…",
            self._choose_files,
            "Ctrl+O",
            icon="file-music-outline",
            help="Open recordings or a project.",
        )
        add(
            "open folder",
            "File",
            "Open &folder…",
            self._choose_folder,
            "Ctrl+Shift+O",
            icon="folder-open-outline",
            help="Open a folder of recordings.",
        )
        add(
            "open named",
            "File",
            "Open folder with a name pattern…",
            self._choose_named_folder,
            help="For files that are not named like word_speaker_take.wav.",
        )
        self._recent = context.commands.menu("File/Open &recent")
        self._recent.aboutToShow.connect(self._list_recent)
        add(
            "demo",
            "File",
            "Open the &demo",
            self.open_demo,
            help="Brown's calculator words, in synthetic speech.",
        )
        add(
            "add",
            "File",
            "&Add recordings…",
            self._choose_more,
            "Ctrl+Shift+I",
            help="Add recordings to this project.",
        )
        context.commands.menu("File").addSeparator()
        add("save", "File", "&Save project", self.save, "Ctrl+S", icon="content-save-outline")
        add("save as", "File", "Save project as…", self.save_as, "Ctrl+Shift+S")

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        document, recording = self._session.document, self._session.recording
        if document.path is not None:
            return document.path.parent
        return recording.path.parent if recording and self._session.title != DEMO_TITLE else Path.home()

    def start(self, paths: Sequence[Path], adjust: Callable[[Recipe], Recipe], pattern: str | None) -> None:
        """Open work left by a crash if the user wants it; else `paths`, the last project or the demo."""
        if self._recover():
            return
        last = [path for path in self._context.preferences.recent() if is_project_path(path)][:1]
        if paths:
            self.open(paths, adjust, pattern)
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
        pattern: str | None = None,
    ) -> None:
        as_read = _stamp(paths[0])

        def arrive(opened: Opened) -> None:
            project, errors = opened
            is_project = is_project_path(paths[0])
            if not project.recordings and not is_project:
                self._notices.post("open", str(errors[0]), details=tuple(map(str, errors[1:])))
                return
            document = Document(project, paths[0].absolute() if is_project else None)
            if adjust is not None:
                chosen = replace(project, recipe=adjust(project.recipe))
                # On a saved project, the command line's choices are a change that can be undone.
                document.apply("Options of the command line", chosen) if is_project else document.fill_in(
                    chosen
                )
            name = paths[0].resolve().name + (f" and {len(paths) - 1} more" if len(paths) > 1 else "")
            if not self.may_leave():
                return
            if is_project and _stamp(paths[0]) != as_read:
                # The question has just saved newer work into this very file.
                self.open(paths, adjust, pattern)
                return
            self._show(document, readable(name))
            self.problems.report_skipped(errors)
            if len(paths) == 1:
                self._context.preferences.note_recent(paths[0])
                if not is_project:
                    self._offer_project(self._usual_path())

        self._read(paths, pattern, arrive)

    def open_demo(self, adjust: Callable[[Recipe], Recipe] = lambda recipe: recipe) -> None:
        project = demo_project()
        first = next(take for take in project.takes() if (take.label, take.recording.take) == DEMO_WORD)
        self.replace(Document(replace(project, recipe=adjust(project.recipe))), DEMO_TITLE, first)

    def add(self, paths: Sequence[Path]) -> None:
        def arrive(opened: Opened) -> None:
            project = self._session.project
            known = {recording.path for recording in project.recordings}
            new = [recording for recording in opened[0].recordings if recording.path not in known]
            self._session.document.apply(
                "Add recordings", replace(project, recordings=(*project.recordings, *new))
            )
            self.problems.report_skipped(opened[1])
            if new:
                self._session.select(new[0].id)

        self._read(paths, None, arrive)

    def replace(self, document: Document, title: str, first: Take | None = None) -> bool:
        """Show another document, unless the user would rather stay with unsaved work."""
        if not self.may_leave():
            return False
        self._show(document, title, first)
        return True

    def may_leave(self) -> bool:
        if not self._finish_edits():
            return False
        if not self._session.document.modified:
            return True
        question = f"Save the changes to {self._session.title or 'this project'}?"
        answer = ask(
            self._window, question, "Your audio files are never changed.", "&Save", "&Discard", "Cancel"
        )
        return self.save() if answer == "&Save" else answer == "&Discard"

    def save(self) -> bool:
        path = self._session.document.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in (None, self._on_disk):
            question = f"{readable(path.name)} has been saved from elsewhere since this work on it began."
            detail = "Replacing it loses what was saved there."
            answer = ask(self._window, question, detail, "Save &as…", "&Replace", "Cancel")
            if answer != "&Replace":
                return answer != "Cancel" and self.save_as()
        return self._save_to(path)

    def save_as(self) -> bool:
        suggested = self._session.document.path or self._usual_path()
        dialog = QFileDialog(self._window, "Save project", str(suggested), f"WordWarp project (*{SUFFIX})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(SUFFIX)
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return False
        path = Path(dialog.selectedFiles()[0])
        if not is_project_path(path):
            # Whatever the name ends in, it may be a recording's or a label file's.
            path = path.with_name(path.name + SUFFIX)
            if (
                path.exists()
                and ask(self._window, f"Replace {path.name}?", "", "&Replace", "Cancel") == "Cancel"
            ):
                return False
        return self._save_to(path)

    def _usual_path(self) -> Path:
        return self.folder / f"{Path(self._session.title or 'project').stem}{SUFFIX}"

    def _show(self, document: Document, title: str, first: Take | None = None) -> None:
        self.autosave.discard()
        self._notices.clear(keep="recovery")
        self._on_disk = None if document.path is None else _stamp(document.path)
        self._session.load(document, title, first)
        self.problems.check_project()

    def _offer_project(self, path: Path) -> None:
        """Someone who opens the audio again would otherwise think that the corrections are gone."""
        if _stamp(path):
            text = f"Earlier corrections may be in {readable(path.name)}."
            self._notices.post("project", text, actions={"Open it": lambda: self.open([path])})

    def _save_to(self, path: Path) -> bool:
        self._finish_edits()
        title, self._session.title = self._session.title, readable(path.name)
        try:
            self._session.document.save(path)
        except FileError as error:
            self._session.title = title
            advice = (
                "Your edits are still here. Make room, or choose another place with File > Save project as."
            )
            message_box(self._window, f"The project was not saved.\n{error}", advice).exec()
            return False
        self._on_disk = _stamp(path)
        self._context.preferences.note_recent(path)
        self._session.said.emit(f"Saved {path}")
        return True

    def _read(self, paths: Sequence[Path], pattern: str | None, arrive: Callable[[Opened], None]) -> None:
        def refuse(error: WordWarpError) -> None:
            self._notices.post("open", str(error))

        def guarded(opened: Opened) -> None:
            try:
                arrive(opened)
            except WordWarpError as error:
                refuse(error)

        self._session.jobs.submit(
            _CHANNEL,
            lambda progress: open_paths(paths, pattern=pattern, progress=progress),
            guarded,
            failed=refuse,
            title=f"Opening {readable(paths[0].name)}",
        )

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
            saved, copied = document.path and _stamp(document.path), _stamp(orphan.path)
            outdated = bool(saved and copied and saved[1] > copied[1])
            detail = "The project has been saved since. Recover it anyway?" if outdated else "Recover it?"
            answer = ask(self._window, question, detail, "&Recover", "&Discard", "&Not now")
            if answer == "&Recover":
                if self.replace(document, title):
                    if outdated:
                        self._on_disk = None  # so that saving asks first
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

    def _chosen_files(self, title: str) -> list[Path]:
        names, _ = QFileDialog.getOpenFileNames(
            self._window, title, str(self.folder), _OPEN_FILTER, options=_NO_DETAILS
        )
        return [Path(name) for name in names]

    def _choose_files(self) -> None:
        if paths := self._chosen_files("Open recordings or a project"):
            self.open(paths)

    def _choose_more(self) -> None:
        if paths := self._chosen_files("Add recordings"):
            self.add(paths)

    def _choose_named_folder(self) -> None:
        preferences = self._context.preferences
        question = "How are the files named? Use {word}, and {speaker}, {take} or / as needed."
        usual = preferences.get("name pattern", "{speaker}/{word}{take}")
        pattern, entered = QInputDialog.getText(self._window, "Name pattern", question, text=usual)
        if entered:
            preferences.set("name pattern", pattern)
            self._choose_folder(pattern)

    def _choose_folder(self, pattern: str | None = None) -> None:
        if name := QFileDialog.getExistingDirectory(
            self._window, "Open a folder of recordings", str(self.folder)
        ):
            self.open([Path(name)], pattern=pattern)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in self._context.preferences.recent():
            self._recent.addAction(readable(str(path)).replace("&", "&&"), partial(self.open, [path]))
        if self._recent.isEmpty():
            self._recent.addAction("Nothing yet").setEnabled(False)


def _stamp(path: Path) -> _Stamp:
    try:
        return stamp(path)
    except FileError:
        return None
