"""The unit of a file's times, where the file does not state it."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from workbench.formats.guesses import NO_CHOICES, Guess, ImportChoices, report
from workbench.formats.text import TextError

TIME_UNITS = {"s": "seconds", "ms": "milliseconds", "samples": "samples", "100ns": "HTK's steps of 100 ns"}

_NUMBER = re.compile(r"\d{1,18}(?:[.,](\d+))?")
_ROWS_JUDGED = 1000
_LONGEST_LABEL = 30  # s; a file whose usual label is longer hardly marks speech
_LONGEST_WORD = 2.5  # s
_SHORTEST_LABEL = 0.01  # s


@dataclass(frozen=True)
class Hints:
    """What is known from outside a label file: the user's choices, and its recording's rate and duration."""

    choices: ImportChoices = NO_CHOICES
    rate: int | None = None
    duration: float | None = None


def units_per_second(
    spans: Sequence[tuple[str, str]], hints: Hints, *, stated: str | None = None, durations: bool = False
) -> float:
    """For rows of start and end, or of start and duration, as the file spells them. A guess is reported."""
    unit, sure = hints.choices.time_unit or stated, True
    if unit is None:
        unit, sure = _guess(spans, hints, durations)
    offered = {name: title.capitalize() for name, title in TIME_UNITS.items() if name in _scales(hints)}
    remark = f"does not state the unit of its times, which were read as {TIME_UNITS.get(unit or '')}"
    report(Guess("time_unit", unit or "", offered, remark if unit else "its times have no unit", sure))
    if unit is None:
        raise TextError("the times are too large for seconds; give --time-unit (and --rate, for samples)")
    return scale_of(unit, hints)


def scale_of(unit: str, hints: Hints) -> float:
    if unit not in TIME_UNITS:
        raise TextError(f"the times are in {unit!r}; give them in s, ms or samples")
    if unit not in (scales := _scales(hints)):
        raise TextError("the times are in samples, and the sample rate is not known; give --rate")
    return scales[unit]


def _scales(hints: Hints) -> dict[str, float]:
    return {"s": 1, "ms": 1000, **({"samples": hints.rate} if hints.rate else {}), "100ns": 10_000_000}


def _guess(spans: Sequence[tuple[str, str]], hints: Hints, durations: bool) -> tuple[str | None, bool]:
    """The unit, or None if none is plausible, and whether it is beyond doubt."""
    rows = [row for row in spans[:: len(spans) // _ROWS_JUDGED + 1] if all(map(_NUMBER.fullmatch, row))]
    decimals = {len(re.split("[.,]", time + ".")[1]) for row in rows for time in row}
    numbers = [(float(a.replace(",", ".")), float(b.replace(",", "."))) for a, b in rows]
    lengths = [length for a, b in numbers if (length := b if durations else b - a) > 0]
    if not lengths or decimals == {6}:  # as Audacity writes seconds
        return "s", True
    usual, last = statistics.median(lengths), max(max(row) for row in numbers)
    if usual < _LONGEST_LABEL * (1 if decimals == {0} else 3):
        return "s", True
    scales = _scales(hints)
    plausible = [unit for unit, scale in scales.items() if usual / scale >= _SHORTEST_LABEL]
    if hints.duration is not None:
        for unit in plausible:
            if last / scales[unit] <= 1.05 * hints.duration:
                return unit, unit == "s"
    # Recognisers count in frames of 10 ms or more, which a count of samples seldom shows.
    in_frames = all(time % 10 == 0 for row in numbers for time in row)
    for unit in plausible[1:]:
        if usual / scales[unit] <= (_LONGEST_WORD if unit == "ms" and not in_frames else _LONGEST_LABEL):
            return unit, False
    return None, False
