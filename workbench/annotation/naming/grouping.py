"""A first grouping of the sounds into words, for a list whose repeats are regular.

In such a list the takes of a word stay together if all names move one word on, so an alignment that improves
a little at a time cannot undo that shift. Here the groups are formed first, and then counted off.
"""

import math
from itertools import groupby

import numpy as np

from workbench.annotation.naming.evidence import EXTRA, SKIP, Floats, Integers

_MOST_STRAYS = 4  # extra takes and noises among the takes of one word

Groups = list[list[int]]


def first_grouping(words: Integers, same_word: Floats, noise: Floats) -> list[tuple[int, list[int]]]:
    """Each word of the list with the sounds that seem to be its takes."""
    period = next(p for p in range(1, len(words) + 1) if (np.resize(words[:p], len(words)) == words).all())
    passes = len(words) // period if len(words) % period == 0 else 1
    runs = [(int(word), len(list(run))) for word, run in groupby(words[: len(words) // passes])]
    usual = len(noise) / passes
    doubt = math.ceil(2 + math.sqrt(usual / 2)) if passes > 1 else 0
    lengths = range(max(1, round(usual) - doubt), min(round(usual) + doubt, len(noise)) + 1)
    _, columns = max(
        (_stack_passes(same_word, first, passes) for first in lengths), key=lambda found: found[0]
    )
    groups = _count_off(columns, [count for _, count in runs], passes, same_word, noise)
    return [(word, group) for (word, _), group in zip(runs, groups, strict=True)]


def _stack_passes(same_word: Floats, first: int, passes: int) -> tuple[float, Groups]:
    """Align each pass through the list with those before it, given the number of sounds in the first.

    The columns that result are in the list's order; a cough or an extra take has one to itself.
    """
    columns, position, total = [[sound] for sound in range(first)], first, 0.0
    for left in reversed(range(passes - 1)):
        stop = min(len(same_word), position + 2 * first) if left else len(same_word)
        alike = np.array([same_word[column, position:stop].mean(axis=0) for column in columns])
        # To pass over a column costs little if only one of several passes had it.
        absent = SKIP * np.array([len(column) for column in columns]) / (passes - 1 - left)
        ramp = EXTRA * np.arange(stop - position + 1)
        best = [ramp]
        for row, cost in zip(alike, absent, strict=True):
            entered = np.maximum(best[-1] + cost, np.r_[-np.inf, best[-1][:-1] + row])
            best.append(np.maximum.accumulate(entered - ramp) + ramp)
        k, used = len(columns), int(best[-1].argmax()) if left else stop - position
        total, sound, stacked = total + best[-1][used], used, []
        while k or sound:
            if k and sound and math.isclose(best[k][sound], best[k - 1][sound - 1] + alike[k - 1, sound - 1]):
                k, sound = k - 1, sound - 1
                stacked.append([*columns[k], position + sound])
            elif k and (not sound or math.isclose(best[k][sound], best[k - 1][sound] + absent[k - 1])):
                k -= 1
                stacked.append(columns[k])
            else:
                sound -= 1
                stacked.append([position + sound])
        columns, position = stacked[::-1], position + used
    return total, columns


def _count_off(columns: Groups, counts: list[int], passes: int, same_word: Floats, noise: Floats) -> Groups:
    """Divide the columns, in order, among words that are each said `counts` times in a pass."""
    widths = range(min(max(counts) + _MOST_STRAYS, len(columns)) + 1)
    ends = range(len(columns) + 1)
    groups = {
        (width, end): _takes_among(
            [s for column in columns[end - width : end] for s in column], same_word, noise
        )
        for width in widths
        for end in ends[width:]
    }
    values, sizes = np.full((2, len(widths), len(ends)), -np.inf)
    sizes[:] = 0
    for key, (value, takes) in groups.items():
        values[key], sizes[key] = value, len(takes)
    starts = (np.array(ends) - np.array(widths)[:, None]).clip(0)
    best = np.cumsum([0.0, *(noise[column].sum() for column in columns)])
    chosen = []
    for count in counts:
        surplus = sizes - count * passes
        totals = best[starts] + values + np.where(surplus > 0, EXTRA * surplus, -SKIP * surplus)
        chosen.append(totals.argmax(axis=0))
        best = totals.max(axis=0)
    end, found = len(columns), []
    for widths_by_end in reversed(chosen):
        found.append(groups[int(widths_by_end[end]), end][1])
        end -= int(widths_by_end[end])
    return found[::-1]


def _takes_among(sounds: list[int], same_word: Floats, noise: Floats) -> tuple[float, list[int]]:
    """The sounds less those that are likelier noises, and the log likelihood of that."""
    value = 0.0
    while sounds:
        fits = same_word[np.ix_(sounds, sounds)].sum(axis=1) / len(sounds)
        worst = int((fits - noise[sounds]).argmin())
        # An odd sound lowers the fit of the others by as much as its own.
        if 2 * fits[worst] + EXTRA / 2 > noise[sounds[worst]]:
            return value + float(fits.sum()), sounds
        value += noise[sounds.pop(worst)]
    return value, sounds
