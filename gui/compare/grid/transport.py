"""What moves over the grid by itself: the replay of the search, and the cursor while a word plays."""

import time

from PySide6.QtCore import QObject, QTimer

from gui.compare.grid.state import GridState
from gui.context import Context
from gui.state import Change
from workbench.errors import WordWarpError
from workbench.views.aligned_sound import AlignedSound, aligned_sound
from workbench.views.pair import Pair
from workbench.views.replay import Replay

_FILL_SECONDS, _BACKTRACK_SECONDS = 5.0, 2.5


class Replayer(QObject):
    def __init__(self, state: GridState) -> None:
        super().__init__(state)
        self._state = state
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._advance)
        self._position = self._last_tick = 0.0

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    def toggle(self) -> None:
        """Run from where the replay stands, or from its start; or pause."""
        replay = self._replay()
        if self.running:
            self.go_to(replay.position)
            return
        self._position = 1 if replay.position == replay.length else replay.position
        self._last_tick = time.monotonic()
        self._timer.start()
        self._state.set_replay(replay.at(int(self._position)))

    def step(self, by: int) -> None:
        self.go_to(self._state.replay.position + by if self._state.replay else 1)

    def go_to(self, position: int) -> None:
        self._timer.stop()
        self._state.set_replay(self._replay().at(position))

    def stop(self) -> None:
        self._timer.stop()
        if self._state.replay is not None:
            self._state.set_replay(None)

    def _replay(self) -> Replay:
        replay = self._state.replay or Replay.of(_shown(self._state).comparison.alignment)
        if not replay.length:
            raise WordWarpError("No cell of this grid is computed, so there is nothing to replay.")
        return replay

    def _advance(self) -> None:
        if (replay := self._state.replay) is None:
            self._timer.stop()
            return
        now, cells = time.monotonic(), len(replay.order)
        elapsed, self._last_tick = now - self._last_tick, now
        if self._position < cells:
            self._position = min(self._position + elapsed * cells / _FILL_SECONDS, cells)
        else:
            self._position += elapsed * (replay.length - cells) / _BACKTRACK_SECONDS
        if self._position >= replay.length:
            self._timer.stop()
        self._state.set_replay(replay.at(int(self._position)))


class LiveRecogniser(QObject):
    """Plays the aligned pair. Whatever plays the test word, the cursor follows it along the path."""

    def __init__(self, context: Context, state: GridState) -> None:
        super().__init__(state)
        self._session, self._playback, self._state = context.session, context.playback, state
        self._sound: AlignedSound | None = None
        self._part = ""
        self._playback.moved.connect(self._follow_sound)
        self._playback.toggled.connect(self._forget)
        self._session.changed.connect(self._follow_playhead)

    def toggle(self) -> None:
        if self._sound is not None:
            self._playback.stop()
            return
        pair, analyser = _shown(self._state), self._session.analyser
        self._session.jobs.submit("aligned sound", lambda _: aligned_sound(pair, analyser), self._play)

    def _play(self, sound: AlignedSound) -> None:
        self._playback.play_samples(sound.samples, sound.rate)
        self._sound = sound if self._playback.playing else None

    def _forget(self) -> None:
        self._sound, self._part = None, ""
        self._state.hear(None)

    def _follow_sound(self, heard: float) -> None:
        if self._sound is not None and self._sound.pair is self._state.pair:
            part, cell = self._sound.at(heard)
            self._state.hear(cell)
            if part != self._part:
                self._part = part
                self._session.said.emit(f"Playing {part}.")

    def _follow_playhead(self, changes: Change) -> None:
        pair, playhead = self._state.pair, self._session.timeline.playhead
        if changes & Change.CURSOR and self._sound is None and pair is not None:
            self._state.hear(None if playhead is None else pair.cell_on_path(0, playhead))


def _shown(state: GridState) -> Pair:
    if state.pair is None:
        raise WordWarpError(state.why_none or "Choose a word first.")
    return state.pair
