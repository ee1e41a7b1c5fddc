"""The one recursion behind every decoder. Imported on first use, since numba is slow to load."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@njit(cache=True, nogil=True)
def sweep(
    costs: Floats,
    silence: Floats,
    clock: int,
    moves: Ints,
    cells: Ints,
    weights: Floats,
    tolls: Floats,
    units: Ints,
    arc_sources: Ints,
    arc_costs: Floats,
    local: Floats,
    scores: Floats,
    origins: Ints,
    entering: Floats,
    leaving: Floats,
    last_unit: Ints,
    last_origin: Ints,
) -> None:
    """Advance every word model over a block of test frames; `Search` documents the arrays.

    The units lie end to end with `gap` unreachable rows before each, so that the loops over rows have
    no edge cases and vectorise.
    """
    depth, rows = scores.shape
    states = entering.shape[1]
    gap = units[0, 0]
    size = rows - gap
    offer = np.empty(size)
    for t in range(len(costs)):
        now = (clock + t) % depth
        for u in range(len(units)):
            into, given = local[now, units[u, 0] :], costs[t, units[u, 2] :]
            for r in range(units[u, 1]):
                into[r] = given[r]
        score, origin = scores[now, gap:], origins[now, gap:]
        for r in range(size):
            score[r] = np.inf
        for m in range(len(moves)):
            then, shift = (now - moves[m, 0]) % depth, gap - moves[m, 1]
            before, inherited, toll = scores[then, shift:], origins[then, shift:], tolls[m, gap:]
            for r in range(size):
                offer[r] = before[r] + toll[r]
            for c in range(moves[m, 2], moves[m, 3]):
                passed, weight = local[(now - cells[c, 0]) % depth, gap - cells[c, 1] :], weights[c]
                for r in range(size):
                    offer[r] += weight * passed[r]
            for r in range(size):
                new, old, new_origin, old_origin = offer[r], score[r], inherited[r], origin[r]
                origin[r] = new_origin if new < old else old_origin
                score[r] = new if new < old else old

        for s in range(states):
            leaving[t + 1, s] = leaving[t, s] + silence[t]
            last_unit[t + 1, s] = -1
        for u in range(len(units)):
            first, target = units[u, 0], units[u, 3]
            for a in range(units[u, 4], units[u, 5]):
                entry = entering[t, arc_sources[a]] + arc_costs[a] + local[now, first]
                if entry < scores[now, first]:
                    scores[now, first] = entry
                    origins[now, first] = (clock + t) * states + arc_sources[a]
            last = first + units[u, 1] - 1
            if scores[now, last] < leaving[t + 1, target]:
                leaving[t + 1, target] = scores[now, last]
                last_unit[t + 1, target] = u
                last_origin[t + 1, target] = origins[now, last]
