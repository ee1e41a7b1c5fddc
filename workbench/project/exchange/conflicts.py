"""What a merge cannot settle by itself, and the user's answers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from workbench.formats.labels import Interval
from workbench.formats.labels.model import one_line

_MOST_SHOWN = 4


class Keep(StrEnum):
    """Whose version stays."""

    OURS = "mine"
    THEIRS = "file"


class Cause(StrEnum):
    """Why the user is asked."""

    BOTH_CHANGED = "changed on both sides"
    NEVER_READ = "differs, and WordWarp has not read this file before"
    TAKEN_BACK = "the file takes back an exported change, as when Praat saves an older copy"
    TIER_REMOVED = "one side removed the tier"
    NOT_MERGEABLE = "the file can only be replaced or left as it is"


@dataclass(frozen=True)
class Conflict:
    """Two versions of a stretch of a tier, of a whole tier, or of the whole file, in words."""

    cause: Cause
    tier: str
    ours: str
    theirs: str
    start: float | None = None
    """Seconds; None for a whole tier or file."""

    def __str__(self) -> str:
        place = f'tier "{self.tier}": ' if self.tier else ""
        return f"{place}mine has {self.ours}; the file has {self.theirs} ({self.cause})"


Decide = Callable[[Conflict], Keep]


def describe(items: Sequence[Interval]) -> str:
    shown = ", ".join(map(_describe, items[:_MOST_SHOWN])) or "nothing"
    return shown if len(items) <= _MOST_SHOWN else f"{shown} and {len(items) - _MOST_SHOWN} more"


def _describe(item: Interval) -> str:
    if item.start == item.end:
        return f"{f'“{one_line(item.label)}”' if item.label else 'a mark'} at {item.start:.4f} s"
    return f"“{one_line(item.label)}” {item.start:.4f}–{item.end:.4f} s"
