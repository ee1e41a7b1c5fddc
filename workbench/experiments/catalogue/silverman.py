"""The connected-word decoders that Silverman and Morgan (1990) review."""

from collections.abc import Sequence

from workbench.experiments.catalogue.charts import by_category, series_of
from workbench.experiments.design import Experiment, Request
from workbench.experiments.results import Chart, Column, Condition, Row
from workbench.experiments.strings import FLUENT, Splicing
from workbench.recipe import Recipe
from workbench.recipe.connected import DECODERS as LABELS

# Its DP searches over its metrics, with M the band's width and L the number of levels.
_TABLE_V = {"two-level": "M", "level-building": "L/3", "one-pass": "1"}
_SPLICINGS = {"End to end": Splicing(), "Fast, overlapping": FLUENT}

STRING_COLUMNS = (
    Column("insertions", "Inserted", "Errors that are words too many.", "d"),
    Column("deletions", "Deleted", "Errors that are words left out.", "d"),
    Column("distances_per_word", "Distances", "Local distances for each word spoken.", ".0f"),
    Column("steps_per_distance", "DP steps", "Cells of the recursion for each local distance.", ".1f"),
)


def _decoders(recipe: Recipe, request: Request) -> list[Condition]:
    return [
        Condition(
            {"Decoder": label, "Strings": name},
            {"connected.decoder": decoder},
            splicing=splicing,
            published={"published_steps_per_distance": _TABLE_V.get(decoder)},
        )
        for decoder, label in LABELS.items()
        for name, splicing in _SPLICINGS.items()
    ]


def _charts(rows: Sequence[Row]) -> list[Chart]:
    errors = by_category(rows, "Error by decoder", "Decoder", series="Strings")
    names = errors.categories
    work = series_of(
        rows, "Strings", lambda row: (names.index(row.condition.names["Decoder"]),), y="steps_per_distance"
    )
    return [errors, Chart("work", "Work by decoder", "", "DP steps for each local distance", work, names)]


DECODERS = Experiment(
    "Connected-word decoders",
    "Silverman and Morgan's Table V: the errors and the work of each decoder, on strings of 3 to 10 words "
    "spliced from the test takes.",
    "default",
    _decoders,
    _charts,
    (*STRING_COLUMNS, Column("published_steps_per_distance", "Table V*", "M: band width. L: levels.")),
    references=3,
    source="Silverman and Morgan 1990, Table V: formulas, not measurements; M is the band, L the levels",
    notes=("The strings are spliced from isolated takes, and are no real connected speech.",),
)
