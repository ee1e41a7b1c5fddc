"""How a corpus's distance contour is distributed, and how far each threshold compresses it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workbench.errors import FileError, WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Project
from workbench.recipe.segmentation import SegmentationOptions
from workbench.stages.analyser import Analyser
from workbench.stages.features import Features
from workbench.stages.segments import compression_curve, contour_pool, threshold_for

_BINS = 40
_CHUNK = 50  # words analysed at a time, so that memory does not grow with the corpus


@dataclass(frozen=True, eq=False)
class ContourStatistics:
    bin_edges: NDArray[np.float64]
    counts: NDArray[np.int64]
    thresholds: NDArray[np.float64]
    compression: NDArray[np.float64]
    """Percent, at each of `thresholds`."""
    frames: int

    def compression_at(self, threshold: float) -> float:
        return float(np.interp(threshold, self.thresholds, self.compression))

    def threshold_at(self, percent: float) -> float:
        return float(np.interp(percent, np.maximum.accumulate(self.compression), self.thresholds))


def contour_statistics(
    chunks: Iterable[Sequence[Features]], options: SegmentationOptions, *, steps: int = 120
) -> ContourStatistics:
    """Over all the words, which come a few at a time. The first few decide the range of the axis."""
    thresholds = bin_edges = np.empty(0)
    counts, saved, frames = np.zeros(_BINS, np.int64), np.zeros(steps + 1), 0
    for words in filter(None, chunks):
        if not frames:
            top = 1.2 * max(threshold_for(words, options, 96), 0.1)
            thresholds, bin_edges = np.linspace(0, top, steps + 1), np.linspace(0, top, _BINS + 1)
        size = sum(len(word.values) for word in words)
        counts += np.histogram(contour_pool(words, options), bin_edges)[0]
        saved += size * compression_curve(words, options, thresholds)
        frames += size
    if not frames:
        raise WordWarpError("There are no words yet.")
    return ContourStatistics(bin_edges, counts, thresholds, saved / frames, frames)


def project_statistics(
    project: Project, analyser: Analyser, progress: Progress = silent
) -> ContourStatistics:
    """Over all the project's words that can be read."""
    recipe, takes = project.recipe, list(project.takes())
    count = -(-len(takes) // _CHUNK)

    def chunk(number: int) -> list[Features]:
        words = []
        # Interleaved, so that the first chunk is a fair sample.
        for take in analyser.up_to_date(takes[number::count], recipe.endpoints):
            progress(number, count)
            with suppress(FileError):
                words.append(analyser.features(take, recipe.features))
        return words

    return contour_statistics(map(chunk, range(count)), recipe.segmentation)
