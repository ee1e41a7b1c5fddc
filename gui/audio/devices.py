"""Which speakers and microphones there are, which are chosen, and why there may be none."""

from __future__ import annotations

import sys
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QAudioDevice, QMediaDevices


class Devices(QObject):
    """The machine's audio devices. The first question asked of it loads QtMultimedia.

    `changed` is emitted when a device comes or goes, and when another is chosen.
    """

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._output_id = ""
        self._input_id = ""
        self._load_failure = ""

    @property
    def output_id(self) -> str:
        """The chosen output, "" for the system's default. The choice outlasts an unplugging."""
        return self._output_id

    @output_id.setter
    def output_id(self, value: str) -> None:
        if value != self._output_id:
            self._output_id = value
            self.changed.emit()

    @property
    def input_id(self) -> str:
        """The chosen input, "" for the system's default. The choice outlasts an unplugging."""
        return self._input_id

    @input_id.setter
    def input_id(self, value: str) -> None:
        if value != self._input_id:
            self._input_id = value
            self.changed.emit()

    def outputs(self) -> list[tuple[str, str]]:
        """The id and description of each output."""
        return [(_id_of(each), each.description()) for each in self._outputs()]

    def inputs(self) -> list[tuple[str, str]]:
        """The id and description of each input."""
        return [(_id_of(each), each.description()) for each in self._inputs()]

    def why_no_output(self) -> str:
        """Why nothing can be played, or "" if it can."""
        return "" if self._outputs() else self._why_no("loudspeaker or headphones")

    def why_no_input(self) -> str:
        """Why nothing can be recorded, or "" if it can."""
        return "" if self._inputs() else self._why_no("microphone")

    def output_device(self) -> QAudioDevice | None:
        """The chosen output if it is there, otherwise the default one."""
        return _choose(self._outputs(), self._output_id)

    def input_device(self) -> QAudioDevice | None:
        """The chosen input if it is there, otherwise the default one."""
        return _choose(self._inputs(), self._input_id)

    def is_present(self, device: QAudioDevice) -> bool:
        listed = self._inputs() if device.mode() == device.Mode.Input else self._outputs()
        return _id_of(device) in map(_id_of, listed)

    @cached_property
    def _media(self) -> QMediaDevices | None:
        try:
            from PySide6.QtMultimedia import QMediaDevices
        except ImportError as error:
            self._load_failure = _explain(error)
            return None
        media = QMediaDevices(self)
        media.audioOutputsChanged.connect(self.changed)
        media.audioInputsChanged.connect(self.changed)
        return media

    def _outputs(self) -> list[QAudioDevice]:
        return self._media.audioOutputs() if self._media else []

    def _inputs(self) -> list[QAudioDevice]:
        return self._media.audioInputs() if self._media else []

    def _why_no(self, what: str) -> str:
        if self._load_failure:
            return self._load_failure
        if sys.platform == "linux" and not self._outputs() and not self._inputs():
            return (
                "No sound device was found. If one is connected, start PulseAudio or PipeWire, then WordWarp."
            )
        return f"No {what} could be found. Connect a device, or enable it in the system's sound settings."


def _id_of(device: QAudioDevice) -> str:
    return bytes(device.id().data()).decode(errors="backslashreplace")


def _choose(devices: list[QAudioDevice], wanted: str) -> QAudioDevice | None:
    return max(devices, key=lambda each: (_id_of(each) == wanted, each.isDefault()), default=None)


def _explain(error: ImportError) -> str:
    if "libpulse" in str(error):
        return (
            "Sound needs the PulseAudio client library. Install libpulse0 (Debian, Ubuntu), "
            "pulseaudio-libs (Fedora) or libpulse (Arch), and start WordWarp again."
        )
    if isinstance(error, ModuleNotFoundError):
        return "Sound needs QtMultimedia. Install PySide6-Addons with pip, and start WordWarp again."
    return f"Sound needs QtMultimedia, which could not be loaded: {error}."
