"""Why not this word? Two candidates' alignments, and the stretch of the test that told them apart."""

from dataclasses import dataclass

import numpy as np

from dsp.arrays import Floats
from workbench.recipe import Recipe
from workbench.recognition.isolated.ranking import Candidate
from workbench.stages.alignment import Comparison, compare
from workbench.stages.token import Token

_SMOOTHING = 0.04  # seconds on either side


@dataclass(frozen=True, eq=False)
class WhyNot:
    chosen: Comparison
    rival: Comparison
    edges: Floats
    """(test frames + 1,) in seconds from the test's start."""
    chosen_costs: Floats | None
    """(test frames,): what the path pays at each, so that the mean is its distance; None if no path."""
    rival_costs: Floats | None
    stretch: tuple[float, float] | None
    """Where the rival loses most, in seconds; None if either has no path or the rival loses nowhere."""
    lead: float
    """How much distance the rival loses within `stretch`. It may win some back elsewhere."""


def why_not(test: Token, chosen: Candidate, rival: Candidate, recipe: Recipe) -> WhyNot:
    comparisons = compare(test, chosen.token, recipe), compare(test, rival.token, recipe)
    ours, theirs = (_frame_costs(comparison, test.frames) for comparison in comparisons)
    if ours is None or theirs is None or not (theirs > ours).any():
        return WhyNot(*comparisons, test.edges, ours, theirs, None, 0.0)
    excess = theirs - ours
    # A path pays in lumps where it skips ahead, so a single frame says little.
    reach = round(_SMOOTHING * test.frames / test.edges[-1])
    smooth = np.convolve(excess, np.hanning(2 * reach + 3)[1:-1])[reach : reach + len(excess)]
    # A rival that is a little worse everywhere would otherwise have the whole word marked.
    start, stop = _heaviest_run(smooth - np.maximum(smooth, 0).mean())
    stretch = float(test.edges[start]), float(test.edges[stop])
    return WhyNot(
        *comparisons, test.edges, ours, theirs, stretch, float(excess[start:stop].sum()) / len(excess)
    )


def _frame_costs(comparison: Comparison, frames: int) -> Floats | None:
    if comparison.distance is None:
        return None
    alignment, edges = comparison.alignment, comparison.test_frames
    paid = np.bincount(alignment.path[:, 0], alignment.path_weights * alignment.path_costs, len(edges) - 1)
    costs = np.zeros(frames)
    for start, stop, cost in zip(edges[:-1], edges[1:], paid, strict=True):
        # A segment's cost is shared among its frames; that of added silence goes to the nearest frame.
        costs[min(start, frames - 1) : max(stop, start + 1)] += cost / max(stop - start, 1)
    return costs * (comparison.distance / costs.mean()) if costs.any() else costs


def _heaviest_run(values: Floats) -> tuple[int, int]:
    """The slice with the largest sum."""
    sums = np.concatenate([[0], np.cumsum(values)])
    stop = int((sums[1:] - np.minimum.accumulate(sums[:-1])).argmax()) + 1
    return int(sums[:stop].argmin()), stop
