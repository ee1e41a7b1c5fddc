"""Aligning the sounds found in a recording with the list that was read.

What each word sounds like is not known beforehand. It is learnt, round by round, from the sounds that the
alignment gives it.
"""

from typing import NamedTuple

import numpy as np

from workbench.annotation.naming.evidence import Evidence, Floats, Integers
from workbench.annotation.naming.grouping import first_grouping
from workbench.annotation.naming.trellis import Step, Trellis
from workbench.progress import Progress, silent

_ROUNDS_FROM_NOTHING = 12
_ROUNDS_FROM_GROUPS = 4
_UNKNOWN_TAKES = 0.5  # the weight, in takes, of "this word could sound like anything"


class Alignment(NamedTuple):
    likelihood: float
    steps: list[Step]


def align_list(words: Integers, evidence: Evidence, progress: Progress = silent) -> Alignment:
    """The likeliest reading of a list, which is given as the number of the word at each place."""
    trellis = Trellis(words, evidence, evidence.is_word)
    # The groups suit regular repeats; the other start suits a shuffled list, or one with named examples.
    starts = (
        (first_grouping(words, evidence), [1.0] * _ROUNDS_FROM_GROUPS),
        (trellis.shares(), np.linspace(-1, 2, _ROUNDS_FROM_NOTHING)),
    )
    found = []
    for shares, rounds in starts:
        for strictness in np.clip(rounds, 0, 1):
            progress(len(found), len(starts))
            scores = evidence.is_word + _like_takes(evidence.same_word, shares, strictness)
            trellis = Trellis(words, evidence, scores)
            shares = (shares + 3 * trellis.shares()) / 4
        found.append(Alignment(*trellis.best_path()))
    return max(found, key=lambda alignment: alignment.likelihood)


def _like_takes(same_word: Floats, shares: Floats, strictness: float) -> Floats:
    """(units, words): how like a word's takes each unit is. Strictly, like all of them; else, like any."""
    comparable = (same_word != 0).astype(float)
    takes = comparable @ shares + _UNKNOWN_TAKES
    like_any = np.log((np.exp(same_word) * comparable @ shares + _UNKNOWN_TAKES) / takes)
    scores: Floats = (1 - strictness) * like_any + strictness * (same_word @ shares) / takes
    return scores
