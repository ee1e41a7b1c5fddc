"""Playing parts of the current recording, with the playhead following."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, Signal

from gui.audio import Devices, Player
from gui.state.changes import Change
from gui.state.session import STILL_DECODING, Session
from workbench.errors import FileError
from workbench.project import Span, Take


class Playback(QObject):
    toggled = Signal()
    """Playing has started or stopped."""
    moved = Signal(float)
    """The time being heard, in the scale of whatever is played."""

    def __init__(self, session: Session, devices: Devices) -> None:
        super().__init__(session)
        self.looping = False
        self.devices_known = False
        """False until the window has shown: asking loads QtMultimedia, which takes a moment."""
        self._session, self._devices = session, devices
        self._player = Player(devices, self)
        self._to_recording: Callable[[float], float] | None = None
        self._player.moved.connect(self._follow_sound)
        self._player.stopped.connect(self._on_stop)
        self._player.failed.connect(session.said)
        session.changed.connect(self._follow_session)

    @property
    def playing(self) -> bool:
        return self._player.playing

    def why_silent(self) -> str:
        """Why nothing can be played, or ""."""
        return self._devices.why_no_output() if self.devices_known else ""

    def play_span(self, span: Span) -> None:
        if (audio := self._session.audio) is None:
            return
        start, end = max(span[0], 0.0), min(span[1], audio.duration)
        if not audio.is_ready(start):
            self._session.said.emit(STILL_DECODING)
            return

        def read(first: float, last: float) -> NDArray[np.float32]:
            try:
                return audio.read(first, last)
            except FileError:  # the lanes report it; here it is only silence
                return np.zeros(audio.frame_at(last) - audio.frame_at(first), np.float32)

        if start < end:
            self._to_recording = lambda time: time
            self._player.play(read, audio.rate, start, end, loop=self.looping)
            self.toggled.emit()

    def play_take(self, take: Take) -> None:
        """The word as it is exported: without its exclusions."""
        session = self._session
        here = session.recording is not None and session.recording.id == take.recording.id
        if here and not take.word.exclusions:
            self.play_span(take.word.span)
        else:
            samples, rate = session.analyser.clip(take), session.analyser.audio(take.recording).rate
            self.play_samples(samples, rate, take.word.recording_time if here else None)

    def play_samples(
        self, samples: NDArray[np.float32], rate: int, to_recording: Callable[[float], float] | None = None
    ) -> None:
        """`to_recording` maps a time in the samples to one in the current recording, for the playhead."""
        self._to_recording = to_recording
        self._player.play_samples(samples, rate, loop=self.looping)
        self.toggled.emit()

    def stop(self) -> None:
        self._player.stop()

    def _follow_sound(self, time: float) -> None:
        self.moved.emit(time)
        if self._to_recording is not None:
            timeline, playhead = self._session.timeline, self._to_recording(time)
            was_visible = timeline.playhead is not None and timeline.playhead <= timeline.span[1]
            timeline.set_playhead(playhead)
            if was_visible and not self.looping and timeline.width > 1 and playhead > timeline.span[1]:
                timeline.keep_visible(playhead)

    def _on_stop(self) -> None:
        if not self.playing:
            self._session.timeline.set_playhead(None)
            self.toggled.emit()

    def _follow_session(self, changes: Change) -> None:
        if changes & Change.AUDIO and self.playing:
            self.stop()
