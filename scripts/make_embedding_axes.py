"""Fit the axes on which the speech embedding is condensed: `python -m scripts.make_embedding_axes`.

They are fitted on synthetic speech alone: the demo, and espeak-ng counting in many languages. Directions
in which two voices differ on the same sound are first turned down; the principal axes of the rest are kept.
"""

import subprocess
import tempfile
from itertools import combinations, product
from pathlib import Path

import numpy as np

import dsp.embedding
import resources
from dsp.arrays import Floats
from dsp.embedding import CONDENSED_WIDTH, WIDTH
from workbench.project import open_paths
from workbench.recipe import preset
from workbench.stages.alignment import compare
from workbench.stages.analyser import Analyser
from workbench.stages.token import Token

LANGUAGES = (
    *("am", "cy", "de", "el", "es", "fa", "fi", "fr", "hi", "hu", "is", "ka"),
    *("ko", "nl", "pl", "pt", "ru", "sv", "sw", "ta", "tr", "vi"),
)
NUMBERS = range(13)
VOICES = ("m3", "f2")
# A direction is halved in variance if voices differ along it this many times as much as along the average.
TOLERANCE = 10.0
RECIPE = preset("default").with_values({"features.condensed": False, "features.rate": dsp.embedding.RATE})


def count_aloud(folder: Path) -> None:
    for language, number, voice in product(LANGUAGES, NUMBERS, VOICES):
        path = folder / f"{language}-{number}_{voice}_0.wav"
        subprocess.run(["espeak-ng", "-v", f"{language}+{voice}", "-w", path, str(number)], check=True)


def embedding_of(token: Token) -> Floats:
    return token.values[:, -WIDTH:]


def frames_and_differences(folder: Path) -> tuple[Floats, Floats]:
    """All frames, and the differences between aligned frames of one word in two voices."""
    analyser, words = Analyser(), dict[str, list[tuple[str, Token]]]()
    for take in analyser.detect_all(open_paths([folder])[0])[0].takes():
        words.setdefault(take.label, []).append((take.speaker, analyser.token(take, RECIPE)))
    differences = []
    for takes in words.values():
        for (voice, one), (other_voice, other) in combinations(takes, 2):
            if voice != other_voice:
                here, there = compare(one, other, RECIPE).frame_path.T
                differences.append(embedding_of(one)[here] - embedding_of(other)[there])
    frames = [embedding_of(token) for takes in words.values() for _, token in takes]
    return np.vstack(frames), np.vstack(differences)


def fit(frames: Floats, differences: Floats) -> Floats:
    spreads, directions = np.linalg.eigh(differences.T @ differences)
    damping = directions / np.sqrt(1 + spreads / (TOLERANCE * spreads.mean())) @ directions.T
    damped = frames @ damping
    _, axes = np.linalg.eigh(damped.T @ damped)
    condensing: Floats = damping @ axes[:, ::-1][:, :CONDENSED_WIDTH]
    return condensing


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        count_aloud(Path(folder))
        parts = [frames_and_differences(source) for source in (Path(folder), resources.DEMO)]
    axes = fit(*(np.vstack(rows) for rows in zip(*parts, strict=True)))
    np.save(Path(dsp.embedding.__file__).with_name(dsp.embedding.AXES_FILE), axes.astype(np.float16))


if __name__ == "__main__":
    main()
