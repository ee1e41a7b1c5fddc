"""Tuning a detector to the edges that the user has checked."""

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from dsp.endpoints import Contours, EdgeScore, score_edges
from dsp.endpoints.scoring import overlapping
from workbench.progress import Progress, silent
from workbench.recipe.endpoints import EndpointOptions
from workbench.stages.endpoints import detect

CheckedRecording = tuple[Contours, bool, Sequence[tuple[float, float]]]
"""A recording's contours, whether it holds a single word, and its checked words."""

# The options to tune, in order, with their finest steps.
_STEPS = {
    "longest_gap": 0.01,
    "crossing_shift": 5.0,
    "depth": 1.0,
    "low_shift": 1.0,
    "high_shift": 1.0,
    "pad_start": 0.005,
    "pad_end": 0.005,
    "shortest_word": 0.01,
}
_ONLY_FOR = {"crossing_shift": "rabiner-sambur", "depth": "default"}
_ROUNDS = ((4, 8, 16), (2, 4, 8), (1, 2))  # multiples of the step, tried both ways
_WORST_ERROR = 0.25  # s: a wilder edge, or a missed one, costs no more
_SCALE = 0.05  # s: smaller errors count in proportion
_LEAST_GAIN = 0.01  # so that an option does not move for a chance gain
_CONVENTIONS = ("releases", "tails", "onsets")
_CONVENTION_GAIN = 0.1
_MOST_OFFSET = 0.15  # s: more is a lost sound, and padding for it would spoil the words that have none
_LONG_CLOSURE = 0.3  # s
_LIMITS = {member.name: member.metadata["option"] for member in fields(EndpointOptions)}


class _Trial(NamedTuple):
    loss: float
    score: EdgeScore


def score(examples: Sequence[CheckedRecording], options: EndpointOptions) -> EdgeScore:
    """How the detector's words differ from the checked ones. Every other word found counts as extra."""
    return score_edges(
        (detect(contours, options, single=single).words, checked) for contours, single, checked in examples
    )


def fit(
    examples: Sequence[CheckedRecording], options: EndpointOptions, progress: Progress = silent
) -> EndpointOptions:
    """The options, of the same method and `contour_key`, that put the edges nearest to the checked ones.

    A recording may be checked in part: words found elsewhere in it count neither way. The result has no
    fewer edges within 50 ms than `options`, no more missed words, and a smaller or equal loss.
    """
    examples = [example for example in examples if example[2]]
    if not examples:
        return options

    @cache
    def trial(candidate: EndpointOptions) -> _Trial:
        return _try(examples, candidate)

    def is_better(new: _Trial, old: _Trial, gain: float = _LEAST_GAIN) -> bool:
        no_worse = new.score.within() >= given.within() and new.score.missed <= given.missed
        return no_worse and new.loss < old.loss * (1 - gain)

    given = trial(options).score
    names = [name for name in _STEPS if _ONLY_FOR.get(name, options.method) == options.method]
    moves = [(name, multiples) for multiples in _ROUNDS for name in names]
    best = options
    # Conventions come first: a threshold or padding that made up for one would spoil the other words.
    for convention in _CONVENTIONS if options.method == "default" else ():
        for candidate in _with_convention(best, convention):
            progress(0, len(moves))
            if is_better(trial(candidate), trial(best), _CONVENTION_GAIN):
                best = candidate
    for done, (name, multiples) in enumerate(moves):
        for candidate in [best, *_neighbours(best, name, multiples)]:
            progress(done, len(moves))
            if is_better(trial(candidate), trial(best)):
                best = candidate
            # A threshold moves all edges one way: judge it also with the padding that undoes that.
            found = trial(candidate).score
            offsets = np.median(found.errors, axis=0) if len(found.errors) else np.zeros(2)
            if np.abs(offsets).max() > _MOST_OFFSET:
                continue
            if _loss(replace(found, errors=found.errors - offsets)) < trial(best).loss * (1 - _LEAST_GAIN):
                padded = _moved(_moved(candidate, "pad_start", offsets[0]), "pad_end", -offsets[1])
                if is_better(trial(padded), trial(best)):
                    best = padded
    progress(len(moves), len(moves))
    return best


def _try(examples: Sequence[CheckedRecording], options: EndpointOptions) -> _Trial:
    pairs = []
    for contours, single, checked in examples:
        found = detect(contours, options, single=single).words
        touched = sorted({index for word in checked for index in overlapping(found, word)})
        pairs.append(([found[index] for index in touched], checked))
    edges = score_edges(pairs)
    return _Trial(_loss(edges), edges)


def _loss(edges: EdgeScore) -> float:
    """The summed edge errors, on a scale that flattens out, so that a few wild edges do not lead."""
    errors = np.minimum(np.abs(edges.errors), _WORST_ERROR)
    failures = 2 * edges.missed + edges.extra
    return float(np.log1p(errors / _SCALE).sum() + failures * np.log1p(_WORST_ERROR / _SCALE))


def _with_convention(options: EndpointOptions, name: str) -> list[EndpointOptions]:
    values: list[dict[str, Any]] = [{name: choice} for choice in _LIMITS[name].choices]
    if name == "releases" and options.longest_gap < _LONG_CLOSURE:
        values.append({name: "keep", "longest_gap": _LONG_CLOSURE})
    return [replace(options, learnt_edges=True, **value) for value in values]


def _neighbours(options: EndpointOptions, name: str, multiples: Sequence[int]) -> list[EndpointOptions]:
    return [
        _moved(options, name, sign * multiple * _STEPS[name]) for multiple in multiples for sign in (-1, 1)
    ]


def _moved(options: EndpointOptions, name: str, change: float) -> EndpointOptions:
    step, limits = _STEPS[name], _LIMITS[name]
    value = round(getattr(options, name) + round(change / step) * step, 6)
    values: dict[str, Any] = {name: float(min(max(value, limits.low), limits.high))}
    return replace(options, **values)
