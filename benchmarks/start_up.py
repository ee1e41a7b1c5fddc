"""Start-up, warm and on the very first run.

python -m benchmarks.start_up
"""

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from gui.state import Preferences

# Runs the real entry point, and notes the clock at the demo's first paint, the first ranking and each tick.
_WATCHED_START = """
import json, sys, time
import main
from gui import app
from dtw.uncompiled import stands_in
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
        if self.ranked and not stands_in() and not self.session.jobs.running:
            stall = max(b - a for a, b in zip(self.ticks, self.ticks[1:]))
            print(json.dumps([self.ticks[0], self.ranked, time.time(), stall]))
            self.close()
            app.application().quit()

app.MainWindow = Watched
main.main()
"""


def start(environment: dict[str, str]) -> list[float]:
    """Seconds until the demo is painted, it is ranked and all work has ended, and of the longest stall."""
    began = time.time()
    output = subprocess.check_output(
        [sys.executable, "-c", _WATCHED_START], env=environment, stderr=subprocess.DEVNULL
    )
    *moments, stall = json.loads(output.splitlines()[0])
    return [*(moment - began for moment in moments), stall]


def measure_starts(folder: Path) -> None:
    environment = os.environ | {
        "WORDWARP_HOME": str(folder / "home"),
        "NUMBA_CACHE_DIR": str(folder / "kernels"),
    }
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed copy has its bytecode
    first = start(environment)
    preferences = Preferences(folder / "home")
    preferences.set("toured", True)
    preferences.flush()
    warm = [statistics.median(times) for times in zip(*(start(environment) for _ in range(5)), strict=True)]
    for name, (painted, ranked, idle, stall) in (
        ("First run (target 4 s)", first),
        ("Warm (target 2.5 s)", warm),
    ):
        print(
            f"{name}: demo painted after {painted:.2f} s, ranked after {ranked:.2f} s, "
            f"idle after {idle:.1f} s, longest stall {stall:.2f} s"
        )


def main() -> None:
    with TemporaryDirectory() as folder:
        measure_starts(Path(folder))


if __name__ == "__main__":
    main()
