"""Endpoint detection: speed against Praat's silence detector, and accuracy on real speech.

    python -m benchmarks.endpoints [--minutes N]

It needs the corpora under $WORDWARP_TEST_DATA. The exit status is 1 if a target is missed.
"""

import argparse
import csv
import sys
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
import parselmouth
import soundfile
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from benchmarks.corpora import corpus_files, corpus_folder
from benchmarks.timing import cpu_timed
from dsp.endpoints import Contours
from workbench.annotation.detector_tuning import CheckedRecording, score
from workbench.recipe.endpoints import EndpointOptions
from workbench.stages.endpoints import detect, measure

RATE = 16000
METHODS = ("default", "rabiner-sambur", "lamel")
SPEED_TARGET = 5.0
EDGE_TARGET = 0.88


def long_recording(minutes: float) -> NDArray[np.float32]:
    """The mandarin recordings end to end, repeated as needed."""
    parts = [soundfile.read(path, dtype="float32")[0] for path in corpus_files("mandarin")]
    return np.resize(np.concatenate(parts), round(minutes * 60 * RATE))


def speed(samples: NDArray[np.float32]) -> bool:
    sound = parselmouth.Sound(samples.astype(float), RATE)
    silences = "To TextGrid (silences)", 100, 0, -25, 0.1, 0.1, "", "word"
    _, praat = cpu_timed(partial(parselmouth.praat.call, sound, *silences))
    blocks = np.array_split(samples, len(samples) // 2**18 + 1)
    print(f"{len(samples) / RATE / 60:g} minutes at {RATE} Hz, in processor time; Praat takes {praat:.2f} s")
    ratios = {}
    for method in METHODS:
        options = EndpointOptions(method=method)
        contours, measuring = cpu_timed(partial(measure, blocks, RATE, options))
        found, detecting = cpu_timed(partial(detect, contours, options, single=False))
        ratios[method] = praat / (measuring + detecting)
        print(
            f"  {method:15} measure {measuring:.2f} s, detect {1000 * detecting:.1f} ms, "
            f"{len(found.words)} words: {ratios[method]:.1f} times as fast (target {SPEED_TARGET:g})"
        )
    return min(ratios.values()) >= SPEED_TARGET


def contours_of(path: Path, options: EndpointOptions) -> Contours:
    samples, rate = soundfile.read(path, dtype="float32")
    return measure([samples], rate, options)


def accuracy(options: EndpointOptions) -> bool:
    telephone = corpus_folder("telephone")
    halves: dict[str, list[CheckedRecording]] = {"tuning half": [], "held-out half": []}
    for row in csv.DictReader((telephone / "endpoints.csv").read_text().splitlines()):
        # A call's number begins the name, and is even; each call stays within one half.
        half = "held-out half" if int(row["file"][:5]) % 4 else "tuning half"
        word = float(row["start"]), float(row["end"])
        halves[half].append((contours_of(telephone / row["file"], options), True, [word]))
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
        paths = corpus_files(corpus)
        counts[corpus] = Counter(
            len(detect(contours_of(p, options), options, single=False).words) for p in paths
        )
        print(f"  {corpus}: {counts[corpus][expected]} of {len(paths)} files give exactly {expected}")
    return score(everything, options).within(0.05) >= EDGE_TARGET and set(counts["yesno"]) == {8}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--minutes", type=float, default=60.0, help="length of the recording to time")
    arguments = parser.parse_args()
    with threadpool_limits(1):
        accurate = {method: accuracy(EndpointOptions(method=method)) for method in METHODS}
        fast = speed(long_recording(arguments.minutes))
    return 0 if fast and accurate["default"] else 1


if __name__ == "__main__":
    sys.exit(main())
