"""Dry words, whose edges are known, with many kinds of first and last sound."""

import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
import soxr
from numpy.random import Generator

from scripts.edge_model import sounds
from scripts.edge_model.sounds import BREATHY, DULL, FLAT, HOP, RATE, SIBILANT, Samples, count, gain, pick

_CONSONANTS = (*"ptkbdgfs", "sh", "th", *"vz", "hh", "ch", "jh", *"mnlrwy")
_ONSETS = (*_CONSONANTS, "s t", "s p", "k r", "t s", "f l", "", "")
_VOWELS = ("aa", "ae", "ah", "ao", "iy", "ih", "eh", "ey", "ow", "uw", "uh", "ay")
_CODAS = (*"ptkbdgfs", "sh", "th", "z", "ch", *"mn", "ng", *"lr", "k t", "s t", "n t", "t s", "m p")


class DryWord(NamedTuple):
    samples: Samples
    ends_in_noise: bool = False
    """A release or a fricative belongs to the word however weak it is, unlike a fading voice."""


def read(path: Path) -> Samples:
    samples, rate = soundfile.read(path, dtype="float32")
    resampled: Samples = soxr.resample(samples, rate, RATE)
    return resampled


def synthesised(rng: Generator) -> Samples:
    """A nonsense word of up to three syllables, from flite or espeak-ng."""
    syllables, closed = range(rng.integers(1, 4)), rng.random() < 0.5
    if rng.random() < 2 / 3:
        phones = [f"{pick(rng, *_ONSETS)} {pick(rng, *_VOWELS)}" for _ in syllables]
        command = ["flite", "-voice", pick(rng, "slt", "rms", "awb", "kal16")]
        command += ["--setf", f"duration_stretch={rng.uniform(1, 1.5)}"]
        command += ["-p", " ".join(["pau", *phones, pick(rng, *_CODAS) * closed, "pau"]), "-o"]
    else:
        text = "".join(pick(rng, *"ptkbdgfsvzhmnlrwj", "", "") + pick(rng, *"aeiou") for _ in syllables)
        language = pick(rng, "sw", "id", "fi", "tr", "es", "pl", "de", "hi")
        command = ["espeak-ng", "-v", f"{language}+{pick(rng, 'm1', 'm3', 'm7', 'f1', 'f4', 'klatt')}"]
        command += ["-s", str(rng.integers(100, 170)), text + pick(rng, *"ptksmnl") * closed, "-w"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "word.wav"
        subprocess.run([*command, str(path)], check=True)
        return read(path)


def varied(rng: Generator, samples: Samples, share: float) -> DryWord:
    """The word at another speed. With probability `share`, each end is replaced by another kind."""
    samples = soxr.resample(samples, RATE * rng.uniform(0.8, 1.25), RATE, "LQ")
    samples = samples * gain(-sounds.levels(samples).max())
    samples = samples[slice(*_above(samples, -45))]
    if rng.random() < 0.7 * share:
        samples = _with_onset(rng, samples[_above(samples, -8)[0] :])
    if rng.random() < share:
        return _with_coda(rng, samples[: _above(samples, -8)[1]])
    return DryWord(samples)


def _above(samples: Samples, depth: float) -> tuple[int, int]:
    levels = sounds.levels(samples)
    frames = np.flatnonzero(levels > levels.max() + depth)
    return int(frames[0]) * HOP, (int(frames[-1]) + 1) * HOP


def _with_onset(rng: Generator, vowel: Samples) -> Samples:
    vowel = vowel * np.minimum(np.arange(len(vowel)) / count(rng.uniform(0.005, 0.04)), 1)
    kind = pick(rng, "fricative", "fricative", "stop", "murmur", "none")
    if kind == "fricative":
        onset = sounds.hiss(rng, rng.uniform(0.07, 0.22), pick(rng, SIBILANT, SIBILANT, FLAT))
        onset *= gain(rng.uniform(-40, -12))
    elif kind == "stop":
        onset = sounds.burst(rng, rng.uniform(0.015, 0.1), pick(rng, SIBILANT, FLAT, BREATHY))
        onset *= gain(rng.uniform(-28, -8))
    elif kind == "murmur":
        onset = _murmur(vowel[: count(rng.uniform(0.05, 0.15))]) * gain(rng.uniform(-25, -8))
        onset *= np.minimum(np.linspace(0, 5, len(onset)), 1)
    else:
        onset = vowel[:0]
    return np.concatenate([onset, vowel], dtype=np.float32)


def _with_coda(rng: Generator, vowel: Samples) -> DryWord:
    kind = pick(rng, "vowel", "vowel", "vowel", "nasal", "stop", "stop", "fricative")
    size = count(rng.uniform(0.04, 0.25) if kind == "vowel" else rng.uniform(0.02, 0.08))
    size = min(size, len(vowel) * 2 // 3)
    parts = [vowel[:-size], vowel[-size:] * sounds.fade(size, rng.uniform(15, 35), rng.uniform(1, 3))]
    if kind == "nasal":
        nasal = _murmur(vowel[: -count(rng.uniform(0.1, 0.25)) : -1]) * gain(rng.uniform(-14, -3))
        parts = [vowel, nasal * sounds.fade(len(nasal), rng.uniform(15, 28), rng.uniform(1, 3))]
    elif kind == "fricative":
        fricative = sounds.hiss(rng, rng.uniform(0.1, 0.25), pick(rng, SIBILANT, SIBILANT, FLAT))
        parts.append(fricative * gain(rng.uniform(-38, -12)))
    elif kind == "stop":
        for longest_closure in (0.22, 0.08)[: pick(rng, 1, 1, 1, 1, 2)]:
            release = sounds.burst(rng, rng.uniform(0.02, 0.14), pick(rng, SIBILANT, FLAT, BREATHY, DULL))
            closure = np.zeros(count(rng.uniform(0.03, longest_closure)), np.float32)
            parts += [closure, release * gain(rng.uniform(-32, -8))]
    return DryWord(np.concatenate(parts), kind in ("stop", "fricative"))


def _murmur(vowel: Samples) -> Samples:
    samples = sounds.filtered(vowel, sounds.MURMUR)
    return np.asarray(samples / samples.std())
