"""An experiment's outcome as plain data: a table, the cases behind each row, and charts."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from workbench.errors import FileError
from workbench.experiments.protocols import Tally
from workbench.experiments.significance import Outcomes, paired_p
from workbench.experiments.strings import Splicing
from workbench.project import Take
from workbench.recipe import Recipe
from workbench.recipe.option import Value

Cell = str | int | float | tuple[float, ...] | None
"""Several numbers in a cell are a paper's figures for several speakers or word pairs."""

P_VALUE = "p_value"
_SMALLEST_P = 0.0001


@dataclass(frozen=True)
class Condition:
    """One row of a table, before it is run."""

    names: Mapping[str, str]
    """The leading cells, by heading."""
    values: Mapping[str, Value]
    """The options that this row sets."""
    compression: float | None = None
    """The percent for which the segmentation threshold is fitted, on each set of references."""
    splicing: Splicing | None = None
    """If given, the tests are spliced into strings and decoded as connected words."""
    published: Mapping[str, Cell] = field(default_factory=dict)
    """By column key."""

    @property
    def title(self) -> str:
        """A swept value goes with its option's key, which is its heading."""
        return ", ".join(
            f"{key}={name}" if key in self.values else name for key, name in self.names.items() if name
        )


@dataclass(frozen=True)
class Case:
    """One test, with what is needed to look at it again."""

    title: str
    spoken: str
    heard: str
    """Empty if no word was chosen."""
    wrong: bool
    detail: str
    recipe: Recipe
    take: Take | None = None
    """None where the experiment made speech of its own, by splicing or slowing."""
    references: tuple[Take, ...] = ()


@dataclass(frozen=True, eq=False)
class Row:
    condition: Condition
    recipe: Recipe
    tally: Tally
    cases: tuple[Case, ...]
    """Every error, and one correct test of each word."""
    speakers: Mapping[str, Tally]
    confusions: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By (spoken, heard), for isolated words."""
    figures: Mapping[str, Cell] = field(default_factory=dict)
    """Other measurements, by column key."""
    outcomes: Outcomes = field(default_factory=dict)

    @property
    def mistakes(self) -> list[Case]:
        return [case for case in self.cases if case.wrong]

    def cell(self, key: str) -> Cell:
        tally = self.tally
        counts: dict[str, Cell] = {
            "tests": tally.tests,
            "errors": tally.errors,
            "error_percent": tally.percent,
            "interval": tally.interval,
            "no_path": tally.no_path,
        }
        return {**self.condition.names, **counts, **self.figures, **self.condition.published}.get(key)

    def numbers(self, key: str) -> tuple[float, ...]:
        cell = self.cell(key)
        return cell if isinstance(cell, tuple) else (cell,) if isinstance(cell, int | float) else ()


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    help: str = ""
    format: str = "g"

    @property
    def published(self) -> bool:
        return self.key.startswith("published")

    def text(self, row: Row) -> str:
        cell = row.cell(self.key)
        if isinstance(cell, str):
            return cell
        if self.key == P_VALUE and isinstance(cell, float) and cell < _SMALLEST_P:
            return f"<{_SMALLEST_P:g}"
        between = "–" if self.key == "interval" else " / "
        return between.join(format(number, self.format) for number in row.numbers(self.key))


class Point(NamedTuple):
    x: float
    """A number, or the index of one of the chart's categories."""
    y: float
    row: int
    interval: tuple[float, float] | None = None


@dataclass(frozen=True)
class Series:
    name: str
    points: tuple[Point, ...]
    published: tuple[Point, ...] = ()


@dataclass(frozen=True)
class Chart:
    name: str
    """One word, for file names and tabs."""
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    categories: tuple[str, ...] = ()
    """If there are any, points are laid out by category and not joined."""
    logarithmic: Literal["", "x", "y"] = ""
    """The axis whose values are positive and differ by orders of magnitude."""


@dataclass(frozen=True)
class EndpointLoss:
    """The finding that a row makes under half as many errors with the default detector."""

    row: str
    errors: int
    errors_by_default: int

    def __str__(self) -> str:
        return (
            f"Endpoints cause most of these errors: with the default detector, the best row ({self.row}) "
            f"has {self.errors_by_default} instead of {self.errors}."
        )


@dataclass(frozen=True, eq=False)
class Result:
    experiment: str
    title: str
    method: str
    """The recipe, the protocol and the size of the corpus, in a line."""
    protocol: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    charts: tuple[Chart, ...]
    source: str
    """Of the published figures; empty if there are none."""
    notes: tuple[str, ...]
    unreadable: tuple[FileError, ...]
    """Recordings that were left out."""
    endpoint_loss: EndpointLoss | None = None

    @property
    def best(self) -> int:
        """The index of the first row with the least error."""
        return best_of(self.rows)


def best_of(rows: Sequence[Row]) -> int:
    return min(range(len(rows)), key=lambda index: rows[index].tally.percent)


def compared_with(rows: Sequence[Row], chosen: int) -> list[Row]:
    """Each row with its paired test against the chosen one."""
    tests = (None if row is rows[chosen] else paired_p(row.outcomes, rows[chosen].outcomes) for row in rows)
    return [replace(row, figures={**row.figures, P_VALUE: p}) for row, p in zip(rows, tests, strict=True)]
