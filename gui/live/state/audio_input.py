"""A source of sound, endpointed in the background."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from time import perf_counter

import numpy as np
from PySide6.QtCore import QObject, Signal

from gui.audio import SoundSource
from gui.audio.pcm import Samples
from gui.state import Change, Session
from gui.state.job_queue import JobQueue
from workbench.recipe.endpoints import EndpointOptions
from workbench.recognition.live.buffer import Utterance
from workbench.recognition.live.endpointer import SHOWN, Endpointer, StreamSnapshot

_LEAST_BLOCK = 0.025  # seconds; a thread for each smaller block would cost more than its work


@dataclass(eq=False)
class _Run:
    rate: int
    options: EndpointOptions
    start: float
    frames: int = 0
    unsent: list[Samples] = field(default_factory=list)

    @cached_property
    def endpointer(self) -> Endpointer:
        """Made in the background, where its imports stall nothing."""
        return Endpointer(self.rate, self.options, self.start)


class AudioInput(QObject):
    """Its clock runs on from one stream to the next, so that times never repeat."""

    began = Signal(int, float)
    """A stream: its rate, and the time of its first sample."""
    sound = Signal(object)
    finished = Signal()
    """The stream has had its last `sound`. An utterance may still follow."""
    spoken = Signal(object)
    advanced = Signal(object)
    toggled = Signal()
    failed = Signal(str)

    def __init__(self, session: Session, name: str, parent: QObject) -> None:
        super().__init__(parent)
        self.source: SoundSource | None = None
        self.decided_at = 0.0
        """When, by `perf_counter`, the detector ended the last utterance."""
        self.may_wait: Callable[[], bool] = lambda: False
        """While this holds, sound is gathered and not yet analysed, to leave the processor to other work."""
        self._session = session
        self._queue = JobQueue(session.jobs, name, self._fail)
        self._run: _Run | None = None
        self._clock = 0.0
        session.changed.connect(self._follow_recipe)

    @property
    def running(self) -> bool:
        return self.source is not None

    def start(self, source: SoundSource) -> None:
        """Takes the source over, and deletes it when it has stopped."""
        self.stop()
        self.source = source
        source.setParent(self)
        source.heard.connect(self._hear)
        source.failed.connect(self._fail)
        source.ended.connect(self.stop)
        source.start()
        if self.source is source:
            self._begin(source.rate)
            self.toggled.emit()

    def stop(self) -> None:
        """Close the source. A word that was going on is still given."""
        source, self.source = self.source, None
        if source is not None:
            source.stop()
            source.deleteLater()
            self._end()
            self.toggled.emit()

    def _begin(self, rate: int) -> None:
        self._run = _Run(rate, self._session.recipe.endpoints, self._clock)
        self.began.emit(rate, self._clock)

    def _end(self) -> None:
        run, self._run = self._run, None
        if run is not None:
            self._clock += run.frames / run.rate + SHOWN
            if run.frames:
                self._send(run, final=True)
            self.finished.emit()

    def _hear(self, samples: Samples) -> None:
        if (run := self._run) is None:
            return
        run.unsent.append(samples)
        run.frames += len(samples)
        self.sound.emit(samples)
        self._queue.advance()
        if self._queue.idle and sum(map(len, run.unsent)) >= _LEAST_BLOCK * run.rate and not self.may_wait():
            self._send(run, final=False)

    def _send(self, run: _Run, *, final: bool) -> None:
        blocks, run.unsent = run.unsent, []

        def work() -> tuple[list[Utterance], StreamSnapshot, float]:
            utterances = run.endpointer.feed(np.concatenate(blocks)) if blocks else []
            return (
                utterances + (run.endpointer.flush() if final else []),
                run.endpointer.snapshot(),
                perf_counter(),
            )

        self._queue.put(work, self._deliver)

    def _deliver(self, result: tuple[list[Utterance], StreamSnapshot, float]) -> None:
        utterances, snapshot, when = result
        for utterance in utterances:
            self.decided_at = when
            self.spoken.emit(utterance)
        self.advanced.emit(snapshot)

    def _fail(self, message: str) -> None:
        self.stop()
        self.failed.emit(message)

    def _follow_recipe(self, changes: Change) -> None:
        run = self._run
        if changes & Change.RECIPE and run is not None and run.options != self._session.recipe.endpoints:
            self._end()
            self._begin(run.rate)
