"""Fitting tiers into formats that allow no overlaps, or no two tiers of one name."""

import dataclasses
import heapq
from collections.abc import Iterable

from workbench.formats.labels.model import Interval, Tier

ROUNDING = 1e-9
"""Seconds. Intervals closer than this touch."""


def layers(tier: Tier) -> list[Tier]:
    """The tier, then further tiers for its overlaps and for points among its intervals."""
    spans: list[Interval] = []
    points: list[Interval] = []
    for item in sorted(tier.intervals, key=lambda item: item.start):
        (points if tier.points or item.end - item.start <= 2 * ROUNDING else spans).append(item)
    found = [(layer, False) for layer in _apart(spans, -ROUNDING)]
    found += [(layer, True) for layer in _apart(points, ROUNDING)]
    (first, as_points), *others = found or [([], tier.points)]
    return [
        dataclasses.replace(tier, intervals=tuple(first), points=as_points),
        *(Tier(f"{tier.name} ({n})", tuple(items), kind) for n, (items, kind) in enumerate(others, 2)),
    ]


def _apart(items: list[Interval], gap: float) -> list[list[Interval]]:
    """Each item goes to the first layer that has ended `gap` before it."""
    found: list[list[Interval]] = []
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for item in items:
        while busy and busy[0][0] + gap <= item.start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        index = heapq.heappop(free) if free else len(found)
        if index == len(found):
            found.append([])
        found[index].append(item)
        heapq.heappush(busy, (item.end, index))
    return found


def uniquely_named(tiers: Iterable[Tier]) -> list[Tier]:
    """A second "words" becomes "words (2)"."""
    named: dict[str, Tier] = {}
    counts: dict[str, int] = {}
    for tier in tiers:
        name = tier.name
        while name in named:
            counts[tier.name] = counts.get(tier.name, 1) + 1
            name = f"{tier.name} ({counts[tier.name]})"
        named[name] = dataclasses.replace(tier, name=name)
    return list(named.values())
