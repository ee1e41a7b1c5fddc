"""Synthetic vowels, whose pitch and formants are known."""

from dataclasses import replace

import numpy as np
import soundfile

from workbench.formats.labels import Interval, Labels, Tier, write_labels

RATE = 16000
FORMANTS = {"a": (700, 1200, 2600, 3500, 4500), "i": (300, 2300, 3000, 3700, 4600)}


def vowel(pitch, formants, rate=RATE, seconds=0.3):
    harmonics = np.arange(pitch, min(formants[-1] * 1.15, rate / 2), pitch)
    gains = np.prod([1 / np.abs(1 - (harmonics / f) ** 2 + 80j * harmonics / f**2) for f in formants], axis=0)
    wave = (gains * pitch / harmonics) @ np.sin(
        2 * np.pi * np.outer(harmonics, np.arange(int(rate * seconds)) / rate)
    )
    return 0.5 * wave / np.abs(wave).max()


def write_vowel_list(path, words=("hard", "heed")):
    """[a] from 0.3 s and [i] from 1.3 s, over a faint hum, with tiers of words, vowels and points."""
    sound = 3e-4 * np.sin(2 * np.pi * 100 * np.arange(3 * RATE) / RATE)
    sound += np.random.default_rng(0).normal(0, 2e-5, len(sound))
    for start, pitch, name in ((4800, 100, "a"), (20800, 125, "i")):
        sound[start : start + 4800] += vowel(pitch, FORMANTS[name])
    soundfile.write(path, sound, RATE, "FLOAT")
    tiers = (
        Tier("words", (Interval(0.3, 0.6, words[0]), Interval(1.3, 1.6, words[1]))),
        Tier("vowels", (Interval(0.35, 0.55, "a"), Interval(1.35, 1.55, "i"), Interval(2.3, 2.6, "hum"))),
        Tier("peaks", (Interval(0.4, 0.4, "H"),), points=True),
    )
    write_labels(path.with_suffix(".TextGrid"), Labels(tiers, 0, 3))
    return path


def write_take(path, lengths, tier=None, labels="sai", off=0.0):
    """A synthetic "sai" whose three sounds have these lengths. Returns their edges."""
    random = np.random.default_rng(0)
    hiss = 0.05 * np.diff(random.normal(size=int(RATE * lengths[0]) + 1))
    vowels = (
        vowel(110, FORMANTS[name], seconds=length) for name, length in zip("ai", lengths[1:], strict=True)
    )
    sound = np.pad(np.concatenate([hiss, *vowels]), RATE * 3 // 10)
    path.parent.mkdir(exist_ok=True)
    soundfile.write(path, sound + random.normal(0, 1e-4, len(sound)), RATE)
    edges = 0.3 + np.cumsum([0, *lengths])
    if tier is not None:
        marks = (edges + np.array([0, 0, off, 0])).tolist()
        pairs = zip(marks, marks[1:], labels, strict=False)
        intervals = [Interval(a, a if tier.points else b, label) for a, b, label in pairs]
        write_labels(
            path.with_suffix(".TextGrid"),
            Labels((replace(tier, intervals=tuple(intervals)),), 0, len(sound) / RATE),
        )
    return edges
