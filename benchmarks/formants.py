"""Pitch and formants against Hillenbrand's measurements: `python -m benchmarks.formants`.

Nothing is set by sex or age. The settings were chosen on every other speaker, from the first.
"""

import csv
import math
from pathlib import Path

import numpy as np
import parselmouth

from benchmarks.corpora import corpus_folder
from workbench.project import Recording
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser
from workbench.stages.voice import voice_span

_TOLERANCES = {"f0": 0.05, "f1": 0.1, "f2": 0.1, "f3": 0.1}


def ours(path: Path, vowel: tuple[float, float], steady: float) -> list[float | None]:
    """The word is found by the detector, as it is for a tier of vowels with no tier of words."""
    analyser = Analyser()
    spans = analyser.findings(Recording(path), Recipe().endpoints).spans
    middle = sum(vowel) / 2
    word = next((span for span in spans if span[0] <= middle <= span[1]), vowel)
    voice = analyser.voice(Recording(path), voice_span(word))
    return [voice.at(steady).f0, *voice.at(middle)[2:]]


def praats(path: Path, vowel: tuple[float, float], steady: float) -> list[float | None]:
    sound = parselmouth.Sound(str(path))
    formants = sound.to_formant_burg()
    return [
        sound.to_pitch().get_value_at_time(steady),
        *(formants.get_value_at_time(n, sum(vowel) / 2) for n in (1, 2, 3)),
    ]


def main() -> None:
    folder = corpus_folder("vowels")
    rows = list(csv.DictReader(folder.with_suffix(".csv").read_text("utf-8").splitlines()))
    truth = np.array([[float(row[name] or math.nan) for name in _TOLERANCES] for row in rows])
    speakers = np.unique([row["file"].split("_")[1] for row in rows], return_inverse=True)[1]
    print("| Method | Speakers | F0 within 5% | F1 within 10% | F2 | F3 |\n|---|---|--:|--:|--:|--:|")
    for method, measure in (("WordWarp", ours), ("Praat's defaults", praats)):
        found = [
            measure(folder / r["file"], (float(r["start"]), float(r["end"])), float(r["steady"]))
            for r in rows
        ]
        right = np.abs(np.array(found, float) / truth - 1) <= list(_TOLERANCES.values())
        for name, chosen in (
            ("all", speakers >= 0),
            ("tuned on", speakers % 2 == 0),
            ("held out", speakers % 2 == 1),
        ):
            shares = right[chosen].sum(axis=0) / np.isfinite(truth[chosen]).sum(axis=0)
            if measure is ours or name == "all":
                print(f"| {method} | {name} | {' | '.join(f'{share:.1%}' for share in shares)} |")


if __name__ == "__main__":
    main()
