"""Playback of a span of a recording, with a cursor."""

from __future__ import annotations

from dataclasses import dataclass, field
from time import perf_counter
from typing import TYPE_CHECKING

from PySide6.QtCore import QIODevice, QObject, Qt, QTimer, Signal

from gui.audio.buffering import prepare_output
from gui.audio.devices import Devices, stream_format
from gui.audio.pcm import PcmFormat, Samples
from gui.audio.playback_stream import PlaybackStream, Reader, read_or_stop

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QAudioDevice, QAudioSink

_TICK_MS = 16
# Qt counts sound as played once the system has it. Closing the stream then would cut off what a
# slow path, such as Bluetooth, still holds, so it stays open this many seconds longer.
_LINGER = 0.5
# Qt's count advances in steps. Within this many seconds of it, the cursor glides by the clock.
_SLACK = 0.02
# Counted in ticks, so that a stall of our own is not taken for the device's.
_PATIENCE_TICKS = 5000 // _TICK_MS


@dataclass
class _Stream:
    device: QAudioDevice
    sink: QAudioSink
    pipe: QIODevice
    signal: PlaybackStream
    delay: float
    played: float = 0.0
    still_ticks: int = 0
    ended_at: float | None = None
    cursor: float = 0.0
    cursor_at: float = field(default_factory=perf_counter)

    def move_cursor(self) -> float:
        now = perf_counter()
        by_clock = self.cursor + now - self.cursor_at
        self.cursor = min(max(by_clock, self.played - _SLACK), self.played + _SLACK)
        self.cursor_at = now
        return self.cursor


class Player(QObject):
    """Plays one thing at a time on the chosen output.

    `moved` gives the time being heard. `stopped` is emitted whenever `playing` turns false: at the
    end, on `stop`, and before `failed`. Playing something else instead does not emit it.
    """

    moved = Signal(float)
    stopped = Signal()
    failed = Signal(str)

    def __init__(self, devices: Devices, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._devices = devices
        self._stream: _Stream | None = None
        self._playing = False
        self._timer = QTimer(self, interval=_TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        devices.changed.connect(self._check_device)

    @property
    def playing(self) -> bool:
        return self._playing

    def play(self, read: Reader, rate: int, start: float, end: float, *, loop: bool = False) -> None:
        """Play from `start` to `end` seconds, calling `read(from, to)` for a piece at a time."""
        self._close()
        if end <= start:
            self.stop()
            return
        device = self._devices.output_device()
        if device is None:
            self._fail(self._devices.why_no_output())
            return

        from PySide6.QtMultimedia import QAudioSink

        audio_format = stream_format(device)
        sink = QAudioSink(device, audio_format, self)
        delay = prepare_output(sink)
        pipe = sink.start() if audio_format.isValid() else None
        if pipe is None:
            sink.deleteLater()
            self._fail(f"“{device.description()}” could not be opened for playback.")
            return
        signal = PlaybackStream(read, rate, start, end, PcmFormat.of(audio_format), loop=loop)
        self._stream = _Stream(device, sink, pipe, signal, delay)
        self._playing = True
        self._timer.start()
        self._feed(self._stream)

    def play_samples(self, samples: Samples, rate: int, *, loop: bool = False) -> None:
        """Play mono samples, with times counted from the first."""

        def read(start: float, end: float) -> Samples:
            return samples[round(start * rate) : round(end * rate)]

        self.play(read, rate, 0.0, len(samples) / rate, loop=loop)

    def stop(self) -> None:
        self._close()
        self._report_stop()

    def _tick(self) -> None:
        if (stream := self._stream) is None:
            return
        played = stream.sink.processedUSecs() / 1e6 - stream.delay
        stream.still_ticks = 0 if played > stream.played else stream.still_ticks + 1
        stream.played = max(played, stream.played)
        # By name: PySide has two enums for the state, and which one comes back depends on its version.
        if stream.sink.state().name == "StoppedState" or stream.still_ticks > _PATIENCE_TICKS:
            self._lose_device(f"“{stream.device.description()}” stopped playing.")
            return
        self._feed(stream)
        if self._stream is stream:
            self._follow(stream)

    def _feed(self, stream: _Stream) -> None:
        data = read_or_stop(lambda: stream.signal.peek(stream.sink.bytesFree()), self.stop, self._fail)
        if data:
            stream.signal.advance(max(stream.pipe.write(data), 0))

    def _follow(self, stream: _Stream) -> None:
        if stream.ended_at is not None:
            if stream.played > stream.ended_at + _LINGER:
                self._close()
            return
        cursor = stream.move_cursor()
        self.moved.emit(stream.signal.time_at(cursor))
        # A slot may have stopped the stream or started another.
        if self._stream is stream and stream.signal.is_over(cursor):
            stream.ended_at = stream.played
            self._report_stop()

    def _check_device(self) -> None:
        if self._stream and not self._devices.is_present(self._stream.device):
            self._lose_device(f"“{self._stream.device.description()}” was disconnected.")

    def _lose_device(self, message: str) -> None:
        if self._playing:
            self._fail(message)
        else:
            self._close()

    def _fail(self, message: str) -> None:
        self.stop()
        self.failed.emit(message)

    def _report_stop(self) -> None:
        if self._playing:
            self._playing = False
            self.stopped.emit()

    def _close(self) -> None:
        self._timer.stop()
        stream, self._stream = self._stream, None
        if stream:
            # Unlike stop(), reset() does not play out what is queued.
            stream.sink.reset()
            stream.sink.deleteLater()
