"""Endpoint detection: speed against Praat's silence detector, and accuracy on real speech.

    python -m benchmarks.endpoints [--minutes N] [--data FOLDER]

The data folder is `$WORDWARP_TEST_DATA` unless given. The exit status is 1 if a target is missed.
"""

import argparse
import csv
import os
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import parselmouth
import soundfile
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from workbench.recipe.endpoints import EndpointOptions
from workbench.stages.endpoints import Contours, Example, detect, measure, score

RATE = 16000
METHODS = ("default", "rabiner-sambur", "lamel")
SPEED_TARGET = 5.0
EDGE_TARGET = 0.88
T = TypeVar("T")


def timed(work: Callable[..., T], *arguments: object, **keywords: object) -> tuple[T, float]:
    start = time.process_time()
    result = work(*arguments, **keywords)
    return result, time.process_time() - start


def long_recording(corpora: Path, minutes: float) -> NDArray[np.float32]:
    """The mandarin recordings end to end, repeated as needed."""
    parts = [soundfile.read(path, dtype="float32")[0] for path in sorted(corpora.glob("mandarin/*.flac"))]
    return np.resize(np.concatenate(parts), round(minutes * 60 * RATE))


def speed(samples: NDArray[np.float32]) -> bool:
    sound = parselmouth.Sound(samples.astype(float), RATE)
    _, praat = timed(
        parselmouth.praat.call, sound, "To TextGrid (silences)", 100, 0, -25, 0.1, 0.1, "", "word"
    )
    print(f"{len(samples) / RATE / 60:g} minutes at {RATE} Hz, in processor time; Praat takes {praat:.2f} s")
    ratios = {}
    for method in METHODS:
        options = EndpointOptions(method=method)
        contours, measuring = timed(
            measure, np.array_split(samples, len(samples) // 2**18 + 1), RATE, options
        )
        found, detecting = timed(detect, contours, options, single=False)
        ratios[method] = praat / (measuring + detecting)
        print(
            f"  {method:15} measure {measuring:.2f} s, detect {1000 * detecting:.1f} ms, "
            f"{len(found.words)} words: {ratios[method]:.1f} times as fast (target {SPEED_TARGET:g})"
        )
    return min(ratios.values()) >= SPEED_TARGET


def contours_of(path: Path, options: EndpointOptions) -> Contours:
    samples, rate = soundfile.read(path, dtype="float32")
    return measure([samples], rate, options)


def accuracy(corpora: Path, options: EndpointOptions) -> bool:
    halves: dict[str, list[Example]] = {"tuning half": [], "held-out half": []}
    for row in csv.DictReader((corpora / "telephone/endpoints.csv").read_text().splitlines()):
        # A call's number begins the name, and is even; each call stays within one half.
        half = "held-out half" if int(row["file"][:5]) % 4 else "tuning half"
        word = float(row["start"]), float(row["end"])
        halves[half].append((contours_of(corpora / "telephone" / row["file"], options), True, [word]))
    everything = [example for half in halves.values() for example in half]
    print(options.method)
    for name, examples in {**halves, "all": everything}.items():
        edges = score(examples, options)
        print(
            f"  telephone, {name:13} {edges.within(0.05):.1%} of {2 * edges.words} edges within 50 ms, "
            f"median error {1000 * (edges.median_error or 0):.0f} ms, {edges.missed} missed"
        )
    counts = {}
    for corpus, expected in {"yesno": 8, "digits": 1, "mandarin": 1}.items():
        paths = [path for path in (corpora / corpus).iterdir() if path.suffix in (".wav", ".flac")]
        counts[corpus] = Counter(
            len(detect(contours_of(p, options), options, single=False).words) for p in paths
        )
        print(f"  {corpus}: {counts[corpus][expected]} of {len(paths)} files give exactly {expected}")
    return score(everything, options).within(0.05) >= EDGE_TARGET and set(counts["yesno"]) == {8}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--minutes", type=float, default=60.0, help="length of the recording to time")
    parser.add_argument("--data", type=Path, default=os.environ.get("WORDWARP_TEST_DATA"))
    arguments = parser.parse_args()
    if arguments.data is None or not (arguments.data / "corpora").is_dir():
        parser.error("needs the test data: set WORDWARP_TEST_DATA to its folder")
    corpora = arguments.data / "corpora"
    with threadpool_limits(1):
        accurate = {method: accuracy(corpora, EndpointOptions(method=method)) for method in METHODS}
        fast = speed(long_recording(corpora, arguments.minutes))
    return 0 if fast and accurate["default"] else 1


if __name__ == "__main__":
    sys.exit(main())
