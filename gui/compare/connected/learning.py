"""Learning references from the project's strings: the transcripts are confirmed, and the rest is a job."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QFileDialog, QPushButton, QTableWidgetItem, QWidget

from gui.dialogs.buttons import accept_or_cancel
from gui.dialogs.table import text_table
from gui.state import Session
from gui.widgets import column, label, message_box, plural, row
from workbench.annotation.learnt_references import Learning, learn_references
from workbench.errors import FileError, WordWarpError
from workbench.formats.transcripts import read_transcripts, transcript_beside, transcript_in_name
from workbench.project import Content, Project, Recording

_TITLE = "Learn references from strings"
_EXPLANATION = (
    "Type the words of each string, and leave the other recordings empty. The words are found, put on the "
    "word tiers and marked as references. The takes that serve as references now are marked too, and the "
    "decoder becomes Viterbi, which suits many references."
)
_MOST_LISTED = 8


class TranscriptsDialog(QDialog):
    def __init__(self, project: Project, typed: Mapping[int, str], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_TITLE)
        self.resize(760, 500)
        self._project = project
        self._rows: dict[int, QTableWidgetItem] = {}
        self.table = text_table("Transcripts", ("Recording", "Transcript"), (), stretched=1)
        self.table.setEditTriggers(self.table.EditTrigger.AllEditTriggers)
        self.table.setSelectionBehavior(self.table.SelectionBehavior.SelectItems)
        self.table.setWordWrap(False)
        self.table.setColumnWidth(0, 320)
        self.overwrite = QCheckBox("&Replace the strings' words even where they are named, placed or checked")
        self.verdict = label(wrap=True)
        load = QPushButton("Load a list of &transcripts…", autoDefault=False)
        load.clicked.connect(self._load)
        buttons, self.learn = accept_or_cancel(self, "&Learn")
        parts = label(_EXPLANATION, wrap=True), self.table, self.overwrite, self.verdict
        self.setLayout(column(*parts, row(load, buttons), margin=12, spacing=8))
        for recording in project.recordings:
            text = typed.get(recording.id, _known_transcript(recording))
            if text or recording.content is not Content.ONE_WORD:
                self._show(recording, text)
        self.table.itemChanged.connect(self._count)
        self._count()
        self.learn.setFocus()

    @property
    def transcripts(self) -> dict[int, str]:
        """By recording id; empty for those that are not to be learnt from."""
        return {recording_id: item.text().strip() for recording_id, item in self._rows.items()}

    def _show(self, recording: Recording, text: str) -> None:
        if recording.id not in self._rows:
            name, place = QTableWidgetItem(recording.path.name), len(self._rows)
            name.setFlags(Qt.ItemFlag.ItemIsEnabled)
            self._rows[recording.id] = QTableWidgetItem()
            self.table.insertRow(place)
            self.table.setItem(place, 0, name)
            self.table.setItem(place, 1, self._rows[recording.id])
        self._rows[recording.id].setText(text)

    def _count(self) -> None:
        lengths = [len(text.split()) for text in self.transcripts.values() if text]
        counts = f"{plural(len(lengths), 'string')} with {plural(sum(lengths), 'word')}."
        self.verdict.setText(counts if lengths else "No recording has a transcript yet.")
        self.learn.setEnabled(bool(lengths))

    def _load(self) -> None:
        recordings = self._project.recordings
        name, _ = QFileDialog.getOpenFileName(self, "Load transcripts", str(recordings[0].path.parent))
        if not name:
            return
        try:
            texts = read_transcripts(Path(name), [recording.path for recording in recordings])
        except WordWarpError as error:
            self.verdict.setText(str(error))
            return
        for recording in recordings:
            if recording.path in texts:
                self._show(recording, texts[recording.path])


def learn_from_strings(session: Session, typed: dict[int, str], parent: QWidget) -> None:
    """`typed` has the transcripts that the user gave before, and gains those given now."""
    dialog = TranscriptsDialog(session.project, typed, parent)
    if dialog.exec():
        typed.update(dialog.transcripts)
        transcripts = {recording_id: text for recording_id, text in dialog.transcripts.items() if text}
        work = partial(learn_references, session.project, transcripts, session.analyser)
        done = partial(_finish, session, parent, dialog.overwrite.isChecked())
        session.jobs.submit("learning", work, done, title="Learning references")
    dialog.deleteLater()


def _known_transcript(recording: Recording) -> str:
    with suppress(FileError):  # the row stays empty, to be typed in
        if beside := transcript_beside(recording.path):
            return beside
    return "" if recording.content is Content.ONE_WORD else transcript_in_name(recording.path)


def _finish(session: Session, parent: QWidget, overwrite: bool, learning: Learning) -> None:
    if not any(map(session.project.recording, learning.words)):  # another project has been opened
        return
    session.document.apply("Learn references", learning.applied(session.project, overwrite=overwrite))
    words, strings = sum(map(len, learning.words.values())), len(learning.words)
    summary = f"{plural(words, 'word')} found in {plural(strings, 'string')} and marked as references."
    if moves := ", ".join(f"{1000 * movement:.0f}" for movement in learning.movements):
        summary += f" Round by round, their edges moved {moves} ms."
    session.said.emit(summary)
    notes = [f"Left out: {error.path.name}: {error.cause}." for error in learning.left_out[:_MOST_LISTED]]
    if len(learning.left_out) > _MOST_LISTED:
        notes.append(f"{len(learning.left_out) - _MOST_LISTED} more are left out.")
    notes += (f"Please {warning}." for warning in learning.warnings)
    if notes:
        box = message_box(parent, summary, "\n".join(notes))
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()
