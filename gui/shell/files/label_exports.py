"""Writing label files, merged with what other programs have done to them."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui.context import Context
from gui.dialogs.conflicts import ask_about
from gui.shell.files.outside_changes import EXPORT_CHANNEL, OutsideChanges, backups_button
from gui.shell.files.saving import Saving
from gui.shell.notices import Notices, show_folder
from workbench.annotation.exporting import LabelExport, shared_files, textgrid_paths
from workbench.errors import FileError, WordWarpError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.labels import LABEL_FORMATS, format_of
from workbench.progress import Progress
from workbench.project import Recording
from workbench.project.exchange import with_updates

EXPORTING = "Exporting"
_WITH_SEGMENTS = "Praat TextGrid, with segments (*.TextGrid)"


class LabelExports:
    def __init__(
        self,
        window: QWidget,
        context: Context,
        notices: Notices,
        outside: OutsideChanges,
        saving: Saving,
    ) -> None:
        self._window, self._session, self._notices = window, context.session, notices
        self._outside, self._saving = outside, saving
        add = partial(context.commands.add, why_not=context.session.why_no_audio)
        add(
            "export labels",
            "File",
            "Export &labels…",
            self._export_one,
            "Ctrl+Shift+L",
            help="Write this recording's words for Praat, ELAN, Audacity or a spreadsheet.",
        )
        add(
            "export all labels",
            "File",
            "Export a TextGrid for each recording…",
            self._export_all,
            help="TextGrids that are there already are merged with, and left alone if nothing has changed.",
        )
        add(
            "update labels",
            "File",
            "&Update the TextGrids and ELAN files",
            self._update,
            "Ctrl+Shift+P",
            help="Write your edits to the files that the recordings were imported from or exported to.",
            why_not=self._why_no_update,
        )

    def _why_no_update(self) -> str:
        known = any(next(shared_files(r), None) for r in self._session.project.with_label_files)
        return "" if known else "Import or export a TextGrid or an ELAN file first."

    def _export_one(self) -> None:
        recording = self._session.recording
        if recording is None:
            return
        usual = next(shared_files(recording), self._saving.folder / f"{recording.path.stem}.TextGrid")
        filters = {
            f"{known.label} (*{known.suffixes[0]})": known.suffixes[0] for known in LABEL_FORMATS.values()
        }
        filters[_WITH_SEGMENTS] = ".TextGrid"
        dialog = QFileDialog(self._window, "Export labels", str(usual.parent), ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)  # the file is merged with
        dialog.selectNameFilter(list(filters)[list(LABEL_FORMATS).index(format_of(usual))])
        dialog.setDefaultSuffix(usual.suffix)
        dialog.selectFile(usual.name)
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        accepted = dialog.exec()
        dialog.deleteLater()
        # Read again: a name that was being typed was entered as the dialog opened.
        if not accepted or (recording := self._session.recording) is None:
            return
        path = Path(dialog.selectedFiles()[0])
        if path.suffix.lower() in AUDIO_SUFFIXES:
            raise FileError(path, "that is the name of a recording, not of a label file")
        format_of(path)
        self._start([(recording, path)], path.parent, segments=dialog.selectedNameFilter() == _WITH_SEGMENTS)

    def _export_all(self) -> None:
        name = QFileDialog.getExistingDirectory(self._window, "Export TextGrids to", str(self._saving.folder))
        if name:
            recordings = self._session.project.recordings
            paths = textgrid_paths(recordings, Path(name))
            self._start([(recording, paths[recording.id]) for recording in recordings], Path(name))

    def _update(self) -> None:
        self._saving.finish_edits()
        targets = [(r, path) for r in self._session.project.recordings for path in shared_files(r)]
        self._start(targets, targets[0][1].parent, creates=False)

    def _start(
        self,
        targets: Sequence[tuple[Recording, Path]],
        folder: Path,
        *,
        segments: bool = False,
        creates: bool = True,
    ) -> None:
        if self._session.jobs.busy(EXPORT_CHANNEL):
            raise WordWarpError("Labels are still being exported; try again when that is done.")
        session = self._session
        document = session.document
        export = LabelExport(session.recipe, session.analyser, segments=segments, creates=creates)

        def run(work: Callable[[Progress], None], then: Callable[[], None]) -> None:
            def failed(error: WordWarpError) -> None:
                finish()
                self._notices.post("export", f"The export stopped: {error}")

            session.jobs.submit(
                EXPORT_CHANNEL, work, lambda _: then(), title=EXPORTING, failed=failed, on_cancel=cancelled
            )

        def cancelled() -> None:
            session.jobs.wait(EXPORT_CHANNEL)  # so that the last file written is remembered too
            finish()

        def ask() -> None:
            if export.waiting and (answers := ask_about(export.questions, self._window)):
                run(partial(export.answer, answers), finish)
            else:
                finish()

        def finish() -> None:
            if export.updates:
                document.fill_in(export.with_detections(document.project))
                document.amend(partial(with_updates, updates=export.updates))
            self._report(export, folder)

        run(partial(export.write, targets), ask)

    def _report(self, export: LabelExport, folder: Path) -> None:
        actions: dict[str, Callable[[], object]] = {"Show folder": partial(show_folder, folder)}
        actions |= backups_button(export.backups)
        self._notices.withdraw("taken in")
        self._outside.forget_conflicts(update.file.path for update in export.updates)
        self._notices.post("export", export.summary(folder), details=tuple(export.details()), actions=actions)
