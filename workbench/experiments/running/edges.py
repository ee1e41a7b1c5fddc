"""Rows of detected edges against those that the user has checked."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from statistics import median

from workbench.annotation.fitting import is_confirmed
from workbench.errors import WordWarpError
from workbench.experiments.protocols import Tally
from workbench.experiments.results import Case, Cell, Condition, Row
from workbench.experiments.running.plan import total_of
from workbench.project import Content, Recording, Take
from workbench.project.model import SIDES
from workbench.recipe import Recipe

TOLERANCE = 50
"""Milliseconds. An edge that is further off is an error."""
TOLERANCES = (10, 20, 30, TOLERANCE, 75, 100, 150, 200)

_LONGEST_TAKE = 5.0  # seconds


def checked_recordings(recordings: Iterable[Recording]) -> list[Recording]:
    """Those with checked edges. In a short one with a single label, the detector must find the main word."""
    checked = [
        replace(r, content=Content.ONE_WORD, detected_with=None)
        if r.content is Content.LABELLED and len(r.words) == 1 and r.duration <= _LONGEST_TAKE
        else r
        for r in recordings
        if any(map(is_confirmed, r.words))
    ]
    if not checked:
        raise WordWarpError(
            "no word has checked edges; correct or accept some words, or put label files beside the audio"
        )
    return checked


def edge_row(condition: Condition, recipe: Recipe, takes: Sequence[Take]) -> Row:
    """Only edges that were set or accepted count. A missed word fails at each of them."""
    tallies: dict[str, list[Tally]] = defaultdict(list)
    cases: list[tuple[float, Case]] = []
    sizes: list[float] = []
    outcomes: dict[Hashable, int] = {}
    for take in takes:
        word = take.word
        offsets = {
            side: round(1000 * (found - word.edge(side)), 6)
            for side, found in zip(SIDES, word.automatic or (math.inf, math.inf), strict=True)
            if word.is_fixed(side)
        }
        if not offsets:
            continue
        sizes += map(abs, offsets.values())
        wrong = {side: ms for side, ms in offsets.items() if abs(ms) > TOLERANCE}
        tallies[take.speaker].append(Tally(len(offsets), len(wrong), 0 if word.automatic else len(wrong)))
        outcomes[word.id] = len(wrong)
        if wrong:
            detail = ", ".join(
                f"{s} {abs(ms):.0f} ms {'late' if ms > 0 else 'early'}" for s, ms in wrong.items()
            )
            case = Case(
                take.title, take.label, "", True, detail if word.automatic else "missed", recipe, take
            )
            cases.append((max(map(abs, wrong.values())), case))
    figures: dict[str, Cell] = {
        "median_ms": median(found) if (found := [*filter(math.isfinite, sizes)]) else None,
        "within": tuple(100 * sum(size <= limit for size in sizes) / len(sizes) for limit in TOLERANCES),
    }
    speakers = {name: total_of(own) for name, own in tallies.items()}
    worst_first = tuple(case for _, case in sorted(cases, key=lambda pair: -pair[0]))
    return Row(
        condition,
        recipe,
        total_of(list(speakers.values())),
        worst_first,
        speakers,
        figures=figures,
        outcomes=outcomes,
    )
