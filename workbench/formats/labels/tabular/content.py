"""What the cells of a column say about it, where its heading says nothing."""

import itertools
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.labels.times import TimeReader, is_time
from workbench.formats.labels.words import PHONE_TIER, WORD_TIER
from workbench.formats.text import TextError

Cells = Sequence[str]

_MOST_NUMBER_COLUMNS = 12
_ROWS_JUDGED = 200
_WHOLE = re.compile(r"[+-]?\d+")


class TimeColumns(NamedTuple):
    start: int
    last: int
    role: str
    """What the `last` column holds: "end" or "duration"."""


def holds_times(cells: Cells) -> bool:
    first = cells[:_ROWS_JUDGED]
    return any(first) and 2 * sum(map(is_time, first)) >= len(first)


def holds_whole_numbers(cells: Cells) -> bool:
    return all(_WHOLE.fullmatch(cell) for cell in cells if cell)


def holds_file_names(cells: Cells) -> bool:
    return any(cells) and all(
        "." + cell.rpartition(".")[2].lower() in AUDIO_SUFFIXES for cell in cells if cell
    )


def holds_tier_names(cells: Cells) -> bool:
    names = set(cells)
    return len(names) <= max(len(cells) // 2, 2) and all(
        WORD_TIER.fullmatch(name) or PHONE_TIER.fullmatch(name) for name in names
    )


def repeats(cells: Cells) -> bool:
    return len(set(cells)) <= max(len(cells) // 2, 1)


def numbers(cells: Cells) -> list[float]:
    """NaN for a cell that is no time."""
    read, values = TimeReader(cells), []
    for cell in cells:
        try:
            values.append(read(cell, 0))
        except TextError:
            values.append(float("nan"))
    return values


def time_columns(columns: Mapping[int, Cells]) -> TimeColumns:
    """Of two or more columns of numbers, the pair that looks most like intervals following each other."""
    indices = list(columns)[:_MOST_NUMBER_COLUMNS]
    values = {index: numbers(columns[index][:_ROWS_JUDGED]) for index in indices}
    whole = {index: holds_whole_numbers(columns[index]) for index in indices}

    def steps(index: int) -> set[float]:
        return {b - a for a, b in itertools.pairwise(values[index])}

    def merits(pair: TimeColumns) -> tuple[int, ...]:
        starts, lasts = values[pair.start], values[pair.last]
        ends = lasts if pair.role == "end" else [a + b for a, b in zip(starts, lasts, strict=True)]
        rows = list(zip(starts, ends, strict=True))
        valid = 2 * sum(a <= b for a, b in rows) > len(rows)
        overlaps = sum(a < end and start < b - 1e-6 for (a, b), (start, end) in itertools.pairwise(rows))
        apart = 3 * overlaps < len(rows)
        third_is_label = len(indices) == 3 and whole[indices[2]] and pair == (*indices[:2], "end")
        counts_rows = whole[pair.start] and steps(pair.start) in ({0}, {1})
        one_end = pair.role == "end" and steps(pair.last) == {0}
        return (
            valid,
            third_is_label and apart,
            len(indices) == 2 or not (counts_rows or one_end),
            whole[pair.start] == whole[pair.last],
            len(indices) == 2 or starts != lasts,
            len(indices) == 2 or apart,
            pair.role == "end",
            pair.start - pair.last,
        )

    pairs = itertools.combinations(indices, 2)
    return max((TimeColumns(a, b, role) for a, b in pairs for role in ("end", "duration")), key=merits)


def separates_overlaps(spans: Sequence[tuple[float, float]], groups: Cells, files: Cells) -> bool:
    """Whether intervals overlap, and no longer do once each of a few `groups` is a tier."""

    def overlap(keys: Sequence[object]) -> bool:
        tiers = defaultdict(list)
        for key, span in zip(keys, spans, strict=True):
            tiers[key].append(span)
        return any(b[0] < a[1] - 1e-6 for tier in tiers.values() for a, b in itertools.pairwise(sorted(tier)))

    return repeats(groups) and overlap(files) and not overlap(list(zip(files, groups, strict=True)))
