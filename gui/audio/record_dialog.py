"""The dialog that records one take to a new file."""

from datetime import datetime
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from gui.audio.devices import Devices
from gui.audio.level_meter import LevelMeter
from gui.audio.microphone import Microphone
from gui.audio.pcm import Samples
from workbench.errors import FileError
from workbench.formats.audio.writer import RecordingWriter

_READY = "Speak to check the level, then press Record."


class RecordDialog(QDialog):
    """Records into a new WAV file in `folder`. The microphone is open while the dialog shows.

    However it is closed, the dialog is accepted exactly if something was recorded; `path` is then the file.
    """

    def __init__(self, devices: Devices, folder: Path, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Record")
        self.path: Path | None = None
        self.folder = folder
        self._devices = devices
        self._writer: RecordingWriter | None = None
        self._warning = ""
        self._microphone = Microphone(devices, self)

        self.device_box = QComboBox()
        self.meter = LevelMeter()
        self.name_edit = QLineEdit(f"recording {datetime.now():%Y-%m-%d %H.%M}")
        self.folder_edit = QLineEdit(str(folder), readOnly=True)
        self.folder_button = QPushButton("C&hange…", autoDefault=False)
        self.clock = QLabel(_clock_text(0))
        self.message = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.record_button = QPushButton()
        self.close_button = QPushButton("Close", autoDefault=False)
        self._lay_out()

        self.device_box.activated.connect(self._choose_device)
        self.folder_button.clicked.connect(self._choose_folder)
        self.record_button.clicked.connect(self._record_or_finish)
        self.close_button.clicked.connect(self.reject)
        self._microphone.heard.connect(self._hear)
        self._microphone.failed.connect(self._interrupt)
        self._microphone.warned.connect(self._warn)
        devices.changed.connect(self._follow_devices)

    @property
    def recording(self) -> bool:
        return self._writer is not None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._list_devices()
            self._listen()
            self.record_button.setFocus()

    def done(self, result: int) -> None:
        was_recording = self.recording
        self._microphone.stop()
        if was_recording and not self.recording:
            # The last block could not be written: stay, so that the message is seen.
            return
        self._close_take()
        super().done(QDialog.DialogCode.Accepted if self.path else QDialog.DialogCode.Rejected)

    def _lay_out(self) -> None:
        self.device_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.name_edit.setToolTip(
            "If a file has this name already, a number is added. Nothing is overwritten."
        )
        folder_row = QHBoxLayout()
        folder_row.addWidget(self.folder_edit)
        folder_row.addWidget(self.folder_button)
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow("&Input", self.device_box)
        form.addRow("Level", self.meter)
        form.addRow("&Name", self.name_edit)
        form.addRow("Folder", folder_row)

        font = self.clock.font()
        font.setPixelSize(round(2.4 * self.fontInfo().pixelSize()))
        # Digits of equal width keep the clock from jittering.
        font.setFeature(QFont.Tag("tnum"), 1)
        self.clock.setFont(font)
        self.clock.setAccessibleName("Time recorded")
        self.clock.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.message.setMinimumHeight(3 * self.fontMetrics().lineSpacing())

        buttons = QDialogButtonBox()
        buttons.addButton(self.record_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(self.close_button, QDialogButtonBox.ButtonRole.RejectRole)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addSpacing(8)
        layout.addWidget(self.clock)
        layout.addWidget(self.message, 1)
        layout.addWidget(buttons)
        self.record_button.setDefault(True)
        self.setMinimumWidth(70 * self.fontMetrics().averageCharWidth())

    def _list_devices(self) -> None:
        self.device_box.clear()
        self.device_box.addItem("System default", "")
        for device_id, description in self._devices.inputs():
            self.device_box.addItem(description, device_id)
        self.device_box.setCurrentIndex(max(self.device_box.findData(self._devices.input_id), 0))

    def _choose_device(self) -> None:
        self._devices.input_id = self.device_box.currentData()
        if not self._microphone.running:
            self._listen()

    def _follow_devices(self) -> None:
        if self.isVisible() and not self.recording and self.path is None:
            self._list_devices()
            self._listen()

    def _choose_folder(self) -> None:
        if chosen := QFileDialog.getExistingDirectory(self, "Folder for the Recording", str(self.folder)):
            self.folder = Path(chosen)
            self.folder_edit.setText(str(self.folder))

    def _listen(self) -> None:
        self._microphone.stop()
        self.meter.reset()
        self._warning = ""
        self._microphone.start()
        if self._microphone.running:
            self._show_state()

    def _record_or_finish(self) -> None:
        if self.recording or self.path:
            self.accept()
            return
        try:
            self._writer = RecordingWriter(self.folder, self.name_edit.text(), self._microphone.rate)
        except FileError as error:
            self._show(f"Cannot record to {error}.")
            return
        self.meter.reset()
        self._show_state()

    def _hear(self, samples: Samples) -> None:
        self.meter.feed(samples)
        if self._writer is None:
            return
        try:
            self._writer.write(samples)
        except FileError as error:
            self._interrupt(f"Cannot write to {error}.")
        else:
            self.clock.setText(_clock_text(self._writer.duration))

    def _interrupt(self, reason: str) -> None:
        self._close_take()
        if self.path:
            self._microphone.stop()
            reason += f" What was recorded until then is in “{self.path.name}”."
        self.meter.reset()
        self._show(reason)

    def _close_take(self) -> None:
        writer, self._writer = self._writer, None
        if writer:
            self.path = writer.close()

    def _warn(self, warning: str) -> None:
        self._warning = warning
        self._show_state()

    def _show_state(self) -> None:
        if self._writer is None:
            self._show(self._warning or _READY)
        else:
            self._show(f"Recording to “{self._writer.path.name}”. {self._warning}".rstrip())

    def _show(self, message: str) -> None:
        self.message.setText(message)
        choosing = not self.recording and self.path is None
        for widget in (self.device_box, self.name_edit, self.folder_edit, self.folder_button):
            widget.setEnabled(choosing)
        self.close_button.setVisible(choosing)
        self.record_button.setText(
            "&Record" if choosing else "&Stop" if self.recording else "&Open Recording"
        )
        self.record_button.setEnabled(self._microphone.running or not choosing)
        self.record_button.setToolTip("" if self.record_button.isEnabled() else message)


def _clock_text(seconds: float) -> str:
    minutes, tenths = divmod(int(seconds * 10), 600)
    return f"{minutes}:{tenths / 10:04.1f}"
