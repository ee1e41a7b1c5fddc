"""Sound that arrives as time passes, and a file that stands in for a microphone."""

from time import perf_counter

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from gui.audio.playback_stream import Reader, read_or_stop

TICK_MS = 10
# After a stall a file catches up in blocks of at most this many seconds.
_LONGEST_BLOCK = 1.0


class SoundSource(QObject):
    """Emits `heard` with consecutive, non-empty blocks of mono float32 samples, from `start` to `stop`.

    It has stopped by the time it emits `failed` or `ended`. A microphone never ends.
    """

    heard = Signal(object)
    failed = Signal(str)
    ended = Signal()
    warned = Signal(str)
    """What seems wrong though it goes on, and "" once that is over."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._timer = QTimer(self, interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    @property
    def rate(self) -> int:
        """The sample rate of what is heard, in Hz."""
        raise NotImplementedError

    def start(self) -> None:
        """Begin, unless already running. Nothing is heard before this returns, but it may fail."""
        raise NotImplementedError

    def stop(self) -> None:
        self._timer.stop()

    def _tick(self) -> None:
        raise NotImplementedError

    def _fail(self, message: str) -> None:
        self.stop()
        self.failed.emit(message)


class FilePlayback(SoundSource):
    """Feeds a recording from its beginning at `speed` times real time, without sounding it."""

    def __init__(
        self, read: Reader, rate: int, duration: float, parent: QObject | None = None, *, speed: float = 1.0
    ) -> None:
        if not speed > 0:
            raise ValueError(f"speed must be above 0, not {speed}")
        super().__init__(parent)
        self._read = read
        self._rate = rate
        self._frames = round(duration * rate)
        self._speed = speed
        self._position = 0
        self._started = 0.0

    @property
    def rate(self) -> int:
        return self._rate

    @property
    def at_end(self) -> bool:
        return self._position >= self._frames

    def start(self) -> None:
        if not self.running:
            self._position = 0
            self._started = perf_counter()
            self._timer.start()

    def _tick(self) -> None:
        due = (perf_counter() - self._started) * self._speed * self._rate
        first = self._position
        last = int(min(due, first + _LONGEST_BLOCK * self._rate, self._frames))
        if last > first:
            span = first / self._rate, last / self._rate
            if (block := read_or_stop(lambda: self._read(*span), self.stop, self._fail)) is None:
                return
            self._position = last
            if len(block):
                self.heard.emit(block)
        if self.running and self.at_end:
            self.stop()
            self.ended.emit()
