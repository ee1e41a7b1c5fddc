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

# The strictness of each round.
_FROM_GROUPS = np.ones(4)
_FROM_NOTHING = np.linspace(-1, 2, 12).clip(0, 1)
_CLEARLY_BETTER = 20.0  # in log likelihood: more than one odd take can account for
_UNKNOWN_TAKES = 0.5  # the weight, in takes, of "this word could sound like anything"


class Alignment(NamedTuple):
    likelihood: float
    steps: list[Step]


def align_list(words: Integers, evidence: Evidence, progress: Progress = silent) -> Alignment:
    """The likeliest reading of a list, which is given as the number of the word at each place."""
    grouped = _refined(words, evidence, first_grouping(words, evidence), _FROM_GROUPS, progress)
    # Groups suit regular repeats. A shuffled or unfinished list does better from the order alone.
    vague = Trellis(words, evidence, evidence.is_word).shares()
    ungrouped = _refined(words, evidence, vague, _FROM_NOTHING, progress)
    margin = _CLEARLY_BETTER if len(set(words)) < len(words) else 0.0
    return ungrouped if ungrouped.likelihood > grouped.likelihood + margin else grouped


def _refined(
    words: Integers, evidence: Evidence, shares: Floats, rounds: Floats, progress: Progress
) -> Alignment:
    for done, strictness in enumerate(rounds):
        progress(done, len(rounds))
        scores = evidence.is_word + _like_takes(evidence.same_word, shares, strictness)
        trellis = Trellis(words, evidence, scores)
        shares = (shares + 3 * trellis.shares()) / 4  # damped, or two words may swap their takes for ever
    return Alignment(*trellis.best_path())


def _like_takes(same_word: Floats, shares: Floats, strictness: float) -> Floats:
    """(units, words): how like a word's takes each unit is. Strictly, like all of them; else, like any."""
    comparable = (same_word != 0).astype(float)
    takes = comparable @ shares + _UNKNOWN_TAKES
    like_any = np.log((np.exp(same_word) * comparable @ shares + _UNKNOWN_TAKES) / takes)
    scores: Floats = (1 - strictness) * like_any + strictness * (same_word @ shares) / takes
    return scores
