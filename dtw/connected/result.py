"""What the decoders return."""

import math
from dataclasses import dataclass
from typing import NamedTuple


class Word(NamedTuple):
    """One word of a string, on the test frames `start` to `end` - 1."""

    label: str
    template: int
    start: int
    end: int
    cost: float
    """The total along its path, without the insertion penalty and the grammar's cost."""

    @property
    def distance(self) -> float:
        """The cost per test frame."""
        return self.cost / (self.end - self.start)


@dataclass(frozen=True)
class Counts:
    """The work done, as in Table V of Silverman and Morgan."""

    distances: int = 0
    """Local distances: one for each test frame and each row of the stack."""
    steps: int = 0
    """Cells at which the recursion was evaluated."""

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(self.distances + other.distances, self.steps + other.steps)


@dataclass(frozen=True)
class Level:
    """The region of one level of level building, and its best string."""

    starts: range
    """The test frames on which this level's word can start."""
    ends: range
    """The values that its `Word.end` can take: from B(l) to E(l)."""
    total: float
    """The total of the best string with this many words; infinite if there is none."""
    words: tuple[Word, ...]


@dataclass(frozen=True)
class Candidate:
    """A string that the third pass of two-level DP looked at."""

    words: tuple[Word, ...]
    total: float
    rescored: float
    """The distance per frame of the whole input from the concatenated templates."""


@dataclass(frozen=True)
class WordString:
    """The best string. Frames that belong to no word are silence."""

    words: tuple[Word, ...]
    total: float
    """Words, silence, penalties and grammar together; infinite if there is no path."""
    counts: Counts
    state: int = 0
    """The grammar state in which it ends."""
    levels: tuple[Level, ...] = ()
    candidates: tuple[Candidate, ...] = ()

    @property
    def found(self) -> bool:
        return math.isfinite(self.total)

    @property
    def labels(self) -> list[str]:
        return [word.label for word in self.words]
