"""Synthetic words whose phones are steady tones, so that their boundaries are known."""

import numpy as np
import soundfile

from workbench.formats.labels import Interval, Labels, Tier, write_labels

EDGES = (0.3, 0.45, 0.6, 0.75, 0.9)


def write_marked_word(path, edges=EDGES):
    """The sound changes at `EDGES`; the TextGrid beside it has its phones at `edges`."""
    times = np.arange(19200) / 16000
    samples = 1e-4 * np.random.default_rng(0).standard_normal(len(times))
    for start, end, pitch in zip(EDGES, EDGES[1:], (400, 1600, 800, 3200), strict=False):
        samples += 0.3 * np.sin(2 * np.pi * pitch * times) * ((start <= times) & (times < end))
    soundfile.write(path, samples, 16000)
    phones = tuple(Interval(a, b, name) for a, b, name in zip(edges, edges[1:], "ʃaɪn", strict=False))
    tiers = Tier("words", (Interval(edges[0], edges[-1], "shine"),)), Tier("phones", phones)
    write_labels(path.with_suffix(".TextGrid"), Labels(tiers, 0, 1.2))
    return path
