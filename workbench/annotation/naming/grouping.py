"""A first grouping of the sounds into words, for a list whose repeats are regular.

In such a list the takes of a word stay together if all names move one word on, so an alignment that improves
a little at a time cannot undo that shift. Here the groups are formed first, and then counted off.
"""

import functools
import math
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from workbench.annotation.naming.evidence import EXTRA, SKIP, Evidence, Floats, Integers

_MOST_STRAYS = 4  # extra takes and noises among the takes of one word
_STACKS_TRIED = 3
_MOST_ROTATED = 4  # columns
_ODD_TAKE = math.log(0.03)  # one that is cut or said so badly that it is not like the others

Groups = list[list[int]]
Way = tuple[float, list[int], list[float]]
"""Of dividing some sounds: how alike the takes are, the takes, and the noise evidence of the others."""


class _Stack(NamedTuple):
    likelihood: float
    columns: Groups
    """In the list's order; a cough or an extra take has one to itself."""
    first_pass: range
    last_pass: range


def first_grouping(words: Integers, evidence: Evidence) -> Floats:
    """(units, words): 1 where the unit seems to be a take of the word."""
    shares = np.zeros_like(evidence.is_word)
    units, evidence = _with_halves_joined(evidence)
    sounds, places, same_word = len(units), len(words), evidence.same_word
    period = next(p for p in range(1, places + 1) if not places % p and (words[p:] == words[:-p]).all())
    passes = places // period
    runs = [(int(word), passes * len(list(run))) for word, run in groupby(words[:period])]
    usual = round(sounds / passes)
    doubt = math.ceil(2 + math.sqrt(usual / 2)) if passes > 1 else 0
    lengths = range(max(1, usual - doubt), min(usual + doubt, sounds) + 1)
    stacks = sorted((_stack_passes(same_word, first, passes) for first in lengths), reverse=True)
    ways = functools.cache(lambda group: list(_with_fewer_takes(list(group), evidence)))
    candidates = (columns for stack in stacks[:_STACKS_TRIED] for columns in _rotations(stack))
    _, groups = max(_count_off(columns, runs, passes, evidence, ways) for columns in candidates)
    for (word, _), group in zip(runs, groups, strict=True):
        shares[units[group], word] = 1.0
    return shares


def _with_halves_joined(evidence: Evidence) -> tuple[Integers, Evidence]:
    """The units that the pauses alone make likeliest, and the evidence as if those were the sounds."""
    likely = {int(evidence.pairs[k]): evidence.sounds + int(k) for k in np.flatnonzero(evidence.joining > 0)}
    chosen, noise, sound = [], [], 0
    while sound < evidence.sounds:
        parts = 2 if sound in likely else 1
        chosen.append(likely.get(sound, sound))
        noise.append(evidence.noise[sound : sound + parts].min())
        sound += parts
    units = np.array(chosen)
    same_word = evidence.same_word[np.ix_(units, units)]
    return units, Evidence(units[:0], np.zeros(0), np.array(noise), same_word, evidence.is_word[units])


def _stack_passes(same_word: Floats, first: int, passes: int) -> _Stack:
    """Align each pass through the list with those before it, given the number of sounds in the first."""
    columns, position, total = [[sound] for sound in range(first)], first, 0.0
    sounds = range(first)
    for stacked in range(1, passes):
        last = stacked == passes - 1
        sounds = range(position, len(same_word) if last else min(len(same_word), position + 2 * first))
        alike = np.array([same_word[column, sounds.start : sounds.stop].mean(axis=0) for column in columns])
        # Columns can be joined later but not divided, so a doubtful sound is better off in one of its own.
        alike = np.minimum(alike, 2 * alike)
        # To pass over a column costs little if only one of several passes had it.
        absent = SKIP * np.array([len(column) for column in columns]) / stacked
        ramp = EXTRA * np.arange(len(sounds) + 1)
        best = [ramp]
        for row, cost in zip(alike, absent, strict=True):
            entered = best[-1] + cost
            entered[1:] = np.maximum(entered[1:], best[-1][:-1] + row)
            best.append(np.maximum.accumulate(entered - ramp) + ramp)
        k, used = len(columns), len(sounds) if last else int(best[-1].argmax())
        total, position, merged = total + best[-1][used], position + used, []
        while k or used:
            if k and used and math.isclose(best[k][used], best[k - 1][used - 1] + alike[k - 1, used - 1]):
                k, used = k - 1, used - 1
                merged.append([*columns[k], sounds[used]])
            elif k and (not used or math.isclose(best[k][used], best[k - 1][used] + absent[k - 1])):
                k -= 1
                merged.append(columns[k])
            else:
                used -= 1
                merged.append([sounds[used]])
        columns = merged[::-1]
    return _Stack(total, columns, range(first), sounds)


