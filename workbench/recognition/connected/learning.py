"""Learning references from strings with transcripts: align, cut, train, and repeat."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from workbench.errors import WordWarpError
from workbench.progress import Progress, silent
from workbench.recipe import Recipe
from workbench.recipe.connected import ConnectedOptions
from workbench.recognition.connected.decoding import DecodedWord
from workbench.recognition.connected.front_end import FrontEnd, Samples
from workbench.recognition.connected.models import Example
from workbench.recognition.connected.recogniser import ConnectedRecogniser
from workbench.recognition.connected.scoring import word_errors

# The edges have settled when they move less than this many seconds in a round, on average.
_SETTLED = 0.002
# For the first cut, a frame is speech if it is this loud (see `loudness.judge`).
_SPEECH = 0.02
# A transcript is doubtful if more than this share of its words, and more than one, are decoded otherwise.
_DOUBTFUL = 0.25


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
    doubtful: tuple[bool, ...]
    """For each string, whether the models that were learnt hear much else than its transcript."""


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
    recipe = replace(recipe, connected=ConnectedOptions(decoder="viterbi", embedding=0.0))
    recipe = recipe.limited_to(min([s.rate for s in strings] + [take.rate for take in references]))

    even_cuts = [_cut_evenly(string, recipe) for string in strings]

    def counted(number: int) -> Iterator[tuple[TranscribedString, tuple[DecodedWord, ...]]]:
        for done, pair in enumerate(zip(strings, even_cuts, strict=True)):
            progress(number * len(strings) + done, (rounds + 2) * len(strings))
            yield pair

    models = ConnectedRecogniser(references, recipe) if references else None
    words, movements = [_aligned(*pair, models) for pair in counted(0)], list[float]()
    while any(words) and len(movements) < rounds and (not movements or movements[-1] > _SETTLED):
        cuts = [take for string, found in zip(strings, words, strict=True) for take in string.cut(found)]
        models = ConnectedRecogniser([*references, *cuts], recipe)
        before, words = words, [_aligned(*pair, models) for pair in counted(len(movements) + 1)]
        movements.append(_movement(before, words))
    doubtful = tuple(bool(models and _sounds_different(string, models)) for string, _ in counted(rounds + 1))
    return Learnt(tuple(words), tuple(movements), doubtful)


def _aligned(
    string: TranscribedString, even_cut: tuple[DecodedWord, ...], models: ConnectedRecogniser | None
) -> tuple[DecodedWord, ...]:
    # Without an even cut there is no speech, and an alignment would force the words on the noise.
    if even_cut and models and set(string.labels) <= set(models.vocabulary):
        return models.decode(string.samples, string.rate, transcript=string.labels).words
    return even_cut


def _sounds_different(string: TranscribedString, models: ConnectedRecogniser) -> bool:
    heard = [word.label for word in models.decode(string.samples, string.rate).words]
    return word_errors(string.labels, heard).errors > max(_DOUBTFUL * len(string.labels), 1)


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
