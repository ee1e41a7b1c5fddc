"""Bringing sound and labels into the project, and taking clips and labels out."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from gui.audio import RecordDialog
from gui.context import Context
from gui.shell.files.opening import ProjectFiles
from gui.shell.notices import Notices
from gui.widgets import ask, plural
from workbench.annotation.exporting import export_clips, segment_tier, textgrid_paths, write_textgrids
from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.files import UniqueNames
from workbench.formats.labels import LABEL_FORMATS, Labels, Tier, word_tier, write_labels
from workbench.progress import Cancelled, Progress
from workbench.project import Content, Document, Project, Recording
from workbench.project.demo import DEMO_TITLE
from workbench.project.tiers import import_labels, labels_of

_EXPORTING = "Exporting"
_WITH_SEGMENTS = "Praat TextGrid, with segments (*.TextGrid)"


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
        commands.add(
            "export labels",
            "File",
            "Export &labels…",
            self._export_labels,
            "Ctrl+Shift+L",
            help="Write this recording's words for Praat, Audacity or a spreadsheet.",
            why_not=session.why_no_audio,
        )
        commands.add(
            "export all labels",
            "File",
            "Export a TextGrid for each recording…",
            self._export_textgrids,
            why_not=session.why_no_audio,
        )
        commands.add(
            "export clips",
            "File",
            "&Export clips…",
            self._export_clips,
            "Ctrl+Shift+E",
            help="Write every word of the project to a file of its own.",
            why_not=session.why_no_audio,
        )

    def import_labels(self, path: Path) -> None:
        recording = self._session.recording
        if recording is None:
            return
        try:
            labelled = import_labels(recording, path, self._choose_tier)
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
        if not any(job.title == _EXPORTING and not job.cancelled for job in self._session.jobs.running):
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

    def _export_labels(self) -> None:
        session = self._session
        if session.recording is None:
            return
        filters = {
            f"{known.label} (*{known.suffixes[0]})": known.suffixes[0] for known in LABEL_FORMATS.values()
        }
        filters[_WITH_SEGMENTS] = ".TextGrid"
        dialog = QFileDialog(
            self._window, "Export labels", str(self._files.saving.folder), ";;".join(filters)
        )
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(".TextGrid")
        dialog.selectFile(f"{session.recording.path.stem}.TextGrid")
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        accepted = dialog.exec()
        dialog.deleteLater()
        # Read only now: a name that was being typed was entered as the dialog opened.
        recording, audio = session.recording, session.audio
        recipe, analyser = session.recipe, session.analyser
        if not accepted or recording is None or audio is None:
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
        if (folder := self._choose_clip_folder()) is None:
            return
        project, analyser = self._session.project, self._session.analyser

        def work(progress: Progress) -> str:
            found, errors = analyser.detect_all(project, progress)
            written = export_clips(found.recordings, folder, analyser, progress)
            return f"{plural(len(written), 'clip')} written to {folder}{_left_out(errors)}"

        self._export(work, folder)

    def _choose_clip_folder(self) -> Path | None:
        """Clips replace nothing, so among those of an earlier export the old ones would keep the names."""
        folder = self._choose_folder("Export clips to")
        if folder is None:
            return None
        try:
            names = [path.name for path in folder.iterdir()]
        except OSError as error:
            raise FileError(folder, error) from error
        if not (count := sum(Path(name).suffix.lower() in AUDIO_SUFFIXES for name in names)):
            return folder
        new = UniqueNames(names).claim("clips", "")
        question = f"{folder.name} already holds {plural(count, 'recording')}. None will be replaced."
        answers = {"In a &new folder": folder / new, "&Beside them": folder, "Cancel": None}
        return answers[ask(self._window, question, f"Write the clips to a new folder, “{new}”?", *answers)]

    def _choose_folder(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._window, title, str(self._files.saving.folder))
        return Path(name) if name else None

    def _export(self, work: Callable[[Progress], str], folder: Path) -> None:
        show = {"Show folder": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder)))}
        # A channel of its own, because a second export must not cancel the first.
        self._session.jobs.submit(
            f"export {id(work)}",
            work,
            lambda report: self._notices.post("export", report, actions=show),
            failed=lambda error: self._notices.post("export", f"The export stopped: {error}"),
            title=_EXPORTING,
        )


def _left_out(errors: list[FileError]) -> str:
    return f"; {plural(len(errors), 'unreadable recording')} left out" if errors else ""
