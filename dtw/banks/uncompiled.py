"""One test against many templates, in NumPy."""

import numpy as np

from dtw.checks import Floats, Integers, starts_of
from dtw.grid.patterned import PatternSearch
from dtw.rules import Rules
from dtw.uncompiled.recursion import accumulate

_AT_ONCE = 32  # templates; more would leave the processor's cache


def bank_distances(cost: Floats, widths: Integers, rules: Rules) -> Floats:
    """(templates,) from the costs of (test frames, the frames of all templates end to end)."""
    distances, firsts, order = np.empty(len(widths)), starts_of(widths), np.argsort(widths)
    for some in np.split(order, range(_AT_ONCE, len(order), _AT_ONCE)):
        columns = firsts[some] + np.minimum(np.arange(widths[some[-1]])[:, None], widths[some] - 1)
        total, _ = accumulate(cost[:, columns], widths[some], rules)
        for width in np.unique(widths[some]).tolist():
            search, alike = PatternSearch(rules, (len(cost), width)), widths[some] == width
            stops = search.stops()
            distances[some[alike]] = (total[stops][:, alike] / search.divisors(*stops)[:, None]).min(axis=0)
    return distances
