"""Comparing the sounds of a recording with each other and with named examples."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from workbench.annotation.naming.evidence import NOISE, Evidence, Floats, Integers, likelihood_ratios
from workbench.progress import Progress
from workbench.project import Recording, Take, Word
from workbench.recipe import Recipe
from workbench.stages.alignment import Matcher
from workbench.stages.analyser import Analyser
from workbench.stages.token import Token

_CERTAIN = 30.0  # the evidence of a tick, which outweighs any sound
_LONGEST_INNER_PAUSE = 0.6  # of the usual pause between words


def gather_evidence(
    recording: Recording,
    words: Sequence[Word],
    counts: Counter[str],
    examples: Sequence[Take],
    recipe: Recipe,
    analyser: Analyser,
    progress: Progress,
) -> Evidence:
    """`counts` says how often the list has each name; their order numbers the list's words."""
    pairs, joining = _possible_halves(words)
    units = [
        Take(recording, word) for word in (*words, *(Word(words[k].start, words[k + 1].end) for k in pairs))
    ]
    recipe = analyser.common_recipe([*units, *examples], recipe)
    tokens = []
    for take in (*units, *examples):
        progress(len(tokens), len(units) + len(examples))
        tokens.append(analyser.token(take, recipe))
    own, names = tokens[: len(units)], list(counts)

    same_word = None
    if repeats := sum(count * (count - 1) for count in counts.values()):
        distances = _distances(own, own, recipe, progress)
        starts, ends = np.array([unit.word.span for unit in units]).T
        distances[(starts[:, None] < ends) & (ends[:, None] > starts)] = np.nan
        ratios = likelihood_ratios(distances, repeats / counts.total() / (counts.total() - 1))
        same_word = (ratios + ratios.T) / 2

    is_word = np.zeros((len(units), len(names)))
    if examples:
        distances = _distances(own, tokens[len(units) :], recipe, progress)
        labels = np.array([names.index(take.label) for take in examples])
        known = np.unique(labels)
        by_word = np.column_stack([_nearer_half(distances[:, labels == word]) for word in known])
        is_word[:, known] = likelihood_ratios(by_word, 1 / len(names))
    for row, word in zip(is_word, words, strict=False):
        if word.checked and word.label:
            row[:] = [_CERTAIN if name == word.label else -_CERTAIN for name in names]
    return Evidence(pairs, joining, np.full(len(words), NOISE), same_word, is_word)


def _possible_halves(words: Sequence[Word]) -> tuple[Integers, Floats]:
    """The words after which the pause is short, and the log probability that it lies inside a word."""
    pauses = np.array([word.start - before.end for before, word in pairwise(words)])
    usual = float(np.median(pauses)) if len(pauses) else 0.0
    movable = [not (before.is_fixed("end") or word.is_fixed("start")) for before, word in pairwise(words)]
    pairs = np.flatnonzero((pauses < _LONGEST_INNER_PAUSE * usual) & np.array(movable, bool))
    return pairs, np.log(0.3) - 4 * pauses[pairs] / usual


def _distances(
    tests: Sequence[Token], references: Sequence[Token], recipe: Recipe, progress: Progress
) -> Floats:
    matcher, distances = Matcher(references, recipe), np.empty((len(tests), len(references)))
    for done, test in enumerate(tests):
        progress(done, len(tests))
        distances[done] = matcher.distances(test)
    return distances


def _nearer_half(distances: Floats) -> Floats:
    """An example may be misnamed, or unlike this speaker."""
    mean: Floats = np.sort(distances, axis=1)[:, : (distances.shape[1] + 1) // 2].mean(axis=1)
    return mean
