"""A real window for benchmarks, and the time from an input to its painted pixels."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QEventLoop, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.app import application
from gui.plots import Plot
from gui.state import Preferences
from gui.state.jobs import GuiThreadCollector
from gui.window import MainWindow


@contextmanager
def open_window() -> Iterator[MainWindow]:
    """At 1366 x 768, with preferences of its own."""
    GuiThreadCollector(application())
    with TemporaryDirectory() as home:
        window = MainWindow(Preferences(Path(home)))
        window.showNormal()
        window.resize(1366, 768)
        QTest.qWaitForWindowExposed(window)
        try:
            yield window
        finally:
            window.session.jobs.close()


def wait_until(condition: Callable[[], object]) -> None:
    while not condition():
        rest(0.01)
    QApplication.processEvents()


def rest(seconds: float) -> None:
    """In an event loop, which unlike polling leaves the processor to the background work."""
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def peak_memory() -> str:
    """Of this process. Linux only."""
    import resource

    return f"Peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB (target 700)"


def settle(window: MainWindow) -> None:
    for _ in range(2):
        wait_until(lambda: not window.session.jobs.running)


def frame_times(steps: Iterable[Callable[[], object]]) -> list[float]:
    """Milliseconds from each step until the window has painted it. Steps come 60 a second at most."""
    times = []
    for step in steps:
        began = time.perf_counter()
        step()
        QApplication.processEvents()
        QApplication.sendPostedEvents()
        times.append(1000 * (time.perf_counter() - began))
        time.sleep(max(0.0, (16.7 - times[-1]) / 1000))
    return times


@contextmanager
def holding(plot: Plot, point: QPointF) -> Iterator[Callable[[QPointF], None]]:
    """Press the mouse at `point`; gives the function that moves it."""
    QTest.mousePress(plot.viewport(), Qt.MouseButton.LeftButton, pos=point.toPoint())
    yield lambda to: QTest.mouseMove(plot.viewport(), to.toPoint())
    QTest.mouseRelease(plot.viewport(), Qt.MouseButton.LeftButton, pos=point.toPoint())


def drag_times(plot: Plot, start: QPointF, reach: QPointF, moves: int = 200) -> list[float]:
    """Of a drag to and fro between `start` and `start + reach`, every move to another pixel."""
    length = max(round(reach.manhattanLength()), 4)
    shares = [1 - abs((move + 2) % (2 * length) - length) / length for move in range(moves)]
    with holding(plot, start) as move:
        times = frame_times(partial(move, start + reach * share) for share in shares)
        if not plot.dragging:
            sys.exit(f"the drag in {plot.accessibleName()} took hold of nothing")
    return times


def report(name: str, times: list[float], target: float) -> None:
    median, slow = np.percentile(times, (50, 95))
    print(f"{name:44} median {median:5.1f} ms   95th percentile {slow:5.1f} ms   (target {target:g})")
