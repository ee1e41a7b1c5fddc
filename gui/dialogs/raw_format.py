"""Asks how to read a file that has no header."""

from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from gui.dialogs.buttons import accept_or_cancel
from gui.widgets import ChoiceBox, NumberBox, column, describe, label
from workbench.formats.audio import RAW_ENCODINGS, RawFormat


class RawFormatDialog(QDialog):
    def __init__(self, path: Path, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Headerless audio")
        self.rate = NumberBox(lambda _: None, low=2000, high=384000, step=1000, unit="Hz")
        self.rate.show_value(16000)
        self._encoding = ChoiceBox({name: name for name in RAW_ENCODINGS}, lambda _: None)
        self._channels = NumberBox(lambda _: None, low=1, high=64)
        self._offset = NumberBox(lambda _: None, low=0, high=2**20, unit="bytes")
        self._big_endian = QCheckBox("Big-endian")
        form = QFormLayout()
        for name, field in (
            ("Sample rate", self.rate),
            ("Encoding", self._encoding),
            ("Channels", self._channels),
            ("Skip", self._offset),
        ):
            describe(field, name)
            form.addRow(name, field)
        form.addRow("", self._big_endian)
        question = label(
            f"{path.name} does not say how it was recorded. Undo brings this question back.", wrap=True
        )
        self.setLayout(column(question, form, accept_or_cancel(self, "Open")[0], margin=12, spacing=10))

    def format(self) -> RawFormat:
        rate, channels, offset = (round(box.value()) for box in (self.rate, self._channels, self._offset))
        return RawFormat(rate, self._encoding.value, channels, self._big_endian.isChecked(), offset)
