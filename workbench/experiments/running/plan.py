"""A condition together with the words that it is run on."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from workbench.experiments.protocols import Split, Tally
from workbench.experiments.results import Condition
from workbench.experiments.running.tasks import take_key
from workbench.recipe import Recipe


@dataclass(frozen=True, eq=False)
class Fold:
    split: Split
    rate: int
    """The lowest of its recordings'."""

    @property
    def speaker(self) -> str:
        return self.split.tests[0].speaker

    @cached_property
    def reference_keys(self) -> Hashable:
        return tuple(map(take_key, self.split.references))

    @cached_property
    def test_keys(self) -> tuple[Hashable, ...]:
        return tuple(map(take_key, self.split.tests))


@dataclass(frozen=True, eq=False)
class Plan:
    condition: Condition
    recipe: Recipe
    folds: tuple[Fold, ...]

    def pooled(self, tallies: Sequence[Tally]) -> tuple[Tally, dict[str, Tally]]:
        """The total of one tally for each fold, and that of each speaker."""
        words: dict[str, set[int]] = defaultdict(set)
        parts: dict[str, list[Tally]] = defaultdict(list)
        for fold, tally in zip(self.folds, tallies, strict=True):
            words[fold.speaker].update(take.word.id for take in fold.split.tests)
            parts[fold.speaker].append(tally)
        speakers = {name: total_of(own, len(words[name])) for name, own in parts.items()}
        return total_of(tallies, sum(map(len, words.values()))), speakers


def total_of(tallies: Sequence[Tally], distinct: int | None = None) -> Tally:
    tests, errors = sum(tally.tests for tally in tallies), sum(tally.errors for tally in tallies)
    return Tally(tests, errors, sum(tally.no_path for tally in tallies), distinct)
