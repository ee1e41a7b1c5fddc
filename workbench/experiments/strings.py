"""Word strings spliced from isolated takes, and the scoring of a decoder on them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dsp import downsample
from dtw.connected import Counts
from workbench.errors import WordWarpError
from workbench.experiments.retiming import retimed
from workbench.progress import Progress, silent
from workbench.recognition.connected import ConnectedRecogniser, Example
from workbench.recognition.connected.scoring import WordErrors, word_errors

__all__ = [
    "FLUENT",
    "SplicedString",
    "Splicing",
    "WordErrors",
    "random_strings",
    "score_strings",
    "splice",
    "word_errors",
]

Samples = NDArray[np.float32]


@dataclass(frozen=True)
class Splicing:
    """How takes are joined. The default is end to end, unchanged."""

    speed: float = 1.0
    """Each word is made this many times shorter, at the same pitch."""
    trim: float = 0.0
    """The share of each word that is cut from each of its ends."""
    crossfade: float = 0.0
    """Seconds by which neighbours overlap."""
    pause: float = 0.0
    """The longest pause before and after a word, in seconds; each is drawn evenly from 0 to this."""
    snr: float | None = None
    """White noise is added throughout, this many dB below the words' mean power."""


FLUENT = Splicing(speed=1.8, trim=0.05, crossfade=0.02)
"""A stand-in for fluent speech: words of under half their length that run into each other."""


@dataclass(frozen=True, eq=False)
class SplicedString:
    samples: Samples
    rate: int
    labels: tuple[str, ...]
    spans: tuple[tuple[float, float], ...]
    """Each word's start and end, in seconds."""


def score_strings(
    recogniser: ConnectedRecogniser, strings: Sequence[SplicedString], progress: Progress = silent
) -> tuple[WordErrors, Counts]:
    """Decode every string; the errors and the work, summed."""
    errors, counts = WordErrors(), Counts()
    for done, string in enumerate(strings):
        progress(done, len(strings))
        decoding = recogniser.decode(string.samples, string.rate)
        errors += word_errors(string.labels, [word.label for word in decoding.words])
        counts += decoding.counts
    progress(len(strings), len(strings))
    return errors, counts


def random_strings(
    takes: Sequence[Example],
    splicing: Splicing | None = None,
    *,
    shortest: int = 3,
    longest: int = 10,
    seed: int = 0,
) -> list[SplicedString]:
    """Shuffle the takes into strings of `shortest` to `longest` words, using each take once.

    The last string may be shorter if there are too few takes.
    """
    if not 1 <= shortest <= longest:
        raise WordWarpError(f"a string cannot have from {shortest} to {longest} words")
    rng = np.random.default_rng(seed)
    left = [takes[k] for k in rng.permutation(len(takes))]
    strings = []
    while left:
        most = min(longest, len(left) - shortest)
        count = int(rng.integers(shortest, most + 1)) if most >= shortest else longest
        strings.append(splice(left[:count], splicing, seed=int(rng.integers(2**31))))
        left = left[count:]
    return strings


def splice(takes: Sequence[Example], splicing: Splicing | None = None, *, seed: int = 0) -> SplicedString:
    """Join takes in order, at the lowest of their sample rates."""
    if not takes:
        raise WordWarpError("there are no takes to splice")
    how, rng, rate = splicing or Splicing(), np.random.default_rng(seed), min(take.rate for take in takes)
    words = []
    for take in takes:
        word = np.asarray(downsample(take.samples, take.rate, at_most=rate)[0], dtype=np.float32)
        cut = int(how.trim * len(word))
        words.append(
            _faded(_faster(word[cut : len(word) - cut], rate, how.speed), round(how.crossfade * rate))
        )
    pauses = (rng.uniform(0, how.pause, len(words) + 1) * rate).astype(np.int64)
    lengths = np.array([len(word) for word in words])
    advances = lengths - np.minimum(round(how.crossfade * rate), lengths // 2)
    starts = np.cumsum(pauses[:-1]) + np.cumsum(advances) - advances
    samples = np.zeros((starts + lengths).max() + pauses[-1], dtype=np.float32)
    for start, word in zip(starts, words, strict=True):
        samples[start : start + len(word)] += word
    if how.snr is not None:
        level = np.sqrt(np.mean(np.concatenate(words) ** 2)) * 10 ** (-how.snr / 20)
        samples += level * rng.standard_normal(len(samples), dtype=np.float32)
    spans = tuple(
        (start / rate, (start + n) / rate) for start, n in zip(starts.tolist(), lengths.tolist(), strict=True)
    )
    return SplicedString(samples, rate, tuple(take.label for take in takes), spans)


def _faded(word: Samples, overlap: int) -> Samples:
    edge = np.minimum(np.arange(len(word)), np.arange(len(word))[::-1]) + 1
    faded: Samples = word * np.minimum(edge / (overlap + 1), 1).astype(np.float32)
    return faded


def _faster(word: Samples, rate: int, speed: float) -> Samples:
    if speed == 1:
        return word
    return retimed(word, rate, max(round(len(word) / speed), 1), lambda place: place * speed)
