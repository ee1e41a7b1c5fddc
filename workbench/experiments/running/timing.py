"""The time that one warp takes."""

import time
from collections.abc import Sequence
from itertools import cycle, islice
from typing import TypeVar

from workbench.experiments.running.plan import Plan
from workbench.experiments.running.tasks import Bench, Variant
from workbench.progress import Progress
from workbench.stages.alignment import Matcher

T = TypeVar("T")

BANK = 320
"""Templates ranked at a time. With a handful, the cost of the call would hide that of the warps."""
_FOLDS, _TESTS, _REPEATS = 6, 4, 5


def microseconds_per_warp(plan: Plan, bench: Bench, progress: Progress) -> float:
    """Local distances and recursion, for a sample of the tests against their references, repeated.

    Each test counts with its fastest run, which other programs and the loading of kernels disturb least.
    """
    fastest = []
    for fold in _spread(plan.folds, _FOLDS):
        variant = Variant(plan.recipe.limited_to(fold.rate), plan.condition.compression)
        recipe = bench.recogniser(fold.split.references, variant, progress).recipe
        templates = [bench.analyser.token(take, recipe) for take in _spread(fold.split.references, BANK)]
        matcher = Matcher(list(islice(cycle(templates), BANK)), recipe)
        for test in _spread(fold.split.tests, _TESTS):
            token, seconds = bench.analyser.token(test, recipe), []
            for _ in range(_REPEATS):
                progress(0, 1)
                wall, cpu = time.perf_counter(), time.process_time()
                matcher.distances(token)
                # A bank of long words uses several threads, and then the processors' time is the longer.
                seconds.append(max(time.perf_counter() - wall, time.process_time() - cpu))
            fastest.append(min(seconds))
    return 1e6 * sum(fastest) / len(fastest) / BANK


def _spread(items: Sequence[T], most: int) -> list[T]:
    count = min(most, len(items))
    return [items[(2 * n + 1) * len(items) // (2 * count)] for n in range(count)]
