"""Scoring a vocabulary by Ostrander's statistical templates, with no warping."""

from dataclasses import dataclass, replace

import numpy as np

import dsp
from dsp.arrays import Floats
from dtw.templates import StairStep, StatisticalTemplate, TemplateSearch, lpc_uncertainty, search_templates
from workbench.progress import Progress
from workbench.recipe import Recipe
from workbench.recognition.isolated.ranking import Candidate
from workbench.recognition.isolated.templates import Template, Words, frame_token, from_linear, to_linear
from workbench.stages.token import Token

_SHOWN = 3  # best-so-far abandoning keeps the paper's top three
_STAIR_MATCHES = 40
# Without LPC there is no formula for a frame's uncertainty: it is this share of the vocabulary's variance.
_UNCERTAIN_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Trace:
    """The race between the templates, in the order in which they were tried."""

    labels: tuple[str, ...]
    cumulative: tuple[Floats, ...]
    """Each one's distance after frame 1, 2, ..., as far as the frame at which it was abandoned."""
    abandoned: tuple[str, ...]
    """"best-so-far", "stair-step", or "" for one that ran to the end."""
    bounds: Floats
    """(templates,): the best-so-far bound that each had to stay under; inf where there was none."""
    stair: Floats | None
    """(frames,): the stair-step threshold. If it stops every template, the race is run again without it."""
    frames: int

    @property
    def saved(self) -> float:
        """Percent of the frame comparisons that abandoning spared."""
        return 100 * (1 - sum(map(len, self.cumulative)) / (self.frames * len(self.labels)))


class StatisticalVocabulary:
    def __init__(self, words: Words, recipe: Recipe, progress: Progress) -> None:
        self._features, options = recipe.features, recipe.recognition
        self._takes = [np.array([self._frames(take.token) for take in takes]) for takes in words.values()]
        self._variance = max(_UNCERTAIN_SHARE * float(np.concatenate(self._takes).var((0, 1)).mean()), 1e-12)
        self._models = [StatisticalTemplate.fit(takes) for takes in self._takes]
        self.templates = [self._drawn(takes) for takes in words.values()]
        self._keep = None if options.abandoning == "none" else _SHOWN
        self._stair = (
            self._fit_stair(options.headroom, progress) if options.abandoning == "stair-step" else None
        )

    def candidates(self, test: Token) -> list[Candidate]:
        """The best first; the abandoned ones last, by how fast their distance grew."""
        search = self._search(test)
        rates = [curve[-1] / len(curve) for curve in search.cumulative]
        return [
            Candidate(
                self.templates[k].label,
                None if search.abandoned[k] else float(search.distances[k]),
                self.templates[k].take,
                self.templates[k].token,
                abandoned=search.abandoned[k],
                takes=self.templates[k].takes,
            )
            for k in np.lexsort((rates, search.distances)).tolist()
        ]

    def distances(self, test: Token) -> Floats:
        """(words,) in the vocabulary's order, with none abandoned."""
        frames = self._frames(test)
        return search_templates(self._models, frames, self._uncertainty(frames)).distances

    def trace(self, test: Token) -> Trace:
        search, labels = self._search(test), tuple(template.label for template in self.templates)
        frames = self._features.frames
        stair = self._stair.thresholds(frames) if self._stair else None
        return Trace(labels, search.cumulative, search.abandoned, search.bounds, stair, frames)

    def _search(self, test: Token) -> TemplateSearch:
        frames = self._frames(test)
        uncertainty = self._uncertainty(frames)
        search = search_templates(self._models, frames, uncertainty, keep=self._keep, stair=self._stair)
        if search.ranking:
            return search
        return search_templates(self._models, frames, uncertainty, keep=self._keep)

    def _frames(self, token: Token) -> Floats:
        """Linear time normalisation: frames are picked, never mixed."""
        count = self._features.frames
        return token.expanded()[(2 * np.arange(count) + 1) * token.frames // (2 * count)]

    def _uncertainty(self, frames: Floats) -> Floats:
        options = self._features
        if options.representation != "lpc":
            return np.array(self._variance)
        # Itakura's embedding of a test frame is the autocorrelation of its model.
        lags = dsp.get_distance("itakura").as_test(frames)
        return lpc_uncertainty(lags, round(options.window * options.rate / 1000))

    def _drawn(self, takes: list[Template]) -> Template:
        """The mean as a token, for the grid and the plane map."""
        options = self._features
        mean = np.mean([to_linear(self._frames(take.token), options) for take in takes], axis=0)
        token = frame_token(from_linear(mean, options), float(takes[0].token.edges[-1]))
        return replace(takes[0], token=token, takes=len(takes))

    def _fit_stair(self, headroom: float, progress: Progress) -> StairStep | None:
        """From takes against the rest of their word; failing that, against the nearest other word."""
        probes = [(w, k) for w, takes in enumerate(self._takes) if len(takes) > 1 for k in range(len(takes))]
        probes = probes or [(word, 0) for word in range(len(self._takes))]
        probes = probes[:: -(-len(probes) // _STAIR_MATCHES)]
        matches = []
        for done, (word, k) in enumerate(probes):
            progress(done, len(probes))
            frames, rest = self._takes[word][k], np.delete(self._takes[word], k, axis=0)
            uncertainty = self._uncertainty(frames)
            others = self._models[:word] + self._models[word + 1 :]
            if models := [StatisticalTemplate.fit(rest)] if len(rest) else others:
                search = search_templates(models, frames, uncertainty, keep=1)
                matches.append(np.diff(search.cumulative[search.ranking[0]], prepend=0))
        return StairStep.fit(matches, margin=headroom) if matches else None
