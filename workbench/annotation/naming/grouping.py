"""A first grouping of the sounds into words, for a list whose repeats are regular.

In such a list the takes of a word stay together if all names move one word on, so an alignment that improves
a little at a time cannot undo that shift. Here the groups are formed first, and then counted off.
"""

import math
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from workbench.annotation.naming.evidence import EXTRA, SKIP, Evidence, Floats, Integers

_MOST_STRAYS = 4  # extra takes and noises among the takes of one word
_STACKS_TRIED = 4

Groups = list[list[int]]


def first_grouping(words: Integers, evidence: Evidence) -> Floats:
    """(units, words): 1 where the sound seems to be a take of the word."""
    sounds, places = evidence.sounds, len(words)
    same_word = evidence.same_word[:sounds, :sounds]
    period = next(p for p in range(1, places + 1) if not places % p and (words[p:] == words[:-p]).all())
    passes = places // period
    runs = [(int(word), passes * len(list(run))) for word, run in groupby(words[:period])]
    usual = round(sounds / passes)
    doubt = math.ceil(2 + math.sqrt(usual / 2)) if passes > 1 else 0
    lengths = range(max(1, usual - doubt), min(usual + doubt, sounds) + 1)
    stacks = sorted((_stack_passes(same_word, first, passes) for first in lengths), reverse=True)
    _, groups = max(_count_off(columns, runs, passes, evidence) for _, columns in stacks[:_STACKS_TRIED])
    shares = np.zeros_like(evidence.is_word)
    for (word, _), group in zip(runs, groups, strict=True):
        shares[group, word] = 1.0
    return shares


def _stack_passes(same_word: Floats, first: int, passes: int) -> tuple[float, Groups]:
    """Align each pass through the list with those before it, given the number of sounds in the first.

    The columns that result are in the list's order; a cough or an extra take has one to itself.
    """
    columns, position, total = [[sound] for sound in range(first)], first, 0.0
    for stacked in range(1, passes):
        last = stacked == passes - 1
        sounds = range(position, len(same_word) if last else min(len(same_word), position + 2 * first))
        alike = np.array([same_word[column, sounds.start : sounds.stop].mean(axis=0) for column in columns])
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
    return total, columns


def _count_off(
    columns: Groups, runs: list[tuple[int, int]], passes: int, evidence: Evidence
) -> tuple[float, Groups]:
    """Divide the columns, in order, among `runs`: each a word and the number of takes that it should have."""
    counts = {count for _, count in runs}
    widths = np.arange(min(max(counts) // passes + _MOST_STRAYS, len(columns)) + 1)
    ends = np.arange(len(columns) + 1)
    starts = (ends - widths[:, None]).clip(0)
    values = {count: np.full(starts.shape, -np.inf) for count in counts}
    takes: dict[tuple[int, int, int], list[int]] = {}
    for width, end in np.argwhere(ends >= widths[:, None]).tolist():
        ways = list(_with_fewer_takes([s for column in columns[end - width : end] for s in column], evidence))
        for count in counts:
            values[count][width, end], takes[count, width, end] = max(
                (value + max(len(kept) - count, 0) * EXTRA + max(count - len(kept), 0) * SKIP, kept)
                for value, kept in ways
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


def _with_fewer_takes(sounds: list[int], evidence: Evidence) -> Iterator[tuple[float, list[int]]]:
    """The log likelihood that the sounds are one word's takes, as ever more are taken for noises instead."""
    alike, noise = evidence.same_word[np.ix_(sounds, sounds)], evidence.noise[sounds]
    kept, fits, dropped = np.ones(len(sounds), bool), alike.sum(axis=1), 0.0
    for count in range(len(sounds), 0, -1):
        yield dropped + float(fits[kept].sum()) / count, np.compress(kept, sounds).tolist()
        worst = np.where(kept, 2 * fits / count - noise, np.inf).argmin()
        kept[worst], fits, dropped = False, fits - alike[worst], dropped + noise[worst]
    yield dropped, []
