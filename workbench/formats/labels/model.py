"""Labels, whatever file they came from. Times are seconds."""

import re
from dataclasses import dataclass
from typing import Any

_WORD_TIER = re.compile(
    r"(?<![a-z])(words?|wrd|wort|wörter|woord(en)?|mots?|palabras?|palavras?|parol[ae]|ort)(?![a-z])"
    r"|слов[оа]|单词|単語|词",
    re.IGNORECASE,
)
_OTHER_TIER = re.compile(r"phon|phn|segment|syll|sentence|utterance|phrase|\bmau\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Interval:
    """A labelled stretch of time, or a point if `start == end`. The label may be empty."""

    start: float
    end: float
    label: str = ""


@dataclass(frozen=True)
class Tier:
    """Intervals in order of their start; they may leave gaps or overlap.

    `start` and `end` are set only where a TextGrid's tier covers another time than the whole.
    """

    name: str
    intervals: tuple[Interval, ...] = ()
    points: bool = False
    start: float | None = None
    end: float | None = None

    @property
    def labelled(self) -> tuple[Interval, ...]:
        """Without the blank intervals that fill the gaps of a TextGrid."""
        return tuple(interval for interval in self.intervals if interval.label.strip())


@dataclass(frozen=True)
class Labels:
    """The tiers of one recording."""

    tiers: tuple[Tier, ...] = ()
    start: float = 0.0
    end: float = 0.0


def word_tier(labels: Labels) -> Tier | None:
    """The interval tier most likely to hold words: by its name, else the first with labels."""
    return min(
        (tier for tier in labels.tiers if not tier.points),
        key=lambda t: (not _WORD_TIER.search(t.name), not t.labelled, bool(_OTHER_TIER.search(t.name))),
        default=None,
    )


def labels_to_json(labels: Labels) -> dict[str, Any]:
    """All of `labels`, for `labels_from_json`."""
    return {
        "start": labels.start,
        "end": labels.end,
        "tiers": [
            {
                "name": tier.name,
                "points": tier.points,
                "start": tier.start,
                "end": tier.end,
                "intervals": [[i.start, i.end, i.label] for i in tier.intervals],
            }
            for tier in labels.tiers
        ],
    }


def labels_from_json(data: dict[str, Any]) -> Labels:
    """The inverse of `labels_to_json`. Raises ValueError for anything else."""
    try:
        return Labels(tuple(map(_tier, data["tiers"])), _time(data["start"]), _time(data["end"]))
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"the labels are damaged ({error})") from error


def _tier(data: dict[str, Any]) -> Tier:
    intervals = tuple(Interval(_time(a), _time(b), _text(label)) for a, b, label in data["intervals"])
    start, end = (None if data[key] is None else _time(data[key]) for key in ("start", "end"))
    return Tier(_text(data["name"]), intervals, bool(data["points"]), start, end)


def _time(value: object) -> float:
    if not isinstance(value, int | float) or not abs(value) < float("inf"):
        raise ValueError(f"{value!r} is not a time")
    return float(value)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{value!r} is not text")
    return value


def labels_report(labels: Labels) -> dict[str, Any]:
    """The labelled intervals and points of every tier, as `wordwarp labels --json` prints them."""
    return {
        "tiers": [
            {
                "name": tier.name,
                "intervals": [{"start": i.start, "end": i.end, "label": i.label} for i in tier.labelled],
            }
            for tier in labels.tiers
        ]
    }
