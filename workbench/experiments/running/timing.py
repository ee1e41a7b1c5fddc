"""What one warp costs: time, local distances and storage."""

import sys
import time
from collections.abc import Sequence
from itertools import cycle, islice, starmap
from typing import TypeVar

import numpy as np

from workbench.experiments.results import Cell
from workbench.experiments.running.plan import Fold, Plan
from workbench.experiments.running.tasks import Bench, Variant
from workbench.progress import Progress
from workbench.stages.alignment import Matcher
from workbench.stages.token import Token

T = TypeVar("T")

BANK = 320
"""Templates ranked at a time. With a handful, the cost of the call would hide that of the warps."""
_FOLDS, _TESTS, _REPEATS = 6, 4, 5
_KEYS = "microseconds_per_warp", "distances_per_warp", "bytes_per_template"
# Other programs hardly disturb the processor's time, but Windows counts it in steps of 16 ms.
_clock = time.perf_counter if sys.platform == "win32" else time.process_time


def matching_costs(plans: Sequence[Plan], bench: Bench, progress: Progress) -> list[dict[str, Cell]]:
    """For each plan, a sample of the tests against their references, repeated to fill a bank.

    Each test counts with its fastest run, which other threads disturb least.
    The plans take turns, so that a busy spell slows them alike.
    """
    measured: list[list[tuple[float, int, int]]] = [[] for _ in plans]
    turns = list(zip(*(_spread(plan.folds, _FOLDS) for plan in plans), strict=True))
    for done, folds in enumerate(turns):

        def held(*_: int, done: int = done) -> None:
            progress(done, len(turns))

        trials = [_trials(plan, fold, bench, held) for plan, fold in zip(plans, folds, strict=True)]
        for same_test in zip(*trials, strict=True):
            held()
            seconds = np.min([list(starmap(_seconds, same_test)) for _ in range(_REPEATS)], axis=0)
            for own, (matcher, test), fastest in zip(measured, same_test, seconds, strict=True):
                own.append((1e6 * fastest, matcher.local_distances(test), matcher.nbytes))
    return [dict(zip(_KEYS, (np.mean(own, axis=0) / BANK).tolist(), strict=True)) for own in measured]


def _trials(plan: Plan, fold: Fold, bench: Bench, progress: Progress) -> list[tuple[Matcher, Token]]:
    variant = Variant(plan.recipe.limited_to(fold.rate), plan.condition.compression)
    recipe = bench.recogniser(fold.split.references, variant, progress).recipe
    templates = [bench.analyser.token(take, recipe) for take in _spread(fold.split.references, BANK)]
    matcher = Matcher(list(islice(cycle(templates), BANK)), recipe)
    return [(matcher, bench.analyser.token(test, recipe)) for test in _spread(fold.split.tests, _TESTS)]


def _seconds(matcher: Matcher, test: Token) -> float:
    matcher.distances(test)  # brings the bank into the processor's cache, as a recogniser's would be
    started = _clock()
    matcher.distances(test)
    return _clock() - started


def _spread(items: Sequence[T], most: int) -> list[T]:
    count = min(most, len(items))
    return [items[(2 * n + 1) * len(items) // (2 * count)] for n in range(count)]
