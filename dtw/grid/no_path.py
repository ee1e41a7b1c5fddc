"""Finding out why a grid has no path, by lifting one constraint after another."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from dtw.grid.search import Search
from dtw.patterns import Pattern
from dtw.regions import Band, Intersection, Parallelogram, Region


@dataclass(frozen=True)
class NoPath:
    cause: Literal["pattern", "region", "cost"]
    reason: str
    """One line for the user."""

    def __str__(self) -> str:
        return self.reason


def diagnose(search: Search) -> NoPath:
    if _passable(search):
        return NoPath("cost", "every legal path meets a cell of infinite cost")
    region = search.rules.region
    if region is not None and _passable(search.without_region()):
        return NoPath("region", _blame_region(region, search))
    return NoPath("pattern", search.why_impassable())


def lengths_past_slope(pattern: Pattern, n: int, m: int, *, fixed_ends: bool) -> str:
    """Says so if the two lengths differ by more than the pattern can make up; otherwise empty."""
    least, most = pattern.sure_slopes
    # Frames of the longer word for each frame of the shorter.
    allowed = most if m > n else 1 / least if least else math.inf
    longer, shorter = max(n, m), min(n, m)
    if round(longer / shorter, 1) > allowed:
        timed = ", or more only where the frames' durations make up for it" if pattern.timed else ""
        return f"{_ratio(n, m)}; this pattern allows {allowed:.3g}{timed}"
    if fixed_ends and allowed < math.inf and longer - 1 > allowed * (shorter - 1):
        stretched = int(allowed * (shorter - 1) + 1e-9) + 1
        return f"the grid is {n} by {m}; this pattern stretches {shorter} to at most {stretched}"
    return ""


def _passable(search: Search) -> bool:
    return bool(search.forward(np.zeros(search.shape)).total[search.stops()].min() < np.inf)


def _blame_region(region: Region, search: Search) -> str:
    n, m = search.shape
    for part in _parts(region):
        if isinstance(part, Band) and abs(n - m) > part.width:
            return (
                f"the grid is {n} by {m}, so its far corner is {abs(n - m)} off the diagonal, outside {part}"
            )
        if isinstance(part, Parallelogram) and round(max(n, m) / min(n, m), 1) > part.slope:
            return f"{_ratio(n, m)}; the parallelogram allows {part.slope:g}"
    return f"{region} leaves this pattern no way across a grid of {n} by {m}"


def _parts(region: Region) -> list[Region]:
    if isinstance(region, Intersection):
        return [leaf for part in region.parts for leaf in _parts(part)]
    return [region]


def _ratio(n: int, m: int) -> str:
    longer, shorter = ("test", "reference") if n > m else ("reference", "test")
    return f"{longer} is {max(n, m) / min(n, m):.1f} times as long as the {shorter}"
