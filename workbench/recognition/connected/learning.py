"""Learning references from strings with transcripts: align, cut, train, and repeat."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from workbench.errors import WordWarpError
from workbench.progress import Progress, silent
from workbench.recipe import Recipe
from workbench.recognition.connected.decoding import DecodedWord
from workbench.recognition.connected.front_end import FrontEnd, Samples
from workbench.recognition.connected.models import Example
from workbench.recognition.connected.recogniser import ConnectedRecogniser

# The edges have settled when they move less than this many seconds in a round, on average.
_SETTLED = 0.002
# For the first cut, a frame is speech if it is this loud (see `loudness.judge`).
_SPEECH = 0.02


@dataclass(frozen=True, eq=False)
class TranscribedString:
    samples: Samples
    rate: int
    labels: tuple[str, ...]

    def cut(self, words: Sequence[DecodedWord]) -> list[Example]:
        return [
            Example(w.label, self.samples[round(w.start * self.rate) : round(w.end * self.rate)], self.rate)
            for w in words
        ]


@dataclass(frozen=True)
class Learnt:
    words: tuple[tuple[DecodedWord, ...], ...]
    """Where each string's words lie; empty for a string that cannot hold its transcript."""
    movements: tuple[float, ...]
    """How far the edges moved in each round, on average, in seconds."""


def learn_words(
    strings: Sequence[TranscribedString],
    recipe: Recipe,
    references: Sequence[Example] = (),
    progress: Progress = silent,
) -> Learnt:
    """Find every word of the strings, by segmental k-means over whole words.

    The first cut is an alignment with the `references`. A string with a word that they lack is cut evenly.
    Each round then trains an HMM for each word on all the cuts and references, and aligns the strings again.
    """
    if not strings or not all(string.labels for string in strings):
        raise WordWarpError("learning needs at least one string, and a transcript for each")
    rounds = recipe.connected.rounds
    # The embedding's window spans the neighbours, so it would blur the edges that are looked for here.
    plain = {"decoder": "viterbi", "outputs": "gaussian", "embedding": 0, "grammar": "", "silence": True}
    recipe = recipe.with_values({f"connected.{key}": value for key, value in plain.items()})
    recipe = recipe.limited_to(min(sound.rate for sound in (*strings, *references)))

    even_cuts = [_cut_evenly(string, recipe) for string in strings]

    def align(takes: Sequence[Example], number: int) -> list[tuple[DecodedWord, ...]]:
        models, found = ConnectedRecogniser(takes, recipe) if takes else None, []
        for done, (string, even_cut) in enumerate(zip(strings, even_cuts, strict=True)):
            progress(number * len(strings) + done, (rounds + 1) * len(strings))
            # Without an even cut there is no speech, and an alignment would force the words on the noise.
            if even_cut and models and set(string.labels) <= set(models.vocabulary):
                found.append(models.decode(string.samples, string.rate, transcript=string.labels).words)
            else:
                found.append(even_cut)
        return found

    words, movements = align(references, 0), list[float]()
    while len(movements) < rounds and (not movements or movements[-1] > _SETTLED):
        cuts = [take for string, found in zip(strings, words, strict=True) for take in string.cut(found)]
        before, words = words, align([*references, *cuts], len(movements) + 1)
        movements.append(_movement(before, words))
    return Learnt(tuple(words), tuple(movements))


def _cut_evenly(string: TranscribedString, recipe: Recipe) -> tuple[DecodedWord, ...]:
    """An equal share of the speech for each word; pauses do not count."""
    front_end = FrontEnd(replace(recipe.features, embedding=0.0), string.rate)
    speech = np.flatnonzero(front_end.run(string.samples).loud > _SPEECH).tolist()
    if len(speech) < len(string.labels):
        return ()
    shares = pairwise(np.linspace(0, len(speech), len(string.labels) + 1).astype(int).tolist())
    return tuple(
        DecodedWord(label, front_end.edge(speech[first]), front_end.edge(speech[after - 1] + 1), 0.0)
        for label, (first, after) in zip(string.labels, shares, strict=True)
    )


def _movement(before: Sequence[Sequence[DecodedWord]], after: Sequence[Sequence[DecodedWord]]) -> float:
    moves = [
        (abs(old.start - new.start) + abs(old.end - new.end)) / 2
        for olds, news in zip(before, after, strict=True)
        for old, new in zip(olds, news, strict=False)
    ]
    return sum(moves) / max(len(moves), 1)
