"""The File menu's commands for choosing what to open, and for saving."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from gui.context import Context
from gui.shell.files.opening import ProjectFiles
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.files import readable
from workbench.formats.guesses import ImportChoices
from workbench.project.storage import SUFFIX

_AUDIO = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in sorted(AUDIO_SUFFIXES))
_OPEN_FILTER = f"Recordings and projects (*{SUFFIX} {_AUDIO});;Projects (*{SUFFIX});;All files (*)"
_NO_DETAILS = QFileDialog.Option.HideNameFilterDetails


class FileCommands:
    def __init__(self, window: QWidget, context: Context, files: ProjectFiles) -> None:
        self._window, self._context, self._files = window, context, files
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
            self._files.open_demo,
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
        add("save", "File", "&Save project", self._files.saving.save, "Ctrl+S", icon="content-save-outline")
        add("save as", "File", "Save project as…", self._files.saving.save_as, "Ctrl+Shift+S")

    def _chosen_files(self, title: str) -> list[Path]:
        names, _ = QFileDialog.getOpenFileNames(
            self._window, title, str(self._files.saving.folder), _OPEN_FILTER, options=_NO_DETAILS
        )
        return [Path(name) for name in names]

    def _choose_files(self) -> None:
        if paths := self._chosen_files("Open recordings or a project"):
            self._files.open(paths)

    def _choose_more(self) -> None:
        if paths := self._chosen_files("Add recordings"):
            self._files.add(paths)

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
            self._window, "Open a folder of recordings", str(self._files.saving.folder)
        ):
            self._files.open([Path(name)], choices=ImportChoices(pattern=pattern))

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in self._context.preferences.recent():
            self._recent.addAction(readable(str(path)).replace("&", "&&"), partial(self._files.open, [path]))
        if self._recent.isEmpty():
            self._recent.addAction("Nothing yet").setEnabled(False)
