"""Real words for the bank benchmarks, and a way to time a call."""

import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np
import soundfile

from benchmarks.corpora import corpus_files
from workbench.recipe import Recipe
from workbench.stages.features import Features, extract

T = TypeVar("T")


def digit_files() -> list[Path]:
    """The spoken digits, shuffled the same way every time."""
    files = corpus_files("digits")
    return [files[index] for index in np.random.default_rng(0).permutation(len(files))]


def analyse(files: Sequence[Path], recipe: Recipe) -> list[Features]:
    recordings = (soundfile.read(file, dtype="float32") for file in files)
    return [extract(samples, rate, recipe.features) for samples, rate in recordings]


def seconds_each(call: Callable[[T], object], tests: Sequence[T], rounds: int = 7) -> float:
    """The mean over the tests of each one's best time, which other work on the machine disturbs least."""
    times = np.empty((rounds, len(tests)))
    for round_number, index in np.ndindex(times.shape):
        start = time.perf_counter()
        call(tests[index])
        times[round_number, index] = time.perf_counter() - start
    return float(times.min(axis=0).mean())
