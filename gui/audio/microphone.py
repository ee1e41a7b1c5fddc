"""The chosen input device as a source of sound."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import QIODevice, QObject

from gui.audio.buffering import prepare_input
from gui.audio.devices import Devices, stream_format
from gui.audio.pcm import MonoDecoder, PcmFormat, Samples
from gui.audio.source import TICK_MS, SoundSource

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QAudioDevice, QAudioSource

# Counted in ticks, so that a stall of our own is not taken for the device's.
_PATIENCE_TICKS = 5000 // TICK_MS
# A real microphone has noise. One that the system forbids gives zeros, and no error.
_SILENT_SECONDS = 1.5
_PRIVACY_SETTINGS = {
    "darwin": "in System Settings > Privacy & Security > Microphone, allow WordWarp or your terminal",
    "win32": "in Settings > Privacy & security > Microphone, let desktop apps access it",
}


@dataclass
class _Stream:
    device: QAudioDevice
    source: QAudioSource
    pipe: QIODevice
    decoder: MonoDecoder
    empty_ticks: int = 0
    zeros: int | None = 0
    """How many samples have come, as long as all were zero."""

    @property
    def is_open(self) -> bool:
        # By name: PySide has two enums for the state, and which one comes back depends on its version.
        return self.source.state().name != "StoppedState"

    def read(self) -> Samples:
        data = bytearray()
        # Qt deletes the pipe when the stream stops.
        while self.is_open and (more := self.pipe.readAll().data()):
            data += more
        return self.decoder.decode(bytes(data))


class Microphone(SoundSource):
    """Listens to the input that is chosen when it starts, at that device's own rate."""

    def __init__(self, devices: Devices, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._devices = devices
        self._stream: _Stream | None = None
        self._rate = 0
        devices.changed.connect(self._check_device)

    @property
    def rate(self) -> int:
        """The rate of the latest start. Before any, that of the chosen device, or 0 if there is none."""
        if not self._rate and (device := self._devices.input_device()) is not None:
            return stream_format(device).sampleRate()
        return self._rate

    def start(self) -> None:
        if self.running:
            return
        device = self._devices.input_device()
        if device is None:
            self._fail(self._devices.why_no_input())
            return

        from PySide6.QtMultimedia import QAudioSource

        audio_format = stream_format(device)
        source = QAudioSource(device, audio_format, self)
        prepare_input(source)
        pipe = source.start() if audio_format.isValid() else None
        if pipe is None:
            source.deleteLater()
            self._fail(
                f"“{device.description()}” could not be opened. "
                "Another program may be using it, or the system's privacy settings may forbid it."
            )
            return
        self._rate = audio_format.sampleRate()
        self._stream = _Stream(device, source, pipe, MonoDecoder(PcmFormat.of(audio_format)))
        self._timer.start()

    def stop(self) -> None:
        """Close the device. What it still held is heard before this returns."""
        super().stop()
        stream, self._stream = self._stream, None
        if stream:
            rest = stream.read()
            stream.source.stop()
            stream.source.deleteLater()
            if len(rest):
                self.heard.emit(rest)

    def _tick(self) -> None:
        if (stream := self._stream) is None:
            return
        block = stream.read()
        stream.empty_ticks = 0 if len(block) else stream.empty_ticks + 1
        if len(block):
            self._watch_for_silence(stream, block)
            self.heard.emit(block)
        elif not stream.is_open or stream.empty_ticks > _PATIENCE_TICKS:
            self._fail(f"“{stream.device.description()}” stopped delivering sound.")

    def _watch_for_silence(self, stream: _Stream, block: Samples) -> None:
        if stream.zeros is None:
            return
        limit = _SILENT_SECONDS * self._rate
        was_silent = stream.zeros >= limit
        stream.zeros = None if block.any() else stream.zeros + len(block)
        is_silent = stream.zeros is not None and stream.zeros >= limit
        if is_silent != was_silent:
            self.warned.emit(_explain_silence(stream.device) if is_silent else "")

    def _check_device(self) -> None:
        # PulseAudio moves the stream to another source without a word, so only the list tells.
        if self._stream and not self._devices.is_present(self._stream.device):
            self._fail(f"“{self._stream.device.description()}” was disconnected.")


def _explain_silence(device: QAudioDevice) -> str:
    setting = _PRIVACY_SETTINGS.get(sys.platform, "allow the microphone in the system's privacy settings")
    return f"“{device.description()}” gives pure silence. Unmute it, or {setting}."
