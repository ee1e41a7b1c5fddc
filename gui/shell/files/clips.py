"""The command that writes each word to a file of its own."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.context import Context
from gui.dialogs.export_clips import ExportClipsDialog
from gui.widgets import plural
from workbench.annotation.clips import ClipOptions, export_clips, suggested_template
from workbench.errors import WordWarpError
from workbench.formats.files import readable
from workbench.progress import Progress


class ClipCommand:
    def __init__(
        self,
        window: QWidget,
        context: Context,
        project_folder: Callable[[], Path],
        export: Callable[[Callable[[Progress], str], Path], None],
    ) -> None:
        """`export` runs the work in the background, and shows what it returns."""
        self._window, self._session, self._preferences = window, context.session, context.preferences
        self._project_folder, self._export = project_folder, export
        self._folders: dict[Path, Path] = {}
        self._options = ClipOptions(one_channel=True, replace=True)
        context.commands.add(
            "export clips",
            "File",
            "&Export clips…",
            self._ask,
            "Ctrl+Shift+E",
            help="Write each word to a file of its own.",
            why_not=self._session.why_no_audio,
        )

    def _ask(self) -> None:
        session, home = self._session, self._project_folder()
        assert session.recording is not None
        recordings = session.project.recordings
        suggested = suggested_template(recordings)
        offered = replace(self._options, template=self._own_template() or suggested)
        folder = self._folders.get(home, home / "clips")
        dialog = ExportClipsDialog(recordings, session.recording, folder, offered, self._window)
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return
        folder, options, only = dialog.folder, dialog.options, dialog.only
        self._folders[home] = folder
        self._options = options if dialog.one_channel.isEnabled() else replace(options, one_channel=True)
        self._preferences.set("clip names", "" if options.template == suggested else options.template)
        # Read only now: a name that was being typed was entered as the dialog opened.
        project, analyser = session.project, session.analyser

        def work(progress: Progress) -> str:
            found, errors = analyser.detect_all(project, progress)
            export = export_clips(found.recordings, folder, analyser, options, progress, only=only)
            unread = [f"{plural(len(errors), 'unreadable recording')} left out"] if errors else []
            report = "; ".join([f"{plural(len(export.paths), 'clip')} written", *export.remarks, *unread])
            return f"{report}. Folder: {readable(str(folder))}"

        self._export(work, folder)

    def _own_template(self) -> str:
        """The user's last template, unless it asks for a column that this project lacks."""
        template = self._preferences.get("clip names", "")
        try:
            ClipOptions(template).chosen(self._session.project.recordings)
        except WordWarpError:
            return ""
        return template
