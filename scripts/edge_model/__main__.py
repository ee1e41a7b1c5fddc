"""Fit the network that places word edges, and write its weights: `python -m scripts.edge_model`.

It needs flite, espeak-ng and, under $WORDWARP_TEST_DATA, the corpora in dsp/endpoints/learnt/NOTICE.
"""

from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import Generator

from benchmarks.corpora import corpus_files
from benchmarks.marked_words import telephone_words
from dsp.endpoints.learnt import network
from scripts.edge_model import descent, recordings, words
from scripts.edge_model.recordings import Example
from scripts.edge_model.sounds import Samples, pick

_ROUNDS = 2200  # of five examples each
_SYNTHETIC_WORDS = 600
_STEPS = 9000


def examples(rng: Generator) -> list[Example]:
    marked = [(words.read(word.path), word.span) for word in telephone_words() if not word.held_out]
    vowels = [words.read(path) for path in corpus_files("vowels")]
    digits = [words.read(path) for path in corpus_files("digits")]
    synthetic = [words.synthesised(rng) for _ in range(_SYNTHETIC_WORDS)]

    def say(voices: list[Samples], share: float) -> words.DryWord:
        return words.varied(rng, pick(rng, *voices), share)

    made: list[Example | None] = []
    for _ in range(_ROUNDS):
        made += [recordings.from_marked(rng, *pick(rng, *marked)) for _ in range(2)]
        # The words of `vowels` all begin and end alike, so most of their ends are replaced.
        for voices, share in (vowels, 0.8), (digits, 0.4), (synthetic, 0.4):
            made.append(recordings.from_dry(rng, partial(say, voices, share)))
    return [example for example in made if example]


def main() -> None:
    weights = descent.fit(examples(np.random.default_rng(0)), _STEPS, np.random.default_rng(1))
    path = Path(network.__file__).with_name(network.WEIGHTS_FILE)
    np.savez(path, *(layer.astype(np.float16) for layer in weights))


if __name__ == "__main__":
    main()
