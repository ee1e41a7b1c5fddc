"""An hour of 48 kHz stereo in the window: time to show, memory, and frame times. Linux only.

python -m benchmarks.long_recording
"""

import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import soundfile
import soxr
from PySide6.QtCore import QPointF

from benchmarks.corpora import corpus_files
from benchmarks.window_driver import (
    drag_times,
    frame_times,
    open_window,
    peak_memory,
    report,
    settle,
    wait_until,
)
from gui.window import MainWindow

RATE = 48000


def write_hour(sources: list[Path], path: Path) -> None:
    """The yesno recordings over and over."""
    with soundfile.SoundFile(path, "w", RATE, 2, "PCM_16") as hour:
        while hour.frames < 3600 * RATE:
            samples, rate = soundfile.read(sources[hour.frames % len(sources)], dtype="float32")
            hour.write(np.outer(soxr.resample(samples, rate, RATE), (0.9, 0.7)))


def measure_motion(window: MainWindow, when: str) -> None:
    timeline = window.session.timeline
    for width in (3, 40, 900):
        timeline.show(1800, 1800 + width)
        report(f"Pan at {width} s across, {when}", frame_times([partial(timeline.pan, width / 100)] * 60), 33)
    timeline.show(0, timeline.duration)
    zooms = [partial(timeline.zoom, factor, 2000.0) for factor in [0.8] * 45 + [1.25] * 45]
    report(f"Zoom between the hour and 0.15 s, {when}", frame_times(zooms), 33)


def main() -> None:

    with TemporaryDirectory() as folder, open_window() as window:
        path, session, inspect = Path(folder) / "hour.wav", window.session, window.inspect
        write_hour(corpus_files("yesno"), path)
        began = time.perf_counter()
        window.files.open([path])
        wait_until(lambda: session.audio)
        window.repaint()
        print(f"Shown after {time.perf_counter() - began:.2f} s (target 2)")
        settle(window)
        assert session.recording is not None
        print(f"{len(session.recording.words)} words found after {time.perf_counter() - began:.1f} s")
        measure_motion(window, "once read")
        word = session.recording.words[2000]
        session.select(session.recording.id, word.id)
        settle(window)
        report(
            "Drag an endpoint",
            drag_times(inspect.waveform, QPointF(inspect.waveform.px(word.end), 40), QPointF(-60, 0)),
            33,
        )
        inspect.set_annotating(False)
        settle(window)
        handle = inspect.energy.thresholds[1].handle
        assert handle is not None
        report(
            "Drag an energy threshold", drag_times(inspect.energy, handle.center(), QPointF(0, -12), 100), 33
        )
        settle(window)
        session.reread()
        measure_motion(window, "while read")
        print(peak_memory())


if __name__ == "__main__":
    main()
