"""How far is too far: a threshold from the references alone."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dsp.arrays import Floats
from workbench.recipe import Recipe
from workbench.recognition.isolated.templates import Words, spread
from workbench.stages.token import Token

_MOST_PROBES, _FEWEST_PROBES, _MOST_MATCHES = 20, 4, 1200
_REPETITION = 0.3


def calibrated_threshold(words: Words, distances: Callable[[Token], Floats], recipe: Recipe) -> float | None:
    """A share of the typical distance between different words; None if there is nothing to go by.

    `distances` gives a token's distance from each of the `words`.
    """
    if not recipe.recognition.strictness:
        return None
    takes = [(number, take.token) for number, takes in enumerate(words.values()) for take in takes]
    probes = spread(takes, min(_MOST_PROBES, max(_MOST_MATCHES // len(takes), _FEWEST_PROBES)))
    if len(words) > 1:
        apart = np.concatenate([np.delete(distances(token), number) for number, token in probes])
    else:
        apart = np.concatenate([distances(_backwards(token)) for _, token in probes])
    apart = apart[(apart > 0) & np.isfinite(apart)]
    if not len(apart):
        return None
    # The more takes a speaker has given of a word, the nearer the next one comes to some of them.
    voices = sum(len({template.take.speaker for template in group}) for group in words.values())
    strictness = recipe.recognition.strictness / 50 * (1 + _REPETITION * (1 - voices / len(takes)))
    return float(np.median(apart) * _share(recipe) ** strictness)


def _backwards(token: Token) -> Token:
    """Stands in for another word, where the vocabulary has only one."""
    return replace(token, values=token.values[::-1], lengths=token.lengths[::-1])


def _share(recipe: Recipe) -> float:
    """About where false acceptance and false rejection balance on real speech."""
    features, statistical = recipe.features, recipe.recognition.templates == "statistical"
    squared = features.distance in ("cosine", "itakura", "residual")
    # Unit vectors cannot be far apart, which brings right and wrong matches closer together.
    if features.shaped and features.unit_length:
        return 0.78 if statistical else 0.77 if squared else 0.88
    return 0.28 if statistical else 0.49 if squared else 0.64