def _rotations(stack: _Stack) -> Iterator[Groups]:
    """A sound between two passes may end the one or begin the other."""
    columns = stack.columns
    yield columns
    for k in range(1, min(_MOST_ROTATED + 1, len(columns))):
        if all(column[0] not in stack.first_pass for column in columns[:k]):
            yield columns[k:] + columns[:k]
        if all(column[-1] not in stack.last_pass for column in columns[-k:]):
            yield columns[-k:] + columns[:-k]


def _count_off(
    columns: Groups,
    runs: list[tuple[int, int]],
    passes: int,
    evidence: Evidence,
    ways_of: Callable[[tuple[int, ...]], list[Way]],
) -> tuple[float, Groups]:
    """Divide the columns, in order, among `runs`: each a word and the number of takes that it should have."""
    counts = {count for _, count in runs}
    widths = np.arange(min(max(counts) // passes + _MOST_STRAYS + passes // 2, len(columns)) + 1)
    ends = np.arange(len(columns) + 1)
    starts = (ends - widths[:, None]).clip(0)
    values = {count: np.full(starts.shape, -np.inf) for count in counts}
    takes: dict[tuple[int, int, int], list[int]] = {}
    for width, end in np.argwhere(ends >= widths[:, None]).tolist():
        ways = ways_of(tuple(sound for column in columns[end - width : end] for sound in column))
        for count in counts:
            values[count][width, end], takes[count, width, end] = max(
                (fit + _cost_of_count(len(alike), count, others), alike) for fit, alike, others in ways
            )
    so_far = np.cumsum([0 * evidence.is_word[0], *(evidence.is_word[c].sum(axis=0) for c in columns)], axis=0)
    # What comes before the first word is noise.
    best = np.cumsum([0.0, *(evidence.noise[column].sum() for column in columns)]) + so_far.mean(axis=1)
    chosen = []
    for word, count in runs:
        totals = best[starts] + values[count] + so_far[:, word] - so_far[starts, word]
        chosen.append(totals.argmax(axis=0))
        best = totals.max(axis=0)
    end, groups = len(columns), []
    for (_, count), width_by_end in zip(runs[::-1], chosen[::-1], strict=True):
        groups.append(takes[count, int(width_by_end[end]), end])
        end -= int(width_by_end[end])
    return float(best[-1]), groups[::-1]


def _with_fewer_takes(sounds: list[int], evidence: Evidence) -> Iterator[Way]:
    """All the sounds, and then ever fewer: each time, the one that is least like the rest is left out."""
    alike, noise = evidence.same_word[np.ix_(sounds, sounds)], evidence.noise[sounds]
    kept, fits = np.ones(len(sounds), bool), alike.sum(axis=1)
    for count in range(len(sounds), 0, -1):
        yield float(fits[kept].sum()) / count, np.compress(kept, sounds).tolist(), noise[~kept].tolist()
        worst = np.where(kept, 2 * fits / count - noise, np.inf).argmin()
        kept[worst], fits = False, fits - alike[worst]
    yield 0.0, [], noise.tolist()


def _cost_of_count(takes: int, wanted: int, others: list[float]) -> float:
    """Where a take is missing, one of the other sounds may be that take."""
    missing, noises = max(wanted - takes, 0), sorted(others)
    odd = sum(max(_ODD_TAKE - SKIP, noise) for noise in noises[:missing])
    return max(takes - wanted, 0) * EXTRA + missing * SKIP + odd + sum(noises[missing:])
