"""Sharing tasks between this thread and helper processes.

Most of the work on a word is small NumPy calls that hold the GIL, so threads gain little. The helpers
are plain subprocesses: `multiprocessing` would leave its resource tracker running, and import the
caller's main module again.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from workbench.progress import Progress, silent

B = TypeVar("B")
T = TypeVar("T")
Task = Callable[[B, Progress], T]
"""It is given the bench of the process that does it. It must pickle, and so must its result."""

_WORTH_A_HELPER = 2.0  # seconds of work left; a helper takes about half as long to start
_FINE = 100  # steps of progress in a task
_MOST_IN_BACKGROUND = 3  # each takes about 60 MB
_NICENESS = 15


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class WorkerPool(Generic[B]):
    """Helpers are started when the work left would repay them, and are gone after `close`.

    A task that fails in a helper, or whose helper dies, is done again here, where any error can be raised.
    """

    def __init__(
        self, bench: B, new_bench: Callable[[], B], cores: int | None = None, *, background: bool = False
    ) -> None:
        """A bench is what a process keeps from task to task. Helpers import `new_bench` by its name.

        In the `background`, helpers have a low priority and are left all the work, so that this process
        stays free to paint.
        """
        self._bench, self._new_bench, self._background = bench, new_bench, background
        cores = cores or available_cores()
        self._most_helpers = min(cores, _MOST_IN_BACKGROUND) if background else cores - 1
        self._to_do: SimpleQueue[tuple[int, Task[B, Any]] | None] = SimpleQueue()
        self._done: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        self._helpers: list[tuple[subprocess.Popen[bytes], threading.Thread]] = []

    def run(self, tasks: Sequence[Task[B, T]], progress: Progress) -> Iterator[tuple[int, T]]:
        """Each task's index and result, as they come. After an error the pool can only be closed."""
        for item in enumerate(tasks):
            self._to_do.put(item)
        own: list[float] = []
        delivered = 0

        def report(done: int, total: int) -> None:
            finished = delivered + self._done.qsize()
            progress(_FINE * finished + _FINE * done // max(total, 1), _FINE * len(tasks))

        while delivered < len(tasks):
            report(0, 1)
            if self._done.empty() and (claimed := self._claim()):
                started = time.perf_counter()
                self._done.put((claimed[0], claimed[1](self._bench, report)))
                own.append(time.perf_counter() - started)
                # The first task also loads the kernels, so it says little about the rest.
                self._hire(sum(own[1:]) / max(len(own) - 1, 1) * self._to_do.qsize())
            try:
                result = self._done.get(timeout=0.05)
            except Empty:
                continue
            delivered += 1
            yield result

    def close(self) -> None:
        for process, _ in self._helpers:
            process.kill()
            self._to_do.put(None)
        for _, thread in self._helpers:
            thread.join()

    def _claim(self) -> tuple[int, Task[B, Any]] | None:
        if self._background and any(thread.is_alive() for _, thread in self._helpers):
            return None
        try:
            return self._to_do.get_nowait()
        except Empty:
            return None

    def _hire(self, seconds_left: float) -> None:
        wanted = min(self._most_helpers, int(seconds_left / _WORTH_A_HELPER), self._to_do.qsize())
        while len(self._helpers) < wanted:
            try:
                process = _start_helper(self._new_bench, background=self._background)
            except OSError:
                self._most_helpers = len(self._helpers)
                return
            thread = threading.Thread(target=self._feed, args=(process,), name="wordwarp-helper", daemon=True)
            self._helpers.append((process, thread))
            thread.start()

    def _feed(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin is not None and process.stdout is not None
        item = None
        with suppress(Exception), process:  # whatever went wrong, the task must not be lost
            pickle.load(process.stdout)  # it is ready
            while item := self._to_do.get():
                pickle.dump(item[1], process.stdin)
                process.stdin.flush()
                self._done.put((item[0], pickle.load(process.stdout)))
        if item:
            self._to_do.put(item)


def start_python(code: str, *, background: bool = False) -> subprocess.Popen[bytes]:
    """Another Python on one core, which imports what this one would. It has pipes, and reports no errors."""
    one_thread = dict.fromkeys(("OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | (subprocess.BELOW_NORMAL_PRIORITY_CLASS if background else 0)
    elif background:
        code = f"import os; os.nice({_NICENESS}); {code}"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **one_thread, "PYTHONPATH": os.pathsep.join(sys.path)},
        creationflags=flags,
    )


def _start_helper(new_bench: Callable[[], object], *, background: bool) -> subprocess.Popen[bytes]:
    module, name = new_bench.__module__, new_bench.__name__
    code = f"from {__name__} import serve; from {module} import {name}; serve({name})"
    return start_python(code, background=background)


def serve(new_bench: Callable[[], object]) -> None:
    """A helper's life. It ends with an error when its pipes close, so it cannot outlive its parent."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    bench, result = new_bench(), None
    gc.freeze()
    while True:
        pickle.dump(result, answers)
        answers.flush()
        result = pickle.load(sys.stdin.buffer)(bench, silent)
