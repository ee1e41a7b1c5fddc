"""Silverman and Morgan's small searches, solved."""

import math
from dataclasses import dataclass

from workbench.errors import WordWarpError
from workbench.recognition.connected.worked_examples import WORKED_EXAMPLES, ViterbiExample


@dataclass(frozen=True)
class SolvedTrellis:
    recurrence: str
    states: list[str]
    times: list[str]
    scores: list[list[float | None]]
    """`[time][state]`: the best score of a path to there; None if there is no path."""
    path: list[str]
    """The best state at each time."""
    score: float | None


def trellis(name: str = "sentence", *, outputs: str | None = None) -> SolvedTrellis:
    """Solve "sentence", the paper's example of bigram DP, or "viterbi", an HMM with outputs on transitions.

    `outputs` is what that HMM is to explain, such as "F V F N": fricatives, vowels and nasals.
    """
    if name not in WORKED_EXAMPLES:
        raise WordWarpError(f"there is no worked example {name!r}; choose from {', '.join(WORKED_EXAMPLES)}")
    if outputs is not None and name != "viterbi":
        raise WordWarpError("--outputs belongs to the viterbi example")
    example = WORKED_EXAMPLES[name] if outputs is None else ViterbiExample(outputs)
    solved = example.solve()
    scores = [[score if math.isfinite(score) else None for score in row] for row in solved.scores.tolist()]
    path = [solved.states[state] for state in solved.path]
    return SolvedTrellis(example.recurrence, [*solved.states], [*solved.times], scores, path, solved.score)
