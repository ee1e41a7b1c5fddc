"""Bringing sound and labels into the project, and taking clips and labels out."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.audio import RecordDialog
from gui.context import Context
from gui.shell.notices import Notices
from gui.shell.project_files import ProjectFiles
from gui.widgets import ask, plural
from workbench.demo import DEMO_TITLE
from workbench.errors import FileError
from workbench.exporting import export_clips, segment_tier, textgrid_paths, write_textgrids
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.labels import LABEL_FORMATS, write_labels
from workbench.progress import Progress
from workbench.project import Content, Document, Project, Recording
from workbench.project.tiers import import_labels, labels_of

_WITH_SEGMENTS = "Praat TextGrid, with segments (*.TextGrid)"


class Transfers:
    def __init__(self, window: QWidget, context: Context, notices: Notices, files: ProjectFiles) -> None:
        self._window, self._context, self._notices, self._files = window, context, notices, files
        self._session = session = context.session
        commands = context.commands

        def needs_audio() -> str:
            return "" if session.audio else "Open a recording first."

        commands.menu("File").addSeparator()
        commands.add(
            "import labels",
            "File",
            "&Import labels…",
            self._choose_labels,
            help="Take this recording's words from a TextGrid, Audacity, HTK, TIMIT or CSV file.",
            why_not=needs_audio,
        )
        commands.add(
            "export labels",
            "File",
            "Export &labels…",
            self._export_labels,
            "Ctrl+Shift+L",
            help="Write this recording's words for Praat, Audacity or a spreadsheet.",
            why_not=needs_audio,
        )
        commands.add(
            "export all labels",
            "File",
            "Export a TextGrid for each recording…",
            self._export_textgrids,
            why_not=needs_audio,
        )
        commands.add(
            "export clips",
            "File",
            "&Export clips…",
            self._export_clips,
            "Ctrl+Shift+E",
            help="Write every word of the project to a file of its own.",
            why_not=needs_audio,
        )

    def import_labels(self, path: Path) -> None:
        recording = self._session.recording
        if recording is None:
            return
        labelled = import_labels(recording, path)
        self._session.edit("Import labels", lambda _: labelled)
        self._session.said.emit(
            f"{plural(len(labelled.words), 'word')} from {path.name}; Undo brings the others back."
        )

    def record(self) -> None:
        self._context.playback.stop()
        dialog = RecordDialog(self._context.devices, self._files.folder, self._window)
        path = dialog.path if dialog.exec() else None
        dialog.deleteLater()
        if path is None:
            return
        recording, project = Recording(path, content=Content.WORD_LIST), self._session.project
        if project.recordings and self._session.title != DEMO_TITLE:
            self._session.document.apply(
                "Record", replace(project, recordings=(*project.recordings, recording))
            )
            self._session.select(recording.id)
        else:
            self._files.replace(Document(Project((recording,))), path.name)

    def _choose_labels(self) -> None:
        patterns = " ".join(f"*{suffix}" for known in LABEL_FORMATS.values() for suffix in known.suffixes)
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Import labels", str(self._files.folder), f"Label files ({patterns});;All files (*)"
        )
        if name:
            self.import_labels(Path(name))

    def _export_labels(self) -> None:
        session = self._session
        recording, audio, recipe, analyser = (
            session.recording,
            session.audio,
            session.recipe,
            session.analyser,
        )
        if recording is None or audio is None:
            return
        filters = {
            f"{known.label} (*{known.suffixes[0]})": known.suffixes[0] for known in LABEL_FORMATS.values()
        }
        filters[_WITH_SEGMENTS] = ".TextGrid"
        dialog = QFileDialog(self._window, "Export labels", str(self._files.folder), ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(".TextGrid")
        dialog.selectFile(f"{recording.path.stem}.TextGrid")
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return
        path, with_segments = Path(dialog.selectedFiles()[0]), dialog.selectedNameFilter() == _WITH_SEGMENTS
        if path.suffix.lower() in AUDIO_SUFFIXES:
            raise FileError(path, "that is the name of a recording, not of a label file")

        def work(progress: Progress) -> str:
            found = analyser.detected(recording, recipe.endpoints)
            extra = [segment_tier(found, recipe, analyser, progress)] if with_segments else []
            write_labels(path, labels_of(found, extra), rate=audio.rate)
            return f"{plural(len(found.words), 'word')} written to {path}"

        self._export(work, path.parent)

    def _export_textgrids(self) -> None:
        if (folder := self._choose_folder("Export TextGrids to")) is None:
            return
        project, analyser = self._session.project, self._session.analyser
        paths = textgrid_paths(project.recordings, folder)
        if existing := sum(path.exists() for path in paths.values()):
            question = f"Replace {plural(existing, 'TextGrid')} in {folder.name}?"
            if ask(self._window, question, "", "&Replace", "Cancel") == "Cancel":
                return

        def work(progress: Progress) -> str:
            found, errors = analyser.detect_all(project, progress)
            write_textgrids(found.recordings, paths, progress)
            return f"{plural(len(found.recordings), 'TextGrid')} written to {folder}{_left_out(errors)}"

        self._export(work, folder)

    def _export_clips(self) -> None:
        if (folder := self._choose_folder("Export clips to")) is None:
            return
        project, analyser = self._session.project, self._session.analyser

        def work(progress: Progress) -> str:
            found, errors = analyser.detect_all(project, progress)
            written = export_clips(found.recordings, folder, analyser, progress)
            return f"{plural(len(written), 'clip')} written to {folder}{_left_out(errors)}"

        self._export(work, folder)

    def _choose_folder(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._window, title, str(self._files.folder))
        return Path(name) if name else None

    def _export(self, work: Callable[[Progress], str], folder: Path) -> None:
        show = {"Show folder": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder)))}
        # A channel of its own, because a second export must not cancel the first.
        self._session.jobs.submit(
            f"export {id(work)}",
            work,
            lambda report: self._notices.post("export", report, actions=show),
            failed=lambda error: self._notices.post("export", f"The export stopped: {error}"),
            title="Exporting",
        )


def _left_out(errors: list[FileError]) -> str:
    return f"; {plural(len(errors), 'unreadable recording')} left out" if errors else ""
