"""Synthetic sounds for placing by hand in a quiet recording."""

import numpy as np

RATE = 16000


def vowel(seconds):
    time = np.arange(round(seconds * RATE)) / RATE
    buzz = sum(np.sin(2 * np.pi * 120 * k * time) / (1 + (k / 6) ** 2) for k in range(1, 30))
    return 0.1 * buzz * np.minimum(np.minimum(time, seconds - time) / 0.015, 1)


def release(seconds):
    """Noise that begins as loud as the vowel, and dies away by 20 dB."""
    count = round(seconds * RATE)
    return 0.14 * np.random.default_rng(count).normal(size=count) * np.logspace(0, -1, count)


def recording(seconds, *sounds):
    """Each sound is (time, samples)."""
    samples = np.random.default_rng(0).normal(0, 2e-4, round(seconds * RATE))
    for time, sound in sounds:
        first = max(round(time * RATE), 0)
        samples[first : first + len(sound)] += sound[: len(samples) - first]
    return samples.astype(np.float32)
