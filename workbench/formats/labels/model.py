"""Labels, whatever file they came from. Times are seconds."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True, slots=True)
class Interval:
    """A labelled stretch of time, or a point if `start == end`. The label may be empty."""

    start: float
    end: float
    label: str = ""


@dataclass(frozen=True)
class Tier:
    """Intervals in order of their start; they may leave gaps or overlap.

    The blank intervals of a TextGrid are gaps here, and `boundaries` are the times at which two of them
    meet. `start` and `end` are set only where a tier covers another time than the whole.
    """

    name: str
    intervals: tuple[Interval, ...] = ()
    points: bool = False
    start: float | None = None
    end: float | None = None
    boundaries: tuple[float, ...] = ()

    @property
    def labelled(self) -> tuple[Interval, ...]:
        """The intervals that have some text."""
        return tuple(interval for interval in self.intervals if interval.label.strip())


@dataclass(frozen=True)
class Labels:
    """The tiers of one recording."""

    tiers: tuple[Tier, ...] = ()
    start: float = 0.0
    end: float = 0.0


def spanning(tiers: Iterable[Tier]) -> Labels:
    """Labels from time 0 to the last end, with each tier put in order."""
    ordered = tuple(replace(t, intervals=tuple(sorted(t.intervals, key=lambda i: i.start))) for t in tiers)
    times = [0.0, *(time for tier in ordered for item in tier.intervals for time in (item.start, item.end))]
    return Labels(ordered, min(times), max(times))


def one_line(label: str) -> str:
    """For the formats that end a label at a tab or line break."""
    return re.sub(r"[\t\r\n\0]+", " ", label).strip()


def labels_to_json(labels: Labels) -> dict[str, Any]:
    """All of `labels`, for `labels_from_json`."""
    return {"start": labels.start, "end": labels.end, "tiers": list(map(tier_to_json, labels.tiers))}


def tier_to_json(tier: Tier) -> dict[str, Any]:
    return {
        "name": tier.name,
        "points": tier.points,
        "start": tier.start,
        "end": tier.end,
        "boundaries": list(tier.boundaries),
        "intervals": [[i.start, i.end, i.label] for i in tier.intervals],
    }


def labels_from_json(data: dict[str, Any]) -> Labels:
    """The inverse of `labels_to_json`. Raises ValueError for anything else."""
    try:
        return Labels(tuple(map(tier_from_json, data["tiers"])), _time(data["start"]), _time(data["end"]))
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"the labels are damaged ({error})") from error


def tier_from_json(data: dict[str, Any]) -> Tier:
    intervals = tuple(Interval(_time(a), _time(b), _text(label)) for a, b, label in data["intervals"])
    start, end = (None if data[key] is None else _time(data[key]) for key in ("start", "end"))
    boundaries = tuple(map(_time, data["boundaries"]))
    return Tier(_text(data["name"]), intervals, bool(data["points"]), start, end, boundaries)


def _time(value: object) -> float:
    if not isinstance(value, int | float) or not abs(value) < float("inf"):
        raise ValueError(f"{value!r} is not a time")
    return float(value)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{value!r} is not text")
    return value


def labels_report(labels: Labels) -> dict[str, Any]:
    """The labelled intervals of each tier, and any point tiers, as `wordwarp labels --json` prints them."""
    report: dict[str, Any] = {"tiers": []}
    for tier in labels.tiers:
        # A table of endpoints has no text at all, and its intervals are still what was asked for.
        items = tier.labelled if any(item.label for item in tier.intervals) else tier.intervals
        if tier.points:
            points = [{"time": item.start, "label": item.label} for item in items]
            report.setdefault("point_tiers", []).append({"name": tier.name, "points": points})
        else:
            intervals = [{"start": item.start, "end": item.end, "label": item.label} for item in items]
            report["tiers"].append({"name": tier.name, "intervals": intervals})
    return report
