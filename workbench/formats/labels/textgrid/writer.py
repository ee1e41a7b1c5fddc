"""Writing Praat's TextGrid, in the long form."""

import bisect
import itertools
from collections.abc import Iterator

from workbench.formats.labels.layers import ROUNDING, layers
from workbench.formats.labels.model import Interval, Labels, Tier

_HEADER = 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n'


def write(labels: Labels) -> str:
    # Praat can do nothing with a TextGrid that has no tier or no duration.
    tiers = [layer for tier in labels.tiers or (Tier("words"),) for layer in layers(tier)]
    times = [time for tier in tiers for time in _extent(tier, labels.start, labels.end)]
    start, end = min(labels.start, *times), max(labels.end, *times)
    if end <= start:
        end = start + 1
    lines = [f"xmin = {_number(start)}", f"xmax = {_number(end)}", "tiers? <exists>"]
    lines += [f"size = {len(tiers)}", "item []:"]
    for number, tier in enumerate(tiers, 1):
        lines.append(f"    item [{number}]:")
        lines += (f"        {line}" for line in _tier_lines(tier, *_extent(tier, start, end)))
    # Praat ends each value with a space, and some parsers rely on it.
    return _HEADER + "".join(f"{line}\n" if line.endswith(":") else f"{line} \n" for line in lines)


def _extent(tier: Tier, start: float, end: float) -> tuple[float, float]:
    start = start if tier.start is None else tier.start
    end = end if tier.end is None else tier.end
    return min([start, *(i.start for i in tier.intervals)]), max([end, *(i.end for i in tier.intervals)])


def _tier_lines(tier: Tier, start: float, end: float) -> Iterator[str]:
    items = list(tier.intervals if tier.points else _tiled(tier, start, end))
    kind = "points" if tier.points else "intervals"
    yield f'class = "{"TextTier" if tier.points else "IntervalTier"}"'
    yield f"name = {_string(tier.name)}"
    yield f"xmin = {_number(start)}"
    yield f"xmax = {_number(end)}"
    yield f"{kind}: size = {len(items)}"
    for number, item in enumerate(items, 1):
        yield f"{kind} [{number}]:"
        if tier.points:
            yield f"    number = {_number(item.start)}"
            yield f"    mark = {_string(item.label)}"
        else:
            yield f"    xmin = {_number(item.start)}"
            yield f"    xmax = {_number(item.end)}"
            yield f"    text = {_string(item.label)}"


def _tiled(tier: Tier, start: float, end: float) -> Iterator[Interval]:
    """The tier's intervals, with blank ones in the gaps."""
    boundaries = sorted(set(tier.boundaries))

    def blanks(first: float, last: float) -> Iterator[Interval]:
        inner = boundaries[bisect.bisect_right(boundaries, first) : bisect.bisect_left(boundaries, last)]
        return itertools.starmap(Interval, itertools.pairwise((first, *inner, last)))

    position = start
    for item in tier.intervals:
        if item.start > position + ROUNDING:
            yield from blanks(position, item.start)
            position = item.start
        yield Interval(position, item.end, item.label)
        position = item.end
    if position < end:
        yield from blanks(position, end)


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def _string(text: str) -> str:
    return '"' + text.replace("\0", "").replace('"', '""') + '"'
