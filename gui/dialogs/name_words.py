"""Names many words at once from a pasted or loaded list."""

from pathlib import Path

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QFileDialog, QPlainTextEdit, QPushButton, QWidget

from gui.dialogs.buttons import accept_or_cancel
from gui.widgets import column, describe, label, plural, row
from workbench.annotation.review import likely_miscounts
from workbench.errors import WordWarpError
from workbench.formats.word_lists import parse_word_list, read_word_list
from workbench.project import Take

_MOST_SUSPECTS = 10


class NameWordsDialog(QDialog):
    def __init__(self, take: Take, text: str, parent: QWidget) -> None:
        """`take` is the current word; `text` is the list used last."""
        super().__init__(parent)
        self.setWindowTitle("Name words from a list")
        self.resize(440, 480)
        self.names: list[str] = []
        self._recording = take.recording
        self._current = current = take.recording.position(take.word.id)
        self._loaded: list[str] = []
        self.editor = QPlainTextEdit(
            text, tabChangesFocus=True, placeholderText="Type or paste the names, one a line."
        )
        self.editor.selectAll()
        describe(self.editor, "Names")
        self._from_current = QCheckBox(f"&Start at the current word, number {current + 1}")
        self._from_current.setEnabled(current > 0)
        self._verdict = label(wrap=True)
        load = QPushButton("&Load a list…", autoDefault=False)
        load.clicked.connect(self._load)
        buttons, self._accept = accept_or_cancel(self, "&Name them")
        self._accept.setToolTip("Ctrl+Enter")
        for key in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(QKeySequence(key), self, self._accept.click)
        self.setLayout(
            column(self.editor, self._from_current, self._verdict, row(load, buttons), margin=12, spacing=8)
        )
        self.editor.textChanged.connect(self._count)
        self._from_current.toggled.connect(self._count)
        self._count()

    @property
    def first(self) -> int:
        return self._current if self._from_current.isChecked() else 0

    def _count(self) -> None:
        words = len(self._recording.words) - self.first
        try:
            text = self.editor.toPlainText()
            # Parsed again, a loaded name with a comma or a number in it could change.
            self.names = self._loaded if text == "\n".join(self._loaded) else parse_word_list(text)
            verdict = f"{plural(len(self.names), 'name')} for {plural(words, 'word')}."
        except WordWarpError as error:
            self.names, verdict = [], str(error)
        if len(self.names) == words:
            verdict = f"✓ {verdict}"
        elif self.names:
            suspects = [k + 1 for k in likely_miscounts(self._recording) if k >= self.first]
            where = ", ".join(f"#{number}" for number in suspects[:_MOST_SUSPECTS])
            verdict = (
                f"⚠ {verdict}{f' The names may go off at {where}.' if where else ''}\n\n"
                "Name them, then listen through with Enter. At a wrong name, Ctrl+Down passes it on "
                "(a cough, a repeat) and Ctrl+Up takes the next (a skipped word); the later names follow."
            )
        self._verdict.setText(verdict)
        self._accept.setEnabled(bool(self.names))

    def _load(self) -> None:
        folder = str(self._recording.path.parent)
        name, _ = QFileDialog.getOpenFileName(
            self, "Load a word list", folder, "Word lists (*.txt *.csv *.tsv);;All files (*)"
        )
        if name:
            try:
                self._loaded = read_word_list(Path(name))
                self.editor.setPlainText("\n".join(self._loaded))
            except WordWarpError as error:
                self._verdict.setText(str(error))
