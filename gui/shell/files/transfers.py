"""Bringing sound and labels into the project, and taking clips and labels out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from gui.audio import RecordDialog
from gui.context import Context
from gui.shell.files.clips import ClipCommand
from gui.shell.files.label_exports import EXPORTING, LabelExports
from gui.shell.files.opening import ProjectFiles
from gui.shell.files.outside_changes import OutsideChanges
from gui.shell.notices import Notices, show_folder
from gui.widgets import ask, plural
from workbench.formats.guesses import ImportChoices
from workbench.formats.labels import LABEL_FORMATS, Labels, Tier, read_labels, word_tier
from workbench.progress import Cancelled, Progress
from workbench.project import Content, Document, Project, Recording
from workbench.project.demo import DEMO_TITLE
from workbench.project.tiers import import_labels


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
            help="Take this recording's words from a TextGrid, Audacity, HTK, TIMIT or CSV file.",
            why_not=session.why_no_audio,
        )
        self.outside = OutsideChanges(window, context, notices)
        self._labels = LabelExports(window, context, notices, self.outside, files.saving)
        self._clips = ClipCommand(window, context, lambda: files.saving.folder, self._export)

    def import_labels(self, path: Path) -> None:
        recording = self._session.recording
        if recording is None or self.outside.merges_instead(recording, path):
            return
        try:
            labels = read_labels(path, recording=recording.path)
            tier = self._choose_tier(labels)
            number = next((str(k) for k, other in enumerate(labels.tiers, 1) if other is tier), None)
            labelled = import_labels(recording, path, ImportChoices(word_tier=number))
        except Cancelled:
            return
        self._session.edit("Import labels", lambda _: labelled)
        self._session.said.emit(
            f"{path.name} has no words, so these stay."
            if labelled.words is recording.words
            else f"{plural(len(labelled.words), 'word')} from {path.name}; Undo brings the others back."
        )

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

    def _choose_tier(self, labels: Labels) -> Tier | None:
        likeliest = word_tier(labels)
        tiers = {
            f"{number}. {tier.name} ({plural(len(tier.labelled), 'label')})": tier
            for number, tier in enumerate(labels.tiers, 1)
            if not tier.points and (tier.labelled or tier is likeliest)
        }
        if len(tiers) < 2:
            return likeliest
        first = next(index for index, tier in enumerate(tiers.values()) if tier is likeliest)
        question = "Which tier holds the words? The others are kept for export."
        name, chosen = QInputDialog.getItem(
            self._window, "Import labels", question, list(tiers), first, False
        )
        if not chosen:
            raise Cancelled
        return tiers[name]

    def _choose_labels(self) -> None:
        patterns = " ".join(f"*{suffix}" for known in LABEL_FORMATS.values() for suffix in known.suffixes)
        name, _ = QFileDialog.getOpenFileName(
            self._window,
            "Import labels",
            str(self._files.saving.folder),
            f"Label files ({patterns});;All files (*)",
        )
        if name:
            self.import_labels(Path(name))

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
