"""Takes that mislead the classic detectors, but not the default one."""

import numpy as np
import soundfile

import resources


def with_hiss(folder):
    """Four synthetic words. A long hiss, which pre-emphasis makes the louder, follows each test."""
    rng = np.random.default_rng(0)
    for word in ("nine", "one", "add", "zero"):
        for path in resources.DEMO.glob(f"{word}_synthetic_[0-2].flac"):
            samples, rate = soundfile.read(path)
            hiss = np.diff(rng.normal(0, 0.01 * (not path.stem.endswith("0")), rate))
            samples = np.concatenate([samples, np.zeros(rate // 4), hiss, np.zeros(rate // 4)])
            soundfile.write(folder / path.name, samples + rng.normal(0, 1e-4, len(samples)), rate)
    return folder
