"""Saving the project, and never leaving or replacing work without asking."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui.context import Context
from gui.widgets import ask, message_box
from workbench.errors import FileError
from workbench.formats.audio.identity import stamp
from workbench.formats.files import readable
from workbench.project.storage import SUFFIX, is_project_path

Stamp = tuple[int, int] | None


class Saving:
    def __init__(self, window: QWidget, context: Context, finish_edits: Callable[[], bool]) -> None:
        """`finish_edits` takes in whatever is half entered, and says whether the project may be left."""
        self._window, self._context, self._session = window, context, context.session
        self.finish_edits = finish_edits
        self.on_disk: Stamp = None
        """The project's file as it was last read or written here."""

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        return self._session.folder

    def may_leave(self) -> bool:
        if not self.finish_edits():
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
        if file_stamp(path) not in (None, self.on_disk):
            question = f"{readable(path.name)} has been saved from elsewhere since this work on it began."
            detail = "Replacing it loses what was saved there."
            answer = ask(self._window, question, detail, "Save &as…", "&Replace", "Cancel")
            if answer != "&Replace":
                return answer != "Cancel" and self.save_as()
        return self._save_to(path)

    def save_as(self) -> bool:
        suggested = self._session.document.path or self.usual_path()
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

    def usual_path(self) -> Path:
        return self.folder / f"{Path(self._session.title or 'project').stem}{SUFFIX}"

    def _save_to(self, path: Path) -> bool:
        self.finish_edits()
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
        self.on_disk = file_stamp(path)
        self._context.preferences.note_recent(path)
        self._session.said.emit(f"Saved {path}")
        return True


def file_stamp(path: Path) -> Stamp:
    try:
        return stamp(path)
    except FileError:
        return None
