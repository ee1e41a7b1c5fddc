"""Substitutions, insertions and deletions between a transcript and a decoded string."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class WordErrors:
    """Errors against `words` spoken words. They add up."""

    words: int = 0
    substitutions: int = 0
    insertions: int = 0
    deletions: int = 0

    @property
    def errors(self) -> int:
        return self.substitutions + self.insertions + self.deletions

    @property
    def percent(self) -> float:
        return 100 * self.errors / max(self.words, 1)

    def __add__(self, other: "WordErrors") -> "WordErrors":
        return WordErrors(
            self.words + other.words,
            self.substitutions + other.substitutions,
            self.insertions + other.insertions,
            self.deletions + other.deletions,
        )


def word_errors(spoken: Sequence[str], decoded: Sequence[str]) -> WordErrors:
    """The fewest edits from `spoken` to `decoded`; among those, the fewest insertions and deletions."""
    row = [(j, j) for j in range(len(decoded) + 1)]  # (edits, insertions)
    for i, said in enumerate(spoken, start=1):
        above, row = row, [(i, 0)]
        for j, heard in enumerate(decoded):
            substituted = above[j][0] + (said != heard), above[j][1]
            deleted = above[j + 1][0] + 1, above[j + 1][1]
            row.append(min(substituted, deleted, (row[j][0] + 1, row[j][1] + 1)))
    edits, insertions = row[-1]
    deletions = insertions + len(spoken) - len(decoded)
    return WordErrors(len(spoken), edits - insertions - deletions, insertions, deletions)
