"""A folder of 10,000 short synthetic takes: finding their endpoints, scrolling, and stepping through them.

python -m benchmarks.many_words
"""

import os
import shutil
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import resources
from benchmarks.window_driver import frame_times, open_window, peak_memory, report, rest, settle, wait_until
from gui.state.purpose import EVERYTHING, MARKING
from gui.window import MainWindow
from workbench.project import Document, Project

FILES, STEPS = 10_000, 60
_LOOKING = 0.3  # seconds spent on each word


def fill(folder: Path) -> None:
    folder.mkdir()
    takes = sorted(resources.DEMO.glob("*.flac"))
    for number in range(FILES):
        take = takes[number % len(takes)]
        shutil.copy(take, folder / f"{take.stem.split('_')[0]}_speaker{number // 300}_{number}.flac")


def scroll(window: MainWindow, when: str) -> None:
    bar = window.word_list.table.verticalScrollBar()
    report(f"Scroll {when}", frame_times(partial(bar.setValue, 40 * k) for k in range(200)), 33)


def step(window: MainWindow) -> None:
    next_word = [partial(window.word_list.step, 1)]
    for purpose in (MARKING, EVERYTHING):
        window.set_purpose(purpose)
        times = []
        for _ in range(STEPS):
            rest(_LOOKING)
            times += frame_times(next_word)
        report(f"Next word, job {purpose.short_title}", times, 33)
    report("Next word, with the key held down", frame_times(next_word * STEPS), 33)


def main() -> None:
    with TemporaryDirectory() as temporary:
        folder, os.environ["WORDWARP_HOME"] = Path(temporary, "words"), temporary
        fill(folder)
        began = time.perf_counter()
        command = [sys.executable, "main.py", "endpoints", "--single", str(folder)]
        subprocess.run(command, cwd=Path(__file__).parents[1], stdout=subprocess.DEVNULL, check=True)
        print(f"`wordwarp endpoints` took {time.perf_counter() - began:.1f} s (target 20)")
        with open_window() as window:
            for opening in ("Opened", "Reopened"):
                window.files.replace(Document(Project()), "")
                began = time.perf_counter()
                window.files.open([folder])
                wait_until(lambda: window.session.take)
                shown = time.perf_counter() - began
                window.word_list.filter.setText("speaker")  # opens every group
                if opening == "Opened":
                    scroll(window, "while words are found")
                settle(window)
                found = time.perf_counter() - began
                print(f"{opening}: shown after {shown:.1f} s, all found after {found:.1f} s (target 20)")
            scroll(window, "afterwards")
            step(window)
        print(peak_memory())


if __name__ == "__main__":
    main()
