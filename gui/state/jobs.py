"""Slow work off the GUI thread, with progress and cancel."""

import gc
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, QTimer, Signal

from workbench.errors import WordWarpError
from workbench.progress import Cancelled, Progress

T = TypeVar("T")

_LONGEST_PAUSE = 0.04  # seconds that a job waits, at each step, for a frame to be painted
_AFTER_PAINTING = Qt.EventPriority.LowEventPriority.value - 1


@dataclass(eq=False)
class Job:
    channel: str
    title: str
    """Shown with a progress bar and a cancel button once the job has taken a while; empty for neither."""
    work: Callable[[Progress], Any]
    done: Callable[[Any], None]
    failed: Callable[[WordWarpError], None]
    on_cancel: Callable[[], None] | None
    yields: bool
    urgent: bool
    started: float = math.inf
    fraction: float = 0.0
    cancelled: bool = False


class Jobs(QObject):
    """Each channel runs one job at a time and keeps only the newest waiting, so results arrive in order."""

    failed = Signal(str)
    """A `WordWarpError` that the job's owner does not handle."""
    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.user_is_dragging = False
        self.is_urgent = False
        """Whether an urgent job is running."""
        self._running: dict[str, tuple[Job, threading.Thread]] = {}
        self._waiting: dict[str, Job] = {}
        self._closed = False
        self._painted = threading.Event()
        self._painted.set()
        self._finished.connect(self._deliver)

    @property
    def running(self) -> list[Job]:
        """With those about to start."""
        return [*(job for job, _ in self._running.values()), *self._waiting.values()]

    def busy(self, channel: str) -> bool:
        return channel in self._running or channel in self._waiting

    def submit(
        self,
        channel: str,
        work: Callable[[Progress], T],
        done: Callable[[T], None],
        *,
        title: str = "",
        failed: Callable[[WordWarpError], None] | None = None,
        on_cancel: Callable[[], None] | None = None,
        follows: bool = False,
        yields: bool = False,
        urgent: bool = False,
    ) -> None:
        """Run `work` in a thread, then `done` or `failed` in the GUI's. `work` must touch no widget.

        The channel's running job is cancelled, unless this one `follows` a drag: then that one still
        delivers, so that the view keeps moving. A job that `yields` rests while the user drags,
        and while the user waits for an `urgent` one. `on_cancel` is called if the user cancels.
        """
        if self._closed:
            return
        report = failed or (lambda error: self.failed.emit(str(error)))
        self._waiting[channel] = Job(channel, title, work, done, report, on_cancel, yields, urgent)
        if channel in self._running and not follows:
            self._running[channel][0].cancelled = True
        self._start_soon()

    def give_way(self) -> None:
        """Hold all jobs back until the window has painted what is now changing.

        Painting takes the interpreter's lock again after every call into Qt, and waits each time for a
        thread that has it. Taking turns is quicker for both.
        """
        if self._painted.is_set():
            self._painted.clear()
            QCoreApplication.postEvent(self, QEvent(QEvent.Type.User), _AFTER_PAINTING)

    def cancel(self, channel: str) -> None:
        self._waiting.pop(channel, None)
        if channel in self._running:
            self._running[channel][0].cancelled = True

    def cancel_for_user(self, job: Job) -> None:
        self.cancel(job.channel)
        if job.on_cancel is not None:
            job.on_cancel()

    def wait(self, channel: str) -> None:
        """Cancel the channel and block until its thread has ended."""
        self.cancel(channel)
        if channel in self._running:
            self._running[channel][1].join()

    def close(self) -> None:
        """Cancel everything and wait for the threads."""
        self._closed = True
        self._painted.set()
        self._waiting.clear()
        for channel in self._running:
            self.cancel(channel)
        for channel in self._running:
            self.wait(channel)

    def customEvent(self, event: QEvent) -> None:
        self._painted.set()
        self._start_waiting()

    def _start_soon(self) -> None:
        if self.user_is_dragging:
            self.give_way()
        elif self._painted.is_set():
            self._start_waiting()

    def _start_waiting(self) -> None:
        ready = [job for job in self._waiting.values() if job.channel not in self._running]
        self.is_urgent |= any(job.urgent for job in ready)
        for job in ready:
            channel = self._waiting.pop(job.channel).channel
            job.started = time.monotonic()
            thread = threading.Thread(target=self._run, args=(job,), name=f"wordwarp-{channel}", daemon=True)
            self._running[channel] = (job, thread)
            thread.start()

    def _run(self, job: Job) -> None:
        def progress(done: int, total: int) -> None:
            job.fraction = done / total if total else 0.0
            self._painted.wait(_LONGEST_PAUSE)
            while job.yields and (self.user_is_dragging or self.is_urgent) and not job.cancelled:
                time.sleep(0.02)
            if job.cancelled:
                raise Cancelled

        try:
            result, error = job.work(progress), None
        except Exception as raised:  # raised again in the GUI thread, where the exception hook can show it
            result, error = None, raised
        # Boxed, because Qt would turn a dict or a list into a copy of its own.
        self._finished.emit(job, _Boxed(result), error)

    def _deliver(self, job: Job, result: "_Boxed", error: Exception | None) -> None:
        self._running.pop(job.channel)[1].join()
        self.is_urgent = any(other.urgent for other, _ in self._running.values())
        self._start_soon()
        if error is not None and not isinstance(error, WordWarpError | Cancelled):
            raise error
        if job.cancelled or isinstance(error, Cancelled):
            return
        if error is None:
            job.done(result.value)
        else:
            job.failed(error)


@dataclass
class _Boxed:
    value: Any


class GuiThreadCollector(QTimer):
    """Collects cyclic garbage from the GUI thread only: a widget destroyed in a job's thread crashes Qt."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        gc.freeze()  # the modules last, and looking through them would drop frames
        self.timeout.connect(self._collect)
        self.start(500)

    def _collect(self) -> None:
        counts, thresholds = gc.get_count(), gc.get_threshold()
        if counts[0] > thresholds[0]:
            gc.collect(0 if counts[1] <= thresholds[1] else 1 if counts[2] <= thresholds[2] else 2)
