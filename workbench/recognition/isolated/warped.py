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


class WarpedVocabulary:
    def __init__(self, words: Words, recipe: Recipe, progress: Progress) -> None:
        self.templates = make_templates(words, recipe, progress)
        numbers = {label: number for number, label in enumerate(words)}
        self._words = np.array([numbers[template.label] for template in self.templates])
        self._firsts = np.searchsorted(self._words, np.arange(len(words)))
        self._neighbours = recipe.recognition.neighbours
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
        """Each word's mean over its nearest templates that have a path, and its nearest template."""
        order = np.lexsort((distances, self._words))
        places = np.arange(len(order)) - self._firsts[self._words]
        counted = (places < self._neighbours) & np.isfinite(distances[order])
        totals = np.bincount(self._words, np.where(counted, distances[order], 0))
        counts = np.bincount(self._words, counted)
        return np.where(counts > 0, totals / np.maximum(counts, 1), np.inf), order[self._firsts]
