"""How a corpus's distance contour is distributed, and what each threshold does to it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from operator import add

import numpy as np
from numpy.typing import NDArray

from dsp.segmentation import BoundaryScore
from workbench.annotation.phones import phone_boundaries
from workbench.errors import FileError, WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Project
from workbench.recipe.segmentation import SegmentationOptions
from workbench.stages.analyser import Analyser
from workbench.stages.features import Features
from workbench.stages.segments import boundary_scores, compression_curve, contour_pool, threshold_reach

_BINS = 40
_CHUNK = 50  # words analysed at a time, so that memory does not grow with the corpus

MarkedWord = tuple[Features, Sequence[float] | None]
"""A word, and its `phone_boundaries`."""


@dataclass(frozen=True, eq=False)
class ContourStatistics:
    bin_edges: NDArray[np.float64]
    counts: NDArray[np.int64]
    thresholds: NDArray[np.float64]
    compression: NDArray[np.float64]
    """Percent, at each of `thresholds`."""
    frames: int
    scores: tuple[BoundaryScore, ...]
    """Against the marked phones, at each of `thresholds`; empty if no boundary is marked."""

    def score_at(self, threshold: float) -> BoundaryScore:
        counts = np.array([astuple(score) for score in self.scores]).T
        return BoundaryScore(*(float(np.interp(threshold, self.thresholds, each)) for each in counts))

    def compression_at(self, threshold: float) -> float:
        return float(np.interp(threshold, self.thresholds, self.compression))

    def threshold_at(self, percent: float) -> float:
        return float(np.interp(percent, np.maximum.accumulate(self.compression), self.thresholds))


def contour_statistics(
    chunks: Iterable[Sequence[MarkedWord]], options: SegmentationOptions, *, steps: int = 120
) -> ContourStatistics:
    """Over all the words, which come a few at a time. The first few decide the range of the axis."""
    thresholds = bin_edges = np.empty(0)
    counts, saved, frames = np.zeros(_BINS, np.int64), np.zeros(steps + 1), 0
    scores = [BoundaryScore()] * (steps + 1)
    for chunk in filter(None, chunks):
        words = [features for features, _ in chunk]
        if not frames:
            top = 1.2 * threshold_reach(words, options)
            thresholds, bin_edges = np.linspace(0, top, steps + 1), np.linspace(0, top, _BINS + 1)
        size = sum(len(word.values) for word in words)
        counts += np.histogram(contour_pool(words, options), bin_edges)[0]
        saved += size * compression_curve(words, options, thresholds)
        frames += size
        for features, marked in chunk:
            if marked is not None:
                scores = list(map(add, scores, boundary_scores(features, options, marked, thresholds)))
    if not frames:
        raise WordWarpError("There are no words yet.")
    return ContourStatistics(
        bin_edges, counts, thresholds, saved / frames, frames, tuple(scores) if scores[0].marked else ()
    )


def project_statistics(
    project: Project, analyser: Analyser, progress: Progress = silent
) -> ContourStatistics:
    """Over all the project's words that can be read."""
    recipe, takes = project.recipe, list(project.takes())
    count = -(-len(takes) // _CHUNK)

    def chunk(number: int) -> list[MarkedWord]:
        words: list[MarkedWord] = []
        # Interleaved, so that the first chunk is a fair sample.
        for take in analyser.up_to_date(takes[number::count], recipe.endpoints):
            progress(number, count)
            with suppress(FileError):
                words.append((analyser.features(take, recipe.features), phone_boundaries(take)))
        return words

    return contour_statistics(map(chunk, range(count)), recipe.segmentation)
