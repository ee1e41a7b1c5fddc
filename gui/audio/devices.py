"""Which speakers and microphones there are, which are chosen, and why there may be none."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from gui.audio.pulse_names import PulseNames

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QAudioDevice, QAudioFormat, QMediaDevices


class Devices(QObject):
    """The machine's audio devices. The first question asked of it loads QtMultimedia.

    `changed` is emitted when a device comes or goes, and when another is chosen.
    """

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._output_id = ""
        self._input_id = ""
        self._failure = ""
        self._pulse: PulseNames | None = None
        self._announced: frozenset[str] = frozenset()
        self._pulse_timer = QTimer(self, interval=50)
        self._pulse_timer.timeout.connect(self._poll_pulse)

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
            self._failure = _explain(error)
            return None
        media = QMediaDevices(self)
        media.audioOutputsChanged.connect(self._follow_qt)
        media.audioInputsChanged.connect(self._follow_qt)
        self._watch_pulse(media)
        return media

    def _outputs(self) -> list[QAudioDevice]:
        return self._existing(self._media.audioOutputs()) if self._media else []

    def _inputs(self) -> list[QAudioDevice]:
        return self._existing(self._media.audioInputs()) if self._media else []

    def _existing(self, listed: list[QAudioDevice]) -> list[QAudioDevice]:
        if self._pulse is None:
            return listed
        names = self._names_on(self._pulse)
        return [each for each in listed if _id_of(each) in names]

    def _follow_qt(self) -> None:
        if self._media and self._pulse is None:
            self._watch_pulse(self._media)
        self.changed.emit()

    def _watch_pulse(self, media: QMediaDevices) -> None:
        ids = set(map(_id_of, media.audioOutputs() + media.audioInputs()))
        if sys.platform == "linux" and ids:
            with suppress(OSError):
                pulse = PulseNames()
                # With no name in common, Qt is using another sound system.
                if ids & (names := pulse.current()):
                    self._pulse, self._announced = pulse, names
                    self._pulse_timer.start()

    def _names_on(self, pulse: PulseNames) -> frozenset[str]:
        try:
            return pulse.current()
        except ConnectionError:
            # For good: there is no safe way to learn whether Qt has connected again.
            self._failure = "The sound server has stopped. To have sound back, start WordWarp again."
            return frozenset()

    def _poll_pulse(self) -> None:
        if self._pulse and (names := self._names_on(self._pulse)) != self._announced:
            self._announced = names
            self.changed.emit()

    def _why_no(self, what: str) -> str:
        if self._failure:
            return self._failure
        if sys.platform == "linux" and not self._outputs() and not self._inputs():
            return (
                "No sound device was found. If one is connected, start PulseAudio or PipeWire, then WordWarp."
            )
        return f"No {what} could be found. Connect a device, or enable it in the system's sound settings."


def stream_format(device: QAudioDevice) -> QAudioFormat:
    """The device's own format, completed where Qt has no name for it, as for 24 bits on macOS."""
    audio_format = device.preferredFormat()
    if audio_format.sampleFormat() == audio_format.SampleFormat.Unknown:
        audio_format.setSampleFormat(audio_format.SampleFormat.Float)
    if audio_format.sampleRate() <= 0:
        audio_format.setSampleRate(48000)
    if audio_format.channelCount() <= 0:
        audio_format.setChannelCount(max(device.minimumChannelCount(), 1))
    return audio_format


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
