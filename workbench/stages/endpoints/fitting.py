"""Tuning a detector to the edges that the user has checked."""

from collections.abc import Sequence
from dataclasses import replace

from dsp.endpoints import Contours, EdgeScore, score_edges
from workbench.progress import Progress, silent
from workbench.recipe.endpoints import EndpointOptions
from workbench.stages.endpoints.detectors import detect

Example = tuple[Contours, bool, Sequence[tuple[float, float]]]
"""A recording's contours, whether it holds a single word, and its checked words."""


def score(examples: Sequence[Example], options: EndpointOptions) -> EdgeScore:
    """How the detector's words differ from the checked ones."""
    return score_edges(
        (detect(contours, options, single=single).words, checked) for contours, single, checked in examples
    )


def fit(
    examples: Sequence[Example], options: EndpointOptions, progress: Progress = silent
) -> EndpointOptions:
    best = score(examples, options).within()
    for done, shift in enumerate(range(-10, 11, 2)):
        progress(done, 11)
        trial = replace(options, low_shift=float(shift))
        if (share := score(examples, trial).within()) > best:
            best, options = share, trial
    return options
