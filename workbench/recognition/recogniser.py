"""Ranking a vocabulary by its distance from a spoken word."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from workbench.analyser import Analyser
from workbench.errors import WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Take
from workbench.recipe import Recipe
from workbench.stages.alignment import Matcher
from workbench.stages.token import Token


@dataclass(frozen=True)
class Candidate:
    label: str
    distance: float | None
    """None where no path to any of the word's references exists."""
    take: Take
    """The word's nearest reference."""
    token: Token
    """What the test was aligned with."""


@dataclass(frozen=True)
class Ranking:
    candidates: tuple[Candidate, ...]
    """One for each word of the vocabulary, the best first."""

    @property
    def best(self) -> Candidate | None:
        """None if there is no path to any reference."""
        return self.candidates[0] if self.candidates[0].distance is not None else None

    def candidate(self, label: str) -> Candidate | None:
        return next((candidate for candidate in self.candidates if candidate.label == label), None)


class Recogniser:
    """Built once for a set of references; `rank` may then be called from any thread."""

    def __init__(
        self, references: Sequence[Take], recipe: Recipe, analyser: Analyser, progress: Progress = silent
    ) -> None:
        """Tests at a lower rate than the references need `recipe.limited_to` that rate."""
        if not references:
            raise WordWarpError("there are no named words to serve as references")
        self.references = tuple(references)
        self.recipe = analyser.common_recipe(references, recipe)
        self._analyser = analyser
        self._tokens = []
        for done, take in enumerate(references):
            progress(done, len(references))
            self._tokens.append(analyser.token(take, self.recipe))
        self._matcher = Matcher(self._tokens, self.recipe)

    def rank_take(self, take: Take) -> Ranking:
        return self.rank(self._analyser.token(take, self.recipe))

    def rank(self, test: Token) -> Ranking:
        distances = self._matcher.distances(test)
        nearest: dict[str, Candidate] = {}
        for index in distances.argsort(kind="stable"):
            take, distance = self.references[index], float(distances[index])
            if take.label not in nearest:
                reached = distance if math.isfinite(distance) else None
                nearest[take.label] = Candidate(take.label, reached, take, self._tokens[index])
        return Ranking(tuple(nearest.values()))
