"""Asks where the clips go, what they are called and how they are cut, and shows the names that result."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QWidget,
)

from gui.dialogs.buttons import accept_or_cancel
from gui.widgets import ChoiceBox, ElidedLabel, NumberBox, column, describe, label, plural, row
from workbench.annotation.clips import ClipOptions, fields_of
from workbench.errors import WordWarpError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.clips import INDEX_NAME
from workbench.formats.files import name_key, safe_name
from workbench.project import Recording

_EXAMPLES = 3


class ExportClipsDialog(QDialog):
    def __init__(
        self,
        recordings: Sequence[Recording],
        current: Recording,
        folder: Path,
        options: ClipOptions,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export clips")
        self.setMinimumWidth(560)
        self._recordings, self._current, self._base = recordings, current, folder.parent
        self.path = QLineEdit(str(folder))
        describe(self.path, "Folder", "Where the clips and their index go. It is made if need be.")
        browse = QPushButton("C&hoose…", autoDefault=False)
        browse.clicked.connect(self._browse)
        self.template = QLineEdit(options.template or "")
        describe(
            self.template, "Names", "Fields in braces are filled in for each word. A / makes subfolders."
        )
        insert = QPushButton("&Insert", autoDefault=False)
        insert.setMenu(self._field_menu())
        insert.setMinimumWidth(browse.sizeHint().width())
        self.examples = [ElidedLabel("muted") for _ in range(_EXAMPLES)]
        self.padding = NumberBox(lambda _: None, low=0, high=5000, step=10, unit="ms")
        self.padding.show_value(1000 * options.padding)
        describe(self.padding, "Padding", "This much of the recording is kept before and after each word.")
        scopes = {"all": f"All {plural(len(recordings), 'recording')}", "current": "The current recording"}
        self.scope = ChoiceBox(scopes, lambda _: self._preview())
        describe(self.scope, "Recordings")
        self.checked_only = QCheckBox("Only the &checked words")
        self.checked_only.setChecked(options.checked_only)
        chosen = any(recording.channel is not None for recording in recordings)
        self.one_channel = QCheckBox("Only the channel in &use")
        self.one_channel.setEnabled(chosen)
        self.one_channel.setChecked(chosen and options.one_channel)
        describe(
            self.one_channel, "Only the channel in use", "Choose one with Edit > This recording > Channel."
        )
        self.replace = QCheckBox("&Replace the earlier export in this folder")
        self.replace.setChecked(options.replace)
        describe(
            self.replace,
            "Replace the earlier export",
            "Removes these recordings' earlier clips, unless they have been edited or labelled.",
        )
        self.verdict = label(wrap=True)
        self.verdict.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        buttons, self._accept = accept_or_cancel(self, "&Export")

        form = QFormLayout(fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow("Folder", row(self.path, browse))
        form.addRow("Names", row(self.template, insert))
        form.addRow("Such as", column(*self.examples, spacing=0))
        form.addRow("Padding", row(self.padding, None))
        form.addRow("Words of", scope := row(self.scope, None))
        form.setRowVisible(scope, len(recordings) > 1)
        form.addRow("", column(self.checked_only, self.one_channel, self.replace))
        self.setLayout(column(form, self.verdict, buttons, margin=12, spacing=10))
        for field in (self.path, self.template):
            field.textChanged.connect(self._preview)
        for box in (self.checked_only, self.replace):
            box.toggled.connect(self._preview)
        self.path.setFocus()
        self._preview()

    @property
    def folder(self) -> Path:
        text = self.path.text().strip()
        return Path.home() / text[2:] if text.startswith(("~/", "~\\")) else self._base / text

    @property
    def only(self) -> int | None:
        """The id of the one recording whose words are wanted."""
        return self._current.id if self.scope.value == "current" else None

    @property
    def options(self) -> ClipOptions:
        return ClipOptions(
            template=self.template.text(),
            padding=self.padding.value() / 1000,
            checked_only=self.checked_only.isChecked(),
            one_channel=self.one_channel.isChecked(),
            replace=self.replace.isChecked(),
        )

    def _field_menu(self) -> QMenu:
        menu = QMenu(self)
        for field, meaning in fields_of(self._recordings).items():
            text = f"{{{field}}}"
            menu.addAction(f"{text}\t{meaning}".replace("&", "&&"), partial(self.template.insert, text))
        return menu

    def _browse(self) -> None:
        if name := QFileDialog.getExistingDirectory(self, "Export clips to", str(self._base)):
            self.path.setText(name)

    def _preview(self) -> None:
        try:
            chosen, problem = self.options.chosen(self._recordings, self.only), ""
        except WordWarpError as error:
            chosen, problem = [], f"⚠ {str(error)[:1].upper()}{str(error)[1:]}."
        names = ["/".join(map(safe_name, named.parts)) for named in chosen]
        for example, name in zip(self.examples, [*names, *[" "] * _EXAMPLES], strict=False):
            example.show_text(name)
        unchecked = sum(not named.take.word.checked for named in chosen)
        count = f"{plural(len(chosen), 'clip')}, " + (
            f"{unchecked:,} unchecked." if unchecked else "all checked."
        )
        lines = [count if chosen else problem or "⚠ There is no word to export."]
        if twins := sum(times - 1 for times in Counter(map(name_key, names)).values()):
            lines.append(f"⚠ {twins:,} would have another's name, and get a number in brackets.")
        lines.append(self._look_at_folder())
        self.verdict.setText("\n".join(filter(None, lines)))
        self._accept.setEnabled(bool(chosen and self.path.text().strip()))

    def _look_at_folder(self) -> str:
        try:
            names = [path.name for path in self.folder.iterdir()]
        except (OSError, ValueError):  # a new folder; the export reports any other cause
            names = []
        self.replace.setEnabled(INDEX_NAME in names)
        if INDEX_NAME in names and self.replace.isChecked():
            return "The clips that were cut from these recordings before will be replaced."
        count = sum(Path(name).suffix.lower() in AUDIO_SUFFIXES for name in names)
        return (
            f"⚠ The folder holds {plural(count, 'recording')} already. None will be replaced."
            if count
            else ""
        )
