"""Word lists as a careless speaker reads them, spliced from a corpus of single words."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from numpy.typing import NDArray

from benchmarks.corpora import corpus_files

SKIPPED = 0.05
REPEATED = 0.05
COUGHS = 3

Takes = Mapping[str, Sequence[Path]]
"""One speaker's files, by word."""


class Spoken(NamedTuple):
    """Where a file lies in the spliced recording. A cough has no word."""

    start: float
    end: float
    word: str


def speakers_of(corpus: str) -> dict[str, Takes]:
    speakers: defaultdict[str, defaultdict[str, list[Path]]] = defaultdict(lambda: defaultdict(list))
    for path in corpus_files(corpus):
        word, speaker, _ = path.stem.rsplit("_", 2)
        speakers[speaker][word].append(path)
    return dict(speakers)


def splice(
    takes: Takes, words: Sequence[str], path: Path, rng: np.random.Generator, *, careless: bool = True
) -> list[Spoken]:
    """Write a reading of `words`. No file is used twice, since a copy would be too easy to match."""
    unused = {word: [files[k] for k in rng.permutation(len(files))] for word, files in takes.items()}
    said = list(words)
    if careless:
        for _ in range(round(SKIPPED * len(words))):
            del said[rng.integers(len(said))]
        for _ in range(round(REPEATED * len(words))):
            place = rng.choice([k for k, word in enumerate(said) if said.count(word) < len(takes[word])])
            said.insert(place, said[place])
        for _ in range(COUGHS):
            said.insert(rng.integers(len(said) + 1), "")
    first, rate = soundfile.read(next(iter(takes.values()))[0])
    sounds = [soundfile.read(unused[word].pop())[0] if word else first for word in said]
    level = float(np.median([np.abs(sound).max() for sound in sounds]))
    sounds = [s if word else _cough(level, rate, rng) for s, word in zip(sounds, said, strict=True)]
    pieces = [np.pad(sound, round(rate * rng.uniform(0.15, 0.35))) for sound in sounds]
    # Digital silence between the files would tell the detector where they are.
    floor = np.median([np.quantile(_frame_levels(sound, rate), 0.2) for sound in sounds])
    samples = np.concatenate(pieces)
    soundfile.write(path, (samples + floor * rng.standard_normal(len(samples))).clip(-1, 1), rate)
    edges = np.cumsum([0, *map(len, pieces)]) / rate
    return [Spoken(edges[k], edges[k + 1], word) for k, word in enumerate(said)]


def _frame_levels(sound: NDArray[np.float64], rate: int) -> NDArray[np.float64]:
    width = rate // 50
    levels: NDArray[np.float64] = sound[: len(sound) // width * width].reshape(-1, width).std(axis=1)
    return levels


def _cough(level: float, rate: int, rng: np.random.Generator) -> NDArray[np.float64]:
    """Synthetic: a burst of noise with three resonances, which starts sharply and dies away."""
    length = round(rate * rng.uniform(0.25, 0.5))
    hertz = np.fft.rfftfreq(length, 1 / rate)
    shape = sum(
        1 / (1 + ((hertz - centre * rng.uniform(0.7, 1.3)) / 250) ** 2) for centre in (500, 1500, 2600)
    )
    time = np.linspace(0, 1, length)
    burst = np.fft.irfft(np.fft.rfft(rng.standard_normal(length)) * shape, length)
    burst *= np.minimum(time / 0.04, 1) * np.exp(-3 * time)
    return np.pad(burst * level / np.abs(burst).max(), rate // 4)
