"""The time from the endpoint decision to the painted answer, with 1,000 real templates.

    python -m benchmarks.live

Spoken digits that are not among the references play into the real window at the speed of speech, at
48 kHz as from a microphone. The window is drawn off screen unless QT_QPA_PLATFORM says otherwise.
"""

import os
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from time import perf_counter, process_time

import numpy as np
import soundfile
import soxr
from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer

from benchmarks.bank_words import digit_files, seconds_each
from gui.app import application
from gui.audio import FilePlayback
from gui.audio.pcm import Samples
from gui.live.listening import Heard
from gui.live.workspace import LiveWorkspace
from gui.state import Preferences
from gui.state.jobs import GuiThreadCollector
from gui.window import MainWindow
from workbench.live.tape import Utterance
from workbench.project import Document, open_paths

TEMPLATES, WORDS, RATE, PAUSE = 1000, 40, 48000, 0.5
TARGET_MS = 50


class Stopwatch(QObject):
    """Stops when the window has finished the paint in which the banner shows a new word."""

    def __init__(self, live: LiveWorkspace) -> None:
        super().__init__(live)
        self.milliseconds: dict[Heard, tuple[float, float]] = {}
        """By the clock, and of CPU time in all threads."""
        self._listening = live.listening
        self._starts: dict[Utterance, tuple[float, float]] = {}
        live.listening.hearing.spoken.connect(self._start)
        live.answers.banner.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            painted = [heard for heard in self._listening.history if heard not in self.milliseconds]
            QTimer.singleShot(0, self, lambda: self._stop(painted))
        return False

    def _start(self, utterance: Utterance) -> None:
        self._starts[utterance] = self._listening.hearing.decided_at, process_time()

    def _stop(self, painted: Sequence[Heard]) -> None:
        for heard in painted:
            clock, cpu = self._starts[heard.answer.utterance]
            self.milliseconds.setdefault(
                heard, (1000 * (perf_counter() - clock), 1000 * (process_time() - cpu))
            )


def speech(files: Sequence[Path]) -> Samples:
    pause = np.zeros(round(PAUSE * RATE), np.float32)
    parts = [pause]
    for file in files:
        word = soxr.resample(*soundfile.read(file, dtype="float32"), RATE)
        parts += [0.5 * word / np.abs(word).max(), pause]  # as if all had stood at one microphone
    samples = np.concatenate(parts)
    return samples + np.random.default_rng(0).normal(0, 1e-4, len(samples)).astype(np.float32)


def run_until(condition: Callable[[], bool]) -> None:
    loop, timer = QEventLoop(), QTimer(interval=300)
    timer.timeout.connect(lambda: loop.quit() if condition() else None)
    timer.start()
    loop.exec()
    timer.stop()


def measure(window: MainWindow) -> bool:
    files, jobs = digit_files(), window.session.jobs
    window.context.open_document(Document(open_paths(files[:TEMPLATES])[0]), "digits")
    window.show_workspace("Live")
    live = window.workspace("Live")
    assert isinstance(live, LiveWorkspace)
    run_until(lambda: live.listening.listener is not None and not jobs.running)
    samples, stopwatch = speech(files[TEMPLATES : TEMPLATES + WORDS]), Stopwatch(live)

    def read(start: float, end: float) -> Samples:
        return samples[round(start * RATE) : round(end * RATE)]

    live.hearing.start(FilePlayback(read, RATE, len(samples) / RATE))
    run_until(lambda: not live.hearing.running and not jobs.running)
    listener, (times, cpu) = live.listening.listener, np.transpose(list(stopwatch.milliseconds.values()))
    assert listener is not None
    alone = 1000 * seconds_each(listener.answer, [heard.answer.utterance for heard in stopwatch.milliseconds])
    median, most = np.percentile(times, [50, 95])
    print(f"{len(times)} answers to {WORDS} words, {len(listener.references)} templates")
    print(f"decision to paint: median {median:.1f} ms, 95% within {most:.1f} ms, worst {max(times):.1f} ms")
    print(f"CPU time meanwhile: median {np.median(cpu):.1f} ms, worst {max(cpu):.1f} ms")
    print(f"recognition alone: {alone:.1f} ms; the median is {median / alone:.1f} times that")
    print(f"target, 95% within {TARGET_MS} ms: {'met' if most <= TARGET_MS else 'MISSED'}")
    return bool(most <= TARGET_MS)


def main() -> int:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    GuiThreadCollector(application())
    with tempfile.TemporaryDirectory() as home:
        window = MainWindow(Preferences(Path(home)))
        window.showNormal()
        window.resize(1366, 740)
        met = measure(window)
        window.close()
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
