"""Start-up, warm and on the very first run, and a folder of 10,000 words.

python -m benchmarks.start_up
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import resources
from benchmarks.window_driver import frame_times, open_window, report, settle, wait_until

# Runs the real entry point, and notes the clock at the demo's first paint, the first ranking and each tick.
_WATCHED_START = """
import json, sys, time
import main
from gui import app
from PySide6.QtCore import QTimer

class Watched(app.MainWindow):
    def finish_starting(self):
        super().finish_starting()
        self.repaint()
        self.ticks, self.ranked = [time.time()], None
        QTimer(self, interval=5, timeout=self.tick).start()

    def tick(self):
        self.ticks.append(time.time())
        if self.context.matching.match and not self.ranked:
            self.ranked = time.time()
        if self.ranked and "Experiments" in self._workspaces:
            stall = max(b - a for a, b in zip(self.ticks, self.ticks[1:]))
            print(json.dumps([self.ticks[0], self.ranked, stall]))
            self.close()

app.MainWindow = Watched
main.main()
"""


def start(environment: dict[str, str]) -> tuple[float, float, float]:
    """Seconds until the demo is painted, until it is ranked, and of the longest stall."""
    began = time.time()
    output = subprocess.check_output(
        [sys.executable, "-c", _WATCHED_START], env=environment, stderr=subprocess.DEVNULL
    )
    painted, ranked, stall = json.loads(output.splitlines()[0])
    return painted - began, ranked - began, stall


def measure_starts(folder: Path) -> None:
    environment = os.environ | {
        "WORDWARP_HOME": str(folder / "home"),
        "NUMBA_CACHE_DIR": str(folder / "kernels"),
    }
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed copy has its bytecode
    first = start(environment)
    warm = [statistics.median(times) for times in zip(*(start(environment) for _ in range(5)), strict=True)]
    for name, (painted, ranked, stall) in (("First run", first), ("Warm (target 2 s)", warm)):
        print(
            f"{name}: demo painted after {painted:.2f} s, ranked after {ranked:.2f} s, longest stall "
            f"{stall:.2f} s"
        )


def measure_folder(folder: Path) -> None:
    takes = sorted(resources.DEMO.glob("*.flac"))
    for number in range(10_000):
        take = takes[number % len(takes)]
        shutil.copy(take, folder / f"{take.stem.split('_')[0]}_speaker{number // 300}_{number}.flac")
    with open_window() as window:
        began = time.perf_counter()
        window.files.open([folder])
        wait_until(lambda: window.session.take)
        print(f"10,000 words shown after {time.perf_counter() - began:.2f} s")
        window.word_list.filter.setText("speaker")  # opens every group
        bar = window.word_list.table.verticalScrollBar()
        report(
            "Scroll while words are found", frame_times(partial(bar.setValue, 40 * k) for k in range(200)), 33
        )
        settle(window)
        print(f"All endpoints found after {time.perf_counter() - began:.0f} s")
        report("Scroll afterwards", frame_times(partial(bar.setValue, 40 * k) for k in range(200)), 33)
        report("Go to the next word", frame_times([partial(window.word_list.step, 1)] * 60), 100)


def main() -> None:
    for measure in (measure_starts, measure_folder):
        with TemporaryDirectory() as folder:
            measure(Path(folder))


if __name__ == "__main__":
    main()
