"""Signals at 16 kHz from which practice recordings are put together. Levels are in dB."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray
from scipy import fft

from dsp.endpoints.contours import decibels

RATE = 16000
HOP = 160

Samples = NDArray[np.float32]
T = TypeVar("T")

# A spectrum is its level at each of these frequencies.
_HERTZ = (0, 150, 400, 1000, 2000, 3500, 5500, 8000)
SIBILANT = (-30, -25, -25, -22, -12, 0, 3, 0)
FLAT = (-10, -3, -3, -3, -3, -3, -3, -5)
BREATHY = (-15, -8, -3, 0, 0, -6, -14, -20)
DULL = (0, 3, 0, -8, -16, -24, -30, -35)
MURMUR = (0, 0, -10, -30, -35, -45, -50, -50)
RUMBLE = (0, -40, -80, -80, -80, -80, -80, -80)


def pick(rng: Generator, *choices: T) -> T:
    return choices[rng.integers(len(choices))]


def count(seconds: float) -> int:
    return int(seconds * RATE)


def gain(level: ArrayLike) -> Samples:
    return np.asarray(10 ** (np.asarray(level) / 20), np.float32)


def levels(samples: Samples) -> Samples:
    """One every 10 ms."""
    hops = np.pad(samples, (0, -len(samples) % HOP)).reshape(-1, HOP)
    return decibels(np.convolve(hops.var(axis=1), [0.25, 0.5, 0.25], "same").astype(np.float32))


def filtered(samples: Samples, spectrum: ArrayLike) -> Samples:
    size = fft.next_fast_len(len(samples), real=True)
    response = gain(np.interp(np.fft.rfftfreq(size, 1 / RATE), _HERTZ, np.asarray(spectrum, float)))
    result: Samples = fft.irfft(fft.rfft(samples, size) * response, size)[: len(samples)]
    return result


def noise(rng: Generator, size: int, spectrum: Sequence[float]) -> Samples:
    """Of unit power, with roughly this spectrum."""
    samples = filtered(rng.standard_normal(size, np.float32), spectrum + rng.normal(0, 4, len(_HERTZ)))
    return np.asarray(samples / samples.std())


def fade(size: int, depth: float, bend: float) -> Samples:
    return gain(-depth * np.linspace(0, 1, size) ** bend)


def burst(rng: Generator, seconds: float, spectrum: Sequence[float]) -> Samples:
    """Noise that sets in at once and dies away: a release, a click or a puff of breath."""
    size = count(seconds)
    return noise(rng, size, spectrum) * fade(size, rng.uniform(12, 25), rng.uniform(0.6, 1.5))


def hiss(rng: Generator, seconds: float, spectrum: Sequence[float]) -> Samples:
    """Noise that swells and ebbs: a fricative or a breath."""
    size = count(seconds)
    shape = np.interp(
        np.linspace(0, 1, size), [0, rng.uniform(0.1, 0.6), 0.9, 1], [0.1, 1, rng.uniform(0.4, 1), 0.1]
    )
    return noise(rng, size, spectrum) * shape.astype(np.float32)


def mix_in(track: Samples, sound: Samples, time: float) -> None:
    """Add as much of `sound`, starting at `time`, as falls within `track`."""
    at = count(time)
    first, past = max(at, 0), min(at + len(sound), len(track))
    if past > first:
        track[first:past] += sound[first - at : past - at]
