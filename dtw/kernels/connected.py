"""The one recursion behind every connected-word decoder."""

import numpy as np

from dtw.checks import Floats, Integers
from dtw.kernels import kernel


@kernel
def sweep(
    costs: Floats,
    silence: Floats,
    clock: int,
    moves: Integers,
    cells: Integers,
    weights: Floats,
    tolls: Floats,
    units: Integers,
    arc_sources: Integers,
    arc_costs: Floats,
    local: Floats,
    scores: Floats,
    origins: Integers,
    entering: Floats,
    leaving: Floats,
    last_unit: Integers,
    last_origin: Integers,
) -> int:
    """Advance every word model over a block of test frames; `Search` documents the arrays.

    The units lie end to end with `gap` unreachable rows before each, so that the loops over rows have
    no edge cases and vectorise. They cover only the run of units that paths have reached. Returns the
    number of cells evaluated.
    """
    depth, rows = scores.shape
    states = entering.shape[1]
    gap = units[0, 0]
    offer = np.empty(rows)
    low, high, steps = len(units), 0, 0
    for u in range(len(units)):
        for slot in range(depth):
            for r in range(units[u, 0], units[u, 0] + units[u, 1]):
                if scores[slot, r] < np.inf:
                    low, high = min(low, u), u + 1
                    break

    for t in range(len(costs)):
        for s in range(states):
            leaving[t + 1, s] = leaving[t, s] + silence[t]
            last_unit[t + 1, s] = -1
        for u in range(len(units)):
            if u < low or u >= high:
                for a in range(units[u, 4], units[u, 5]):
                    if entering[t, arc_sources[a]] < np.inf:
                        low, high = min(low, u), max(high, u + 1)
        if low >= high:
            continue

        now, base = (clock + t) % depth, units[low, 0]
        size = units[high - 1, 0] + units[high - 1, 1] - base
        steps += size - gap * (high - low - 1)
        for u in range(low, high):
            into, given = local[now, units[u, 0] :], costs[t, units[u, 2] :]
            for r in range(units[u, 1]):
                into[r] = given[r]
        score, origin = scores[now, base:], origins[now, base:]
        for r in range(size):
            score[r] = np.inf
        for m in range(len(moves)):
            then, shift = (now - moves[m, 0]) % depth, base - moves[m, 1]
            before, inherited, toll = scores[then, shift:], origins[then, shift:], tolls[m, base:]
            target, weight = local[now, base:], weights[moves[m, 3] - 1]
            for r in range(size):
                offer[r] = before[r] + toll[r] + weight * target[r]
            for c in range(moves[m, 2], moves[m, 3] - 1):
                passed, weight = local[(now - cells[c, 0]) % depth, base - cells[c, 1] :], weights[c]
                for r in range(size):
                    offer[r] += weight * passed[r]
            for r in range(size):
                new, old, new_origin, old_origin = offer[r], score[r], inherited[r], origin[r]
                origin[r] = new_origin if new < old else old_origin
                score[r] = new if new < old else old

        for u in range(low, high):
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
    return steps
