"""How soon the grid and the ranking are painted after an endpoint moves, with 300 real templates.

    WORDWARP_TEST_DATA=... python -m benchmarks.compare_drag

It drags in the real window: on the display if there is one, and otherwise off screen. A move is timed
from its mouse event until the edge is painted in its new place, and until both views have painted its result.
"""

import gc
import os
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from threadpoolctl import threadpool_limits

from benchmarks.bank_words import digit_files
from gui.app import application
from gui.compare.grid.page import GridPage
from gui.compare.workspace import CompareWorkspace
from gui.plots import Plot
from gui.state import Preferences
from gui.window import MainWindow
from workbench.project import Document, open_paths
from workbench.recipe import preset
from workbench.stages.analyser import Analyser

TEMPLATES, MOVES, TARGET_MS = 300, 150, 33


class Painted(QObject):
    """Remembers what a plot had to show when it was last painted."""

    def __init__(self, plot: Plot, shown: Callable[[], object]) -> None:
        super().__init__(plot)
        self.last: object = None
        self._shown = shown
        plot.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self.last = self._shown()
        return False


class Bench:
    def __init__(self, home: Path) -> None:
        self.window = window = MainWindow(Preferences(home))
        window.showNormal()
        window.resize(1366, 740)
        window.show_workspace("Compare")
        workspace = window.workspace("Compare")
        assert isinstance(workspace, CompareWorkspace)
        page = workspace.pages["Grid"]
        assert isinstance(page, GridPage)
        self.page, self.matching = page, window.context.matching
        self.grid = Painted(page.board.grid, lambda: page.state.pair)
        self.ranking = Painted(workspace.ranking, lambda: self.matching.match)

    def load(self, name: str) -> None:
        """All as one speaker's, so that every other take is a reference."""
        project, _ = open_paths(digit_files()[: TEMPLATES + 1])
        project = replace(
            project,
            recordings=tuple(replace(recording, speaker="all") for recording in project.recordings),
            recipe=preset(name).with_values({"recognition.references": TEMPLATES}),
        )
        project, _ = Analyser().detect_all(project)
        self.window.session.load(Document(project), name)
        QTest.qWait(1000)
        wait_until(lambda: not self.window.session.jobs.running)
        assert self.matching.match is not None
        assert len(self.matching.match.recogniser.references) == TEMPLATES

    def drag(self, axis: int) -> tuple[list[float], list[float]]:
        """Milliseconds for each move of the word's end, until the edge and until the views have followed."""
        strip, pair = (self.page.board.test, self.page.board.reference)[axis], self.page.state.pair
        assert pair is not None
        end, surface = pair.axes[axis].take.word.end, strip.viewport()
        start = QPoint(90, round(strip.py(end))) if axis else QPoint(round(strip.px(end)), 30)
        QTest.mousePress(surface, Qt.MouseButton.LeftButton, pos=start)
        edge, views = [], []
        for pixels in range(3, 3 + MOVES):  # always to a new place, so that no cache helps
            began = time.perf_counter()
            QTest.mouseMove(surface, start + (QPoint(0, pixels) if axis else QPoint(-pixels, 0)))
            QApplication.processEvents()
            edge.append(1000 * (time.perf_counter() - began))
            wait_until(self._up_to_date)
            views.append(1000 * (time.perf_counter() - began))
            assert self.page.state.pair is not pair
            pair = self.page.state.pair
            gc.collect(0)
        QTest.mouseRelease(surface, Qt.MouseButton.LeftButton, pos=start)
        self.window.session.document.undo()
        QTest.qWait(600)
        wait_until(lambda: not self.window.session.jobs.running)
        return edge, views

    def _up_to_date(self) -> bool:
        busy = any(map(self.window.session.jobs.busy, ("ranking", "grid")))
        return (
            not busy and self.grid.last is self.page.state.pair and self.ranking.last is self.matching.match
        )


def wait_until(done: Callable[[], bool]) -> None:
    while not done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def main() -> None:
    if not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app = application()
    gc.disable()  # as in the application: widgets must not be collected in a job's thread
    QTimer(app).start(200)  # so that no wait sleeps for good
    print(f"{TEMPLATES} templates, {MOVES} moves; target: under {TARGET_MS} ms at the 95th percentile")
    print(f"{'preset':9}{'word':11}{'edge: median, 95th':>20}{'views: median, 95th':>20}")
    with tempfile.TemporaryDirectory() as home, threadpool_limits(1):  # BLAS, as in the application
        bench = Bench(Path(home))
        for name in ("default", "classic", "brown"):
            bench.load(name)
            for axis, word in enumerate(("test", "reference")):
                figures = np.percentile(bench.drag(axis), [50, 95], axis=1).T.ravel()
                print(f"{name:9}{word:11}" + "".join(f"{figure:10.1f}" for figure in figures))
        bench.window.session.jobs.close()


if __name__ == "__main__":
    main()
