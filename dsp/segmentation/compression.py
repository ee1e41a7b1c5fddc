"""From a threshold to the compression of a set of words, and back."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from dsp.arrays import Floats
from dsp.segmentation.rules import Rule

# Thresholds are sought in whole ticks, so that the one returned survives being printed and typed.
_TICKS = 10_000


def compression_curve(words: Sequence[Rule], thresholds: ArrayLike) -> Floats:
    """Percent of all frames that are saved at each threshold: Brown's eq. 2.15, pooled over the words."""
    levels = np.atleast_1d(np.asarray(thresholds, dtype=np.float64))
    frames = sum(word.frames for word in words)
    segments = sum((word.counts(levels) for word in words), np.zeros(len(levels)))
    return 100 * (frames - segments) / max(frames, 1)


def threshold_for(words: Sequence[Rule], percent: float, *, highest: float = 1000.0) -> float:
    """A threshold up to `highest` whose compression is nearest `percent`, with as few decimals as it needs.

    Unlike Brown's reading of a histogram, this counts the segment that every word begins with. Where
    compression can fall as the threshold rises, it finds one of the places where it passes `percent`.

    >>> from dsp.segmentation import ContourRule
    >>> threshold_for([ContourRule([0.0, 1.23, 4.56, 1.41])], 50)
    2.0
    """
    if not 0 <= percent <= 100:
        raise ValueError(f"compression lies between 0 and 100 percent; {percent:g} does not")
    known: dict[int, float] = {}

    def compression(ticks: int) -> float:
        if ticks not in known:
            known[ticks] = float(compression_curve(words, ticks / _TICKS)[0])
        return known[ticks]

    frames = sum(word.frames for word in words)
    wanted = min(percent, 100 * (frames - len(words)) / max(frames, 1))
    if compression(0) >= wanted:
        return 0.0
    top = math.floor(highest * _TICKS)
    below, above = 0, min(_TICKS, top)
    while compression(above) < wanted and above < top:
        below, above = above, min(2 * above, top)
    while above - below > 1:
        middle = (below + above) // 2
        below, above = (middle, above) if compression(middle) < wanted else (below, middle)

    # Compression is a staircase. Move away from the riser to the roundest number on the same stair.
    upwards = compression(above) - wanted <= wanted - compression(below)
    best = above if upwards else below
    for unit in (_TICKS, _TICKS // 10, _TICKS // 100, _TICKS // 1000):
        rounded = best + -best % unit if upwards else best - best % unit
        if rounded <= top and compression(rounded) == compression(best):
            return rounded / _TICKS
    return best / _TICKS
