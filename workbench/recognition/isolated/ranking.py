"""A vocabulary in order of its distance from one spoken word."""

from dataclasses import dataclass
from typing import Literal

from workbench.project import Take
from workbench.stages.token import Token


@dataclass(frozen=True)
class Candidate:
    label: str
    distance: float | None
    """None where no path to any of the word's templates exists, or its template was abandoned."""
    take: Take
    """The word's nearest reference; for an average, the take whose timing it has."""
    token: Token
    """What the test was aligned with: that take's token, or the average."""
    validity: float | None = None
    """Lambda1 or ln Lambda2, as the recipe asks: for the first three words, if they have several takes."""
    abandoned: str = ""
    """What stopped a statistical template: "best-so-far" or "stair-step"."""
    takes: int = 1
    """How many takes went into `token`."""


@dataclass(frozen=True)
class Ranking:
    candidates: tuple[Candidate, ...]
    """One for each word of the vocabulary, the best first."""
    threshold: float | None = None
    """The furthest that the best word may be for a sure answer; None if any distance will do."""
    decided_by: Literal["distance", "validity"] = "distance"
    """"validity" if the best two were so close that their paths decided, whichever way."""

    @property
    def best(self) -> Candidate | None:
        """The answer if the word is known to be in the vocabulary; None if there is no path to any."""
        return self.candidates[0] if self.candidates[0].distance is not None else None

    @property
    def sure(self) -> bool:
        distance = self.candidates[0].distance
        return distance is not None and (self.threshold is None or distance <= self.threshold)

    @property
    def margin(self) -> float | None:
        """The runner-up's distance less the best's: negative if validity overturned them."""
        distances = [c.distance for c in self.candidates[:2] if c.distance is not None]
        return distances[1] - distances[0] if len(distances) == 2 else None

    def candidate(self, label: str) -> Candidate | None:
        return next((candidate for candidate in self.candidates if candidate.label == label), None)
