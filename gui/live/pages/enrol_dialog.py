"""Asks what to enrol, by whom, and where to keep it."""

import math
from pathlib import Path

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from gui.context import Context
from gui.dialogs.buttons import accept_or_cancel
from gui.keys import native_keys
from gui.live.state.take_filing import enrolled_folder, vocabularies_folder
from gui.widgets import column, describe, label, plural, row
from workbench.errors import WordWarpError
from workbench.formats.word_lists import parse_word_list, read_word_list
from workbench.recognition.live.enrolment import DIGITS, Enrolment, calculator_words, has_demo_voice
from workbench.recognition.live.take_files import TakeFolder, fresh_folder, speaker_name

_SECONDS_A_TAKE = 2


class EnrolDialog(QDialog):
    """Once accepted, `enrolment` is ready and its folder is known to take files."""

    def __init__(self, context: Context, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Enrol words")
        self.resize(560, 500)
        self.enrolment: Enrolment | None = None
        self._preferences = preferences = context.preferences
        project = context.session.project
        self._open_folder = enrolled_folder(preferences, project)
        self._words: list[str] = []

        self.editor = QPlainTextEdit(preferences.get("live/words", "\n".join(DIGITS)), tabChangesFocus=True)
        self.editor.setPlaceholderText("Type or paste the words, one a line.")
        self.editor.selectAll()
        describe(self.editor, "Words", "The words or short phrases to teach, one a line.")
        self.speaker = QLineEdit(preferences.get("live/speaker", ""), placeholderText=speaker_name(""))
        describe(self.speaker, "Speaker", "Goes into the name of each file: word_speaker_take.wav.")
        self.takes = QSpinBox(minimum=1, maximum=10)
        self.takes.setValue(min(max(preferences.get("live/takes", 3), 1), 10))
        describe(self.takes, "Takes of each word", "More takes make fewer errors; three are a good start.")
        self.folder = QLineEdit()
        describe(self.folder, "Folder", "Each take is written here as it ends. No file is overwritten.")
        self.adding = QCheckBox("&Add to the open project, instead of starting a new one")
        describe(self.adding, "Add to the open project", "Its references and its recipe stay.")
        if has_demo_voice(project):
            self.adding.setEnabled(False)
            describe(
                self.adding, "Add to the open project", "Your voice is kept apart from the synthetic demo."
            )
        elif not project.recordings:
            self.adding.setEnabled(False)
        self.verdict = label(role="muted", wrap=True)
        self._no_input = context.devices.why_no_input()
        self._lay_out()

        self.editor.textChanged.connect(self._count)
        self.takes.valueChanged.connect(self._count)
        self.speaker.textChanged.connect(self._suggest_folder)
        self.adding.toggled.connect(self._suggest_folder)
        self._suggest_folder()
        self._count()

    def accept(self) -> None:
        path = Path(self.folder.text().strip() or ".")
        try:
            path = path.expanduser()
            if not path.is_absolute():
                raise WordWarpError("Give the folder's whole path.")
            folder = TakeFolder(path, self.speaker.text())
            self.enrolment = Enrolment(self._words, self.takes.value(), folder)
            folder.check()
        except (WordWarpError, RuntimeError) as error:  # the second is an unknown ~user
            self.verdict.setText(f"⚠ {error}")
            return
        self._preferences.set("live/words", self.editor.toPlainText())
        self._preferences.set("live/speaker", self.speaker.text())
        self._preferences.set("live/takes", self.takes.value())
        super().accept()

    def _lay_out(self) -> None:
        offers = []
        for words, help, run in (
            ("&Digits", "Zero to nine.", lambda: self.editor.setPlainText("\n".join(DIGITS))),
            (
                "&Calculator words",
                "Brown's vocabulary, as in the demo.",
                lambda: self.editor.setPlainText("\n".join(calculator_words())),
            ),
            ("&Load a list…", "From a text or CSV file.", self._load),
            ("C&hange…", "Choose another folder.", self._choose_folder),
        ):
            offers.append(button := QPushButton(words, autoDefault=False))
            describe(button, words.replace("&", ""), help)
            button.clicked.connect(run)
        form = QFormLayout()
        form.addRow("&Speaker", self.speaker)
        form.addRow("Takes of &each", self.takes)
        self.takes.setMaximumWidth(80)
        form.addRow("Folder", row(self.folder, offers.pop()))
        form.addRow("", self.adding)
        buttons, self.start = accept_or_cancel(self, "Start")
        describe(
            self.start,
            "Start",
            native_keys("Open the microphone and prompt for the first word (Ctrl+Enter)."),
        )
        QShortcut(QKeySequence("Ctrl+Return"), self, self.start.click)
        words_row = row(self.editor, column(*offers, None))
        heading = label("The words to teach, one a line")
        self.setLayout(column(heading, words_row, form, self.verdict, buttons, margin=12, spacing=10))
        self.editor.setFocus()

    def _count(self) -> None:
        try:
            self._words = list(dict.fromkeys(parse_word_list(self.editor.toPlainText())))
            takes = len(self._words) * self.takes.value()
            minutes = plural(math.ceil(takes * _SECONDS_A_TAKE / 60), "minute")
            verdict = f"{plural(len(self._words), 'word')}, {plural(takes, 'take')}: about {minutes}."
        except WordWarpError as error:
            self._words, verdict = [], f"⚠ {error}"
        self.verdict.setText(f"⚠ {self._no_input}" if self._no_input else verdict)
        self.start.setEnabled(bool(self._words))

    def _suggest_folder(self) -> None:
        if self.folder.isModified():
            return
        if self.adding.isChecked() and self._open_folder is not None:
            self.folder.setText(str(self._open_folder.path))
        else:
            parent = vocabularies_folder(self._preferences)
            self.folder.setText(str(fresh_folder(parent, speaker_name(self.speaker.text()))))

    def _choose_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self, "Folder for the takes", self.folder.text()):
            self.folder.setText(name)
            self.folder.setModified(True)

    def _load(self) -> None:
        kinds = "Word lists (*.txt *.csv *.tsv);;All files (*)"
        if name := QFileDialog.getOpenFileName(self, "Load a word list", "", kinds)[0]:
            try:
                self.editor.setPlainText("\n".join(read_word_list(Path(name))))
            except WordWarpError as error:
                self.verdict.setText(f"⚠ {error}")
