"""How far is too far: the threshold for "not sure"."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from dsp.arrays import Floats
from workbench.recipe import Recipe
from workbench.recognition.isolated.ranking import Candidate
from workbench.recognition.isolated.templates import Words, spread
from workbench.stages.token import Token

_MOST_PROBES, _FEWEST_PROBES, _MOST_MATCHES = 20, 4, 1200
_REPETITION = 0.3
# References in several voices are meant for a stranger, whose words come less near than a speaker's own.
_FOR_STRANGERS = 0.58


class Rejection:
    """The threshold is a share of the usual distance between different words."""

    def __init__(self, words: Words, distances: Callable[[Token], Floats], recipe: Recipe) -> None:
        """`distances` gives a token's distance from each of the `words`."""
        options = recipe.recognition
        self._apart = _between_words(words, distances) if options.strictness else None
        # Abandoned statistical templates have no distance, so the rivals that are left are no fair sample.
        self._by_rivals = options.rejection == "rivals" and options.templates != "statistical"
        voices = [len({template.take.speaker for template in group}) for group in words.values()]
        if self._by_rivals and np.median(voices) > 1:
            nearness = _FOR_STRANGERS
        else:
            # The more takes a speaker has given of a word, the nearer the next one comes to some of them.
            nearness = 1 + _REPETITION * (1 - sum(voices) / sum(map(len, words.values())))
        self._share: float = _share(recipe) ** (options.strictness / 50 * nearness)

    def threshold(self, candidates: Sequence[Candidate]) -> float | None:
        """For a word with these candidates, the best first; None if there is nothing to go by."""
        if self._apart is None:
            return None
        rivals = [candidate.distance for candidate in candidates[1:] if candidate.distance]
        if not self._by_rivals or not rivals:
            return self._share * self._apart
        return self._share * float(np.cbrt(self._apart * np.median(rivals) * rivals[0]))


def _between_words(words: Words, distances: Callable[[Token], Floats]) -> float | None:
    """The median distance from a reference to another word."""
    takes = [(number, take.token) for number, takes in enumerate(words.values()) for take in takes]
    probes = spread(takes, min(_MOST_PROBES, max(_MOST_MATCHES // len(takes), _FEWEST_PROBES)))
    if len(words) > 1:
        apart = np.concatenate([np.delete(distances(token), number) for number, token in probes])
    else:
        apart = np.concatenate([distances(_backwards(token)) for _, token in probes])
    apart = apart[(apart > 0) & np.isfinite(apart)]
    return float(np.median(apart)) if len(apart) else None


def _backwards(token: Token) -> Token:
    """Stands in for another word, where the vocabulary has only one."""
    return replace(token, values=token.values[::-1], lengths=token.lengths[::-1])


def _share(recipe: Recipe) -> float:
    """About where false acceptance and false rejection balance on real speech."""
    features, statistical = recipe.features, recipe.recognition.templates == "statistical"
    squared = features.distance in ("cosine", "itakura", "residual")
    if features.embedded:
        return 0.66 if squared else 0.81
    # Unit vectors cannot be far apart, which brings right and wrong matches closer together.
    if features.shaped and features.unit_length:
        return 0.78 if statistical else 0.77 if squared else 0.88
    return 0.28 if statistical else 0.49 if squared else 0.64
