"""Bringing sound and labels into the project, and taking clips and labels out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.audio import RecordDialog
from gui.context import Context
from gui.shell.files.clips import ClipCommand
from gui.shell.files.label_exports import EXPORTING, LabelExports
from gui.shell.files.opening import ProjectFiles
from gui.shell.files.outside_changes import OutsideChanges
from gui.shell.notices import Notices, show_folder
from gui.widgets import ask
from workbench.progress import Progress
from workbench.project import Content, Document, Project, Recording
from workbench.project.demo import DEMO_TITLE


class Transfers:
    def __init__(self, window: QWidget, context: Context, notices: Notices, files: ProjectFiles) -> None:
        self._window, self._context, self._notices, self._files = window, context, notices, files
        self._session = session = context.session
        commands = context.commands

        commands.menu("File").addSeparator()
        commands.add(
            "import labels",
            "File",
            "&Import labels…",
            self._choose_labels,
            help="Take this recording's words from a TextGrid, an ELAN file, a table or another label file.",
            why_not=session.why_no_audio,
        )
        commands.add(
            "preview labels",
            "File",
            "Import labels with a preview…",
            lambda: self._choose_labels(preview=True),
            help="Choose the tier, columns, unit or encoding yourself.",
            why_not=session.why_no_audio,
        )
        self.outside = OutsideChanges(window, context, notices)
        self._labels = LabelExports(window, context, notices, self.outside, files.saving)
        self._clips = ClipCommand(window, context, lambda: files.saving.folder, self._export)

    def import_labels(self, path: Path) -> None:
        recording = self._session.recording
        if recording is not None and not self.outside.merges_instead(recording, path):
            self._files.importer.import_labels(path)

    def may_stop(self) -> bool:
        """Whether no export is under way, or the user would give it up."""
        if not any(job.title == EXPORTING and not job.cancelled for job in self._session.jobs.running):
            return True
        question, detail = "An export is still being written.", "If you quit now, it stays incomplete."
        return ask(self._window, question, detail, "&Wait", "&Quit anyway", "Cancel") == "&Quit anyway"

    def record(self) -> None:
        self._context.playback.stop()
        dialog = RecordDialog(self._context.devices, self._files.saving.folder, self._window)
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

    def _choose_labels(self, *, preview: bool = False) -> None:
        importer = self._files.importer
        if (path := importer.choose_file(self._files.saving.folder)) and preview:
            importer.import_labels(path, preview=True)
        elif path:
            self.import_labels(path)

    def _export(self, work: Callable[[Progress], str], folder: Path) -> None:
        show = {"Show folder": partial(show_folder, folder)}
        # A channel of its own, because a second export must not cancel the first.
        self._session.jobs.submit(
            f"export {id(work)}",
            work,
            lambda report: self._notices.post("export", report, actions=show),
            failed=lambda error: self._notices.post("export", f"The export stopped: {error}"),
            title=EXPORTING,
        )
