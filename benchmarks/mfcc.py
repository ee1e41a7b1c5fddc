"""MFCC of an hour of audio against librosa's, in time and memory: `python -m benchmarks.mfcc`.

Both get the same synthetic noise at 16 kHz, 25 ms Hamming windows every 10 ms, a 512-point transform,
26 mel filters and 13 coefficients, each in a process of its own on one thread. WordWarp also
pre-emphasises. librosa runs in .venv-peers, which the first run installs.
"""

import argparse
import json
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import dsp
from benchmarks.peers import peers_python, run_on_one_thread
from benchmarks.timing import cpu_timed

RATE = 16_000


def with_wordwarp(samples: NDArray[np.float32]) -> int:
    return len(dsp.mfcc(samples, RATE))


def with_librosa(samples: NDArray[np.float32]) -> int:
    import librosa

    settings = {"n_fft": 512, "win_length": 400, "hop_length": 160, "window": "hamming", "center": False}
    return len(librosa.feature.mfcc(y=samples, sr=RATE, n_mfcc=13, n_mels=26, htk=True, **settings).T)


TOOLS = {"wordwarp": with_wordwarp, "librosa": with_librosa}


def measure(count_frames: Callable[[NDArray[np.float32]], int], minutes: float) -> dict[str, float]:
    """The best of three runs, and the most memory held besides the samples."""
    samples = np.random.default_rng(0).standard_normal(round(minutes * 60 * RATE), dtype=np.float32)
    count_frames(samples[:RATE])
    frames, seconds = cpu_timed(partial(count_frames, samples), 3)
    tracemalloc.start()
    count_frames(samples)
    return {"frames": frames, "seconds": seconds, "megabytes": tracemalloc.get_traced_memory()[1] / 1e6}


def measure_apart(python: Path | str, tool: str, minutes: float) -> dict[str, float]:
    arguments = "-m", "benchmarks.mfcc", "--only", tool, "--minutes", str(minutes)
    result: dict[str, float] = run_on_one_thread(python, *arguments)
    print(f"{tool:10}{result['frames']:8} frames{result['seconds']:8.2f} s CPU{result['megabytes']:8.0f} MB")
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--minutes", type=float, default=60, help="the length of the audio")
    parser.add_argument("--only", choices=TOOLS, help="measure one tool in this process, and print JSON")
    arguments = parser.parse_args()
    if arguments.only:
        print(json.dumps(measure(TOOLS[arguments.only], arguments.minutes)))
        return
    ours = measure_apart(sys.executable, "wordwarp", arguments.minutes)
    theirs = measure_apart(peers_python(), "librosa", arguments.minutes)
    time_ratio, memory_ratio = (ours[key] / theirs[key] for key in ("seconds", "megabytes"))
    print(f"WordWarp takes {time_ratio:.2f} of librosa's time and {memory_ratio:.2f} of its memory.")
    if time_ratio > 1:
        sys.exit("Target missed: no slower than librosa.")


if __name__ == "__main__":
    main()
