"""Names many words at once from a pasted or loaded list."""

from pathlib import Path

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QFileDialog, QPlainTextEdit, QPushButton, QWidget

from gui.dialogs.buttons import accept_or_cancel
from gui.widgets import column, describe, label, plural, row
from workbench.errors import WordWarpError
from workbench.formats.word_lists import parse_word_list, read_word_list
from workbench.project import Recording


class NameWordsDialog(QDialog):
    def __init__(self, recording: Recording, current: int, text: str, parent: QWidget) -> None:
        """`current` is the position of the current word; `text` is the list used last."""
        super().__init__(parent)
        self.setWindowTitle("Name words from a list")
        self.resize(440, 480)
        self.names: list[str] = []
        self._recording, self._current = recording, current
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
        QShortcut(QKeySequence("Ctrl+Return"), self, self._accept.click)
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
            self.names = parse_word_list(self.editor.toPlainText())
            verdict = f"{plural(len(self.names), 'name')} for {plural(words, 'word')}."
        except WordWarpError as error:
            self.names, verdict = [], str(error)
        if len(self.names) == words:
            verdict = f"✓ {verdict}"
        elif self.names:
            verdict = (
                f"⚠ {verdict} From the first missed, split or extra word on, the names will be off: "
                "mend that word and name them again. The list is kept."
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
                self.editor.setPlainText("\n".join(read_word_list(Path(name))))
            except WordWarpError as error:
                self._verdict.setText(str(error))
