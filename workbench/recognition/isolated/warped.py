"""Scoring a vocabulary by aligning the test with each template."""

import math

import numpy as np

from dsp.arrays import Floats, Indices
from workbench.progress import Progress
from workbench.recipe import Recipe
from workbench.recognition.isolated.ranking import Candidate
from workbench.recognition.isolated.templates import Words, make_templates
from workbench.stages.alignment import Matcher
from workbench.stages.token import Token

# Voices are pooled by the power mean of this order. It averages distances that are alike, but one that is
# much the smallest, such as that of the speaker's own take, decides almost alone.
_POOLING_ORDER = -4


class WarpedVocabulary:
    def __init__(self, words: Words, recipe: Recipe, progress: Progress) -> None:
        self.templates = make_templates(words, recipe, progress)
        numbers = {label: number for number, label in enumerate(words)}
        self._words = np.array([numbers[template.label] for template in self.templates])
        self._firsts = np.searchsorted(self._words, np.arange(len(words)))
        # A group is a word's templates in one voice; without pooling, all of a word's.
        pooled, groups = recipe.recognition.voices == "pooled", dict[tuple[str, str | None], int]()
        keys = ((template.label, template.voice if pooled else None) for template in self.templates)
        self._groups = np.array([groups.setdefault(key, len(groups)) for key in keys])
        self._group_firsts = np.searchsorted(np.sort(self._groups), np.arange(len(groups)))
        self._group_words = np.array([numbers[label] for label, _ in groups])
        self.pools_voices = len(groups) > len(words)
        self._neighbours = recipe.recognition.neighbours
        progress(1, 1)
        self._matcher = Matcher([template.token for template in self.templates], recipe)

    def candidates(self, test: Token) -> list[Candidate]:
        """The best first."""
        distances, nearest = self._by_word(self._matcher.distances(test))
        order = distances.argsort(kind="stable")
        templates = (self.templates[index] for index in nearest[order].tolist())
        return [
            Candidate(t.label, distance if math.isfinite(distance) else None, t.take, t.token, takes=t.takes)
            for t, distance in zip(templates, distances[order].tolist(), strict=True)
        ]

    def distances(self, test: Token) -> Floats:
        """(words,) in the vocabulary's order; inf where there is no path."""
        return self._by_word(self._matcher.distances(test))[0]

    def _by_word(self, distances: Floats) -> tuple[Floats, Indices]:
        """Each word's distance, and its nearest template."""
        by_group = self._by_group(distances)
        nearest = np.lexsort((distances, self._words))[self._firsts]
        return self._pooled(by_group) if self.pools_voices else by_group, nearest

    def _by_group(self, distances: Floats) -> Floats:
        """Each group's mean over its nearest templates that have a path."""
        order = np.lexsort((distances, self._groups))
        groups, ascending = self._groups[order], distances[order]
        places = np.arange(len(order)) - self._group_firsts[groups]
        counted = (places < self._neighbours) & np.isfinite(ascending)
        totals, counts = np.bincount(groups, np.where(counted, ascending, 0)), np.bincount(groups, counted)
        return np.where(counts > 0, totals / np.maximum(counts, 1), np.inf)

    def _pooled(self, by_group: Floats) -> Floats:
        """Over each word's voices that have a path."""
        counts = np.maximum(np.bincount(self._group_words, np.isfinite(by_group)), 1)
        with np.errstate(divide="ignore", over="ignore"):
            sums = np.bincount(self._group_words, by_group**_POOLING_ORDER)
            pooled: Floats = (sums / counts) ** (1 / _POOLING_ORDER)
        return pooled
