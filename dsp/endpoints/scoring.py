"""How far found words lie from checked ones."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints.contours import Span


@dataclass(frozen=True, eq=False)
class EdgeScore:
    """`errors` is (matched words, 2): found minus checked start and end, in seconds.

    `missed` counts the checked words without a match, and `extra` the found ones.
    """

    errors: NDArray[np.float64]
    missed: int
    extra: int

    @property
    def words(self) -> int:
        """How many words were checked."""
        return len(self.errors) + self.missed

    def within(self, tolerance: float = 0.05) -> float:
        """The share, 0 to 1, of checked edges found within `tolerance` seconds. A missed word fails twice."""
        hits = int(np.count_nonzero(np.abs(self.errors) <= tolerance + 1e-9))
        return hits / (2 * self.words) if self.words else 0.0

    @property
    def median_error(self) -> float | None:
        """The median absolute error of the matched edges in seconds, if there are any."""
        return float(np.median(np.abs(self.errors))) if len(self.errors) else None


def score_edges(recordings: Iterable[tuple[Sequence[Span], Sequence[Span]]]) -> EdgeScore:
    """Pool the errors of (found words, checked words) pairs, one pair a recording.

    Words are matched one to one, the longest overlaps first. Found words must be in order and apart.

    >>> score = score_edges([([(0.10, 0.52), (2.0, 2.2)], [(0.12, 0.60), (1.0, 1.4)])])
    >>> score.within(0.05), score.missed, score.extra
    (0.25, 1, 1)
    """
    errors: list[Span] = []
    missed = extra = 0
    for found, checked in recordings:
        pairs = _matches(found, checked)
        errors += [(found[i][0] - checked[j][0], found[i][1] - checked[j][1]) for i, j in pairs]
        missed += len(checked) - len(pairs)
        extra += len(found) - len(pairs)
    return EdgeScore(np.array(errors, float).reshape(-1, 2), missed, extra)


def overlapping(found: Sequence[Span], span: Span) -> range:
    """The indices of the words, in order and apart, that overlap `span`."""
    first = bisect_right(found, span[0], key=itemgetter(1))
    return range(first, bisect_left(found, span[1], key=itemgetter(0)))


def _matches(found: Sequence[Span], checked: Sequence[Span]) -> list[tuple[int, int]]:
    overlaps = [
        (min(found[i][1], end) - max(found[i][0], start), i, j)
        for j, (start, end) in enumerate(checked)
        for i in overlapping(found, (start, end))
    ]
    match_of: dict[int, int] = {}
    taken = set()
    for _, i, j in sorted(overlaps, reverse=True):
        if j not in match_of and i not in taken:
            match_of[j] = i
            taken.add(i)
    return [(match_of[j], j) for j in sorted(match_of)]
