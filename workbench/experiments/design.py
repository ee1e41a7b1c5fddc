"""What an experiment is: the conditions that it compares, and what the user may choose."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from workbench.experiments.results import Chart, Column, Condition, Row
from workbench.recipe import Recipe

REFERENCES = "recognition.references"


@dataclass(frozen=True)
class Request:
    """One run of an experiment, whatever the corpus."""

    experiment: str
    recipe: Recipe | None = None
    """What to start from; None for the experiment's own preset."""
    settings: Mapping[str, object] = field(default_factory=dict)
    """Options set on top of that, as `section.key`."""
    protocol: str = "first"
    references: int | None = None
    """Takes of each word; None for the experiment's usual number, or as many as leave one to test."""
    option: str = ""
    values: str = ""
    """The option that a sweep varies, and its values as typed."""
    pair: tuple[str, str] | None = None
    """The two words of `validity`; None for the two whose references are most alike."""
    slowed: str = ""
    """In place of a pair, the word that `validity` tells from copies of its takes with a longer vowel."""


@dataclass(frozen=True)
class Experiment:
    title: str
    help: str
    preset: str | None
    """None starts from the project's recipe."""
    conditions: Callable[[Recipe, Request], list[Condition]]
    charts: Callable[[Sequence[Row]], list[Chart]]
    columns: tuple[Column, ...] = ()
    """Those beyond the conditions' names and the error counts."""
    references: int | None = None
    """The paper's number of takes for each word; None leaves it to the recipe."""
    source: str = ""
    """Where the published figures stand, and what they were measured on."""
    notes: tuple[str, ...] = ()
    scores: Literal["words", "pair", "edges", "boundaries"] = "words"
    timed: bool = False
    settings: Mapping[str, object] = field(default_factory=dict)
    """Options that all its rows have, unless the request sets them."""

    @property
    def recognises(self) -> bool:
        """Whether it has references and tests; otherwise it is held against marks."""
        return self.scores in ("words", "pair")


def with_default_detector(recipe: Recipe) -> Recipe:
    return recipe.with_values({"endpoints.method": "default"})
