"""Ranking a vocabulary by its distance from a spoken word."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from workbench.errors import WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Take
from workbench.recipe import Recipe
from workbench.recognition.isolated.plane import Plane, plane_of
from workbench.recognition.isolated.ranking import Ranking
from workbench.recognition.isolated.rejection import Rejection
from workbench.recognition.isolated.statistical import StatisticalVocabulary, Trace
from workbench.recognition.isolated.templates import Template, by_word
from workbench.recognition.isolated.timing import Profiles, Timing
from workbench.recognition.isolated.warped import WarpedVocabulary
from workbench.stages.analyser import LONGEST_WORD, Analyser
from workbench.stages.embedding import runnable
from workbench.stages.features import Surroundings, extract
from workbench.stages.segments import segment
from workbench.stages.token import Token


class Recogniser:
    """Built once for a set of references; its methods may then be called from any thread."""

    def __init__(
        self, references: Sequence[Take], recipe: Recipe, analyser: Analyser, progress: Progress = silent
    ) -> None:
        """Tests at a lower rate than the references need `recipe.limited_to` that rate."""
        if not references:
            raise WordWarpError("there are no named words to serve as references")
        self.references = tuple(references)
        self.recipe = runnable(analyser.common_recipe(references, recipe))
        self._analyser = analyser
        self._takes = []
        for done, take in enumerate(references):
            progress(done, len(references))
            self._takes.append(Template(take, analyser.token(take, self.recipe)))
        words, options = by_word(self._takes), recipe.recognition
        self.labels = tuple(words)
        kind = StatisticalVocabulary if options.templates == "statistical" else WarpedVocabulary
        self._vocabulary = kind(words, self.recipe, progress)
        self._timing = Timing(words, self.recipe)
        self._rejection = Rejection(words, self._vocabulary.distances, self.recipe)

    @property
    def explanation(self) -> str:
        """How a ranking's distance differs from that of the alignment drawn; empty if they are the same."""
        options = self.recipe.recognition
        if options.templates == "statistical":
            return (
                "Words are ranked by their statistical distance, summed over the frames without warping. "
                "The grid compares the test with the template's mean."
            )
        if isinstance(self._vocabulary, WarpedVocabulary) and self._vocabulary.pools_voices:
            return "A word's distance is pooled over its speakers. The grid shows the nearest template."
        if options.neighbours > 1 and len(self._vocabulary.templates) > len(self.labels):
            return (
                f"A word's distance is the mean over its {options.neighbours} nearest templates. "
                "The grid shows the nearest."
            )
        return ""

    def rank(self, test: Token) -> Ranking:
        candidates = tuple(self._vocabulary.candidates(test))
        ranking = Ranking(candidates, self._rejection.threshold(candidates))
        return ranking if self.recipe.recognition.validity == "off" else self._timing.settle(test, ranking)

    def rank_take(self, take: Take) -> Ranking:
        return self.rank(self._analyser.token(take, self.recipe))

    def rank_samples(
        self, samples: NDArray[np.float32], rate: int, around: Surroundings | None = None
    ) -> tuple[Token, Ranking]:
        """Rank a word that is already cut at its endpoints."""
        if len(samples) > LONGEST_WORD * rate:
            raise WordWarpError(
                f"a word of {len(samples) / rate:.0f} s is past the limit of {LONGEST_WORD:.0f} s"
            )
        if rate < self.recipe.features.rate:
            raise WordWarpError(
                f"sound at {rate} Hz cannot be compared with references analysed at "
                f"{self.recipe.features.rate} Hz: lower features.rate"
            )
        token = segment(extract(samples, rate, self.recipe.features, around), self.recipe.segmentation).token
        return token, self.rank(token)

    def trace(self, test: Token) -> Trace | None:
        """Each statistical template's cumulative distance; None for any other kind of template."""
        return self._vocabulary.trace(test) if isinstance(self._vocabulary, StatisticalVocabulary) else None

    def profiles(self, label: str, token: Token | None = None) -> Profiles:
        """Russell's step profiles along a word's first template, or along a candidate's `token`."""
        templates = [template for template in self._vocabulary.templates if template.label == label]
        if not templates:
            raise WordWarpError(f"there is no reference for {label!r}")
        template = next((template for template in templates if template.token is token), templates[0])
        return self._timing.profiles(template.take, template.token)

    def plane(self, test: Token | None = None, labels: Collection[str] | None = None) -> Plane:
        """The map of all words, or of those with these labels, by their alignment distances."""
        takes = [take for take in self._takes if labels is None or take.label in labels]
        averages = [template for template in self._vocabulary.templates if template.takes > 1]
        return plane_of(takes, averages, test, self.recipe)
