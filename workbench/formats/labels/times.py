"""Times as people and programs spell them."""

import functools
import math
import re
from collections.abc import Iterable

from workbench.formats.labels.model import Interval
from workbench.formats.text import TextError, quoted

_UNIT = re.compile(r"(.*?\d)\s*(ms|msec|s|sec|secs|seconds)\.?", re.IGNORECASE)
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{1,5}):([0-5]?\d(?:[.,]\d+)?)")
_DECIMAL = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,' ’\xa0\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_DECIMALS = re.compile(r"([.,])\d+$")
_USUAL = re.compile(r"[0-9]+(\.([0-9]{1,2}|[0-9]{4,}))?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def is_time(text: str) -> bool:
    if _USUAL.fullmatch(text):
        return True
    number = _split_unit(text)[0]
    return any(form.fullmatch(number) for form in (_DECIMAL, _CLOCK, _GROUPED))


def _split_unit(text: str) -> tuple[str, float | None]:
    text = text.replace("−", "-").removeprefix("'")
    if text[-1:].isdigit() or not (match := _UNIT.fullmatch(text)):
        return text, None
    return match[1], 1000.0 if match[2].lower().startswith("m") else 1.0


class TimeReader:
    """Reads the times of one file, all of which (`cells`) show what "1,234" means in it."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._cells = cells

    @functools.cached_property
    def _decimal_marks(self) -> set[str]:
        marks = set()
        for cell in self._cells:
            number = _split_unit(cell)[0]
            mark = _DECIMALS.search(number)
            if mark and number.count(mark[1]) == 1 and not _AMBIGUOUS.fullmatch(number):
                marks.add(mark[1])
        return marks

    def __call__(self, text: str, line: int, per_second: float = 1.0) -> float:
        """Seconds, from a count of units of which there are `per_second`, unless `text` has its own."""
        if _USUAL.fullmatch(text):
            return float(text) / per_second
        number, unit = _split_unit(text)
        per_second = unit or per_second
        if clock := _CLOCK.fullmatch(number):
            hours, minutes, seconds = clock.groups("0")
            return round(3600 * int(hours) + 60 * int(minutes) + float(seconds.replace(",", ".")), 9)
        doubt = _AMBIGUOUS.fullmatch(number)
        if doubt and doubt[1] not in self._decimal_marks and (self._decimal_marks or per_second != 1):
            raise TextError(f"{quoted(text)} could have decimals or thousands; write all times alike", line)
        if _DECIMAL.fullmatch(number):
            value = float(number.replace(",", "."))
        elif grouped := _GROUPED.fullmatch(number):
            value = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
        else:
            raise TextError(f"{quoted(text)} is not a time" if text else "a time is missing", line)
        return value / per_second


def checked_interval(start: float, end: float, label: str, line: int | None) -> Interval:
    if not (math.isfinite(start) and math.isfinite(end)):
        raise TextError("a time is not a finite number", line)
    if end < start:
        raise TextError(f"the end ({end:g} s) is before the start ({start:g} s)", line)
    return Interval(start + 0.0, end + 0.0, label)  # adding zero turns -0 into 0
