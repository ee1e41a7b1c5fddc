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
from PySide6.QtGui import QPaintEvent
from threadpoolctl import threadpool_limits

from benchmarks.bank_words import digit_files, seconds_each
from gui.app import application
from gui.audio import FilePlayback
from gui.audio.pcm import Samples
from gui.live.state.recognition import Heard, RecognitionState
from gui.live.workspace import LiveWorkspace
from gui.plots import Plot
from gui.state import Preferences
from gui.state.jobs import GuiThreadCollector
from gui.window import MainWindow
from workbench.project import Document, open_paths
from workbench.recognition.live.buffer import Utterance

TEMPLATES, WORDS, RATE, PAUSE = 1000, 40, 48000, 0.5
TARGET_MS = 80


class Stopwatch(QObject):
    """From each endpoint decision to the end of a plot's first paint since that word was answered."""

    def __init__(self, recognition: RecognitionState, plot: Plot) -> None:
        super().__init__(recognition)
        self.milliseconds: dict[Heard, tuple[float, float]] = {}
        """By the clock, and of CPU time in all threads."""
        self._recognition, self._plot = recognition, plot
        self._starts: dict[Utterance, tuple[float, float]] = {}
        recognition.audio_input.spoken.connect(self._start)
        plot.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QPaintEvent):
            return False
        self._plot.paintEvent(event)
        for heard in self._recognition.history:
            clock, cpu = self._starts[heard.answer.utterance]
            self.milliseconds.setdefault(
                heard, (1000 * (perf_counter() - clock), 1000 * (process_time() - cpu))
            )
        return True

    def report(self, name: str) -> float:
        """Returns the time within which 95% came."""
        times, cpu = np.transpose(list(self.milliseconds.values()))
        median, most = np.percentile(times, [50, 95])
        print(
            f"{name}: median {median:.1f} ms, 95% within {most:.1f} ms (CPU: median {np.median(cpu):.1f} ms)"
        )
        return float(most)

    def _start(self, utterance: Utterance) -> None:
        self._starts[utterance] = self._recognition.audio_input.decided_at, process_time()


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
    run_until(lambda: live.recognition.recogniser is not None and not jobs.running)
    samples = speech(files[TEMPLATES : TEMPLATES + WORDS])
    answer, grid = (Stopwatch(live.recognition, plot) for plot in (live.answers.banner, live.answers.grid))

    def read(start: float, end: float) -> Samples:
        return samples[round(start * RATE) : round(end * RATE)]

    live.audio_input.start(FilePlayback(read, RATE, len(samples) / RATE))
    run_until(lambda: not live.audio_input.running and not jobs.running)
    recogniser, utterances = (
        live.recognition.recogniser,
        [heard.answer.utterance for heard in answer.milliseconds],
    )
    assert recogniser is not None
    print(f"{len(utterances)} answers to {WORDS} words, {len(recogniser.references)} templates")
    print(f"recognition alone: {1000 * seconds_each(recogniser.answer, utterances):.1f} ms")
    most = answer.report("answer painted")
    grid.report("its grid painted")
    print(f"target, 95% within {TARGET_MS} ms: {'met' if most <= TARGET_MS else 'MISSED'}")
    return most <= TARGET_MS


def main() -> int:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    GuiThreadCollector(application())
    with tempfile.TemporaryDirectory() as home, threadpool_limits(1):  # as in the application
        window = MainWindow(Preferences(Path(home)))
        window.showNormal()
        window.resize(1366, 740)
        met = measure(window)
        window.close()
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
