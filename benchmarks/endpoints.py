"""Endpoint detection: accuracy and doubt on real speech, and speed against Praat's silence detector.

    python -m benchmarks.endpoints [--minutes N] [--method NAME ...]

It needs the corpora under $WORDWARP_TEST_DATA. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import groupby

import numpy as np
import parselmouth
import soundfile
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

import wordwarp
from benchmarks.corpora import corpus_files
from benchmarks.marked_words import MarkedWord, field_words, telephone_words
from benchmarks.timing import cpu_timed
from dsp.endpoints import EdgeScore, score_edges
from workbench.annotation.edges.doubt import WARNING_LEVEL
from workbench.recipe import preset
from workbench.stages.endpoints import detect, measure

RATE = 16000
METHODS: dict[str, dict[str, object]] = {
    "default": {},
    "thresholds": {"endpoints.learnt_edges": False},
    "rabiner-sambur": {"endpoints.method": "rabiner-sambur"},
    "lamel": {"endpoints.method": "lamel"},
}
SPEED_TARGET = 5.0
EDGE_TARGET = 0.88
DOUBT_TARGET = 0.65


def long_recording(minutes: float) -> NDArray[np.float32]:
    """The mandarin recordings end to end, repeated as needed."""
    parts = [soundfile.read(path, dtype="float32")[0] for path in corpus_files("mandarin")]
    return np.resize(np.concatenate(parts), round(minutes * 60 * RATE))


def speed(samples: NDArray[np.float32], methods: Sequence[str]) -> bool:
    sound = parselmouth.Sound(samples.astype(float), RATE)
    silences = "To TextGrid (silences)", 100, 0, -25, 0.1, 0.1, "", "word"
    _, praat = cpu_timed(partial(parselmouth.praat.call, sound, *silences))
    blocks = np.array_split(samples, len(samples) // 2**18 + 1)
    print(f"{len(samples) / RATE / 60:g} minutes at {RATE} Hz, in processor time; Praat takes {praat:.2f} s")
    ratios = {}
    for method in methods:
        options = preset("default").with_values(METHODS[method]).endpoints
        contours, measuring = cpu_timed(partial(measure, blocks, RATE, options))
        found, detecting = cpu_timed(partial(detect, contours, options, single=False))
        ratios[method] = praat / (measuring + detecting)
        print(
            f"  {method:15} measure {measuring:.2f} s, detect {1000 * detecting:.1f} ms, "
            f"{len(found.words)} words: {ratios[method]:.1f} times as fast (target {SPEED_TARGET:g})"
        )
    return min(ratios.values()) >= SPEED_TARGET


def report_edges(name: str, edges: EdgeScore) -> None:
    starts, ends = (np.abs(edges.errors) <= 0.05 + 1e-9).sum(axis=0) / edges.words
    print(
        f"  {name:32} {edges.within():.1%} of {2 * edges.words} edges within 50 ms (starts {starts:.1%}, "
        f"ends {ends:.1%}), median error {1000 * (edges.median_error or 0):.0f} ms, "
        f"{edges.missed} missed, {edges.extra} extra"
    )


def report_doubts(doubts: NDArray[np.float64], wrong: NDArray[np.bool_]) -> float:
    caught = wrong[np.argsort(-doubts, kind="stable")[: len(doubts) // 3]].sum() / wrong.sum()
    warned = doubts >= WARNING_LEVEL
    print(
        f"  {'':32} the most doubted third holds {caught:.1%} of the {wrong.sum()} words with an edge off; "
        f"mean doubt {doubts.mean():.2f} for a share of {wrong.mean():.2f}; "
        f"{wrong[warned].sum()} of the {warned.sum()} with a warning are off"
    )
    return float(caught)


def single_words(corpus: str, words: Sequence[MarkedWord], method: str) -> tuple[float, float]:
    """The shares, over all the words, of edges that are right and of wrong words that are doubted most."""
    found = [wordwarp.find_words(word.path, single=True, settings=METHODS[method]) for word in words]
    pairs = [([(w.start, w.end) for w in some], [word.span]) for some, word in zip(found, words, strict=True)]
    doubts = np.array([some[0].doubt if some else 1.0 for some in found])
    wrong = np.array([score_edges([pair]).within() < 1 for pair in pairs])
    held_out = np.array([word.held_out for word in words])
    for name, chosen in {"tuning half": ~held_out, "held-out half": held_out, "all": held_out | True}.items():
        edges = score_edges(pairs[k] for k in np.flatnonzero(chosen))
        report_edges(f"{corpus}, {name}", edges)
        caught = report_doubts(doubts[chosen], wrong[chosen])
    return edges.within(), caught


def spliced_lists(words: Sequence[MarkedWord], method: str) -> None:
    """Each language's files end to end, so that no word's place in its file can help."""
    pairs = []
    for _, group in groupby(words, lambda word: (word.path.name[:3], soundfile.info(word.path).samplerate)):
        parts, marks, offset = [], [], 0.0
        for word in group:
            samples, rate = soundfile.read(word.path, dtype="float32")
            parts.append(samples)
            marks.append((offset + word.span[0], offset + word.span[1]))
            offset += len(samples) / rate
        found = wordwarp.find_words((np.concatenate(parts), rate), settings=METHODS[method])
        pairs.append(([(word.start, word.end) for word in found], marks))
    report_edges("fieldwords, held out, as lists", score_edges(pairs))


def accuracy(method: str) -> bool:
    print(method)
    field = field_words()
    right, caught = single_words("fieldwords", field, method)
    spliced_lists([word for word in field if word.held_out], method)
    on_telephone, _ = single_words("telephone", telephone_words(), method)
    options, counts = preset("default").with_values(METHODS[method]).endpoints, {}
    for corpus, expected in {"yesno": 8, "digits": 1, "mandarin": 1}.items():
        sounds = (soundfile.read(path, dtype="float32") for path in corpus_files(corpus))
        counts[corpus] = found = Counter(
            len(detect(measure([samples], rate, options), options, single=False).words)
            for samples, rate in sounds
        )
        print(f"  {corpus}: {found[expected]} of {found.total()} files give exactly {expected}")
    return min(right, on_telephone) >= EDGE_TARGET and caught >= DOUBT_TARGET and set(counts["yesno"]) == {8}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--minutes", type=float, default=60.0, help="length of the recording to time")
    parser.add_argument("--method", nargs="+", choices=METHODS, default=list(METHODS))
    arguments = parser.parse_args()
    with threadpool_limits(1):
        accurate = {method: accuracy(method) for method in arguments.method}
        fast = speed(long_recording(arguments.minutes), arguments.method)
    return 0 if fast and accurate.get("default", True) else 1


if __name__ == "__main__":
    sys.exit(main())
