"""The endpoint detectors against checked edges."""

from collections.abc import Sequence

from workbench.experiments.catalogue.charts import by_category
from workbench.experiments.design import Experiment, Request
from workbench.experiments.results import Chart, Column, Condition, Point, Row, Series
from workbench.experiments.running.edges import TOLERANCE, TOLERANCES
from workbench.recipe import Recipe, find_option


def _detectors(recipe: Recipe, request: Request) -> list[Condition]:
    methods = find_option("endpoints.method").choices or {}
    return [Condition({"Detector": label}, {"endpoints.method": name}) for name, label in methods.items()]


def _charts(rows: Sequence[Row]) -> list[Chart]:
    curves = tuple(
        Series(
            row.condition.title,
            tuple(Point(x, y, index) for x, y in zip(TOLERANCES, row.numbers("within"), strict=True)),
        )
        for index, row in enumerate(rows)
    )
    return [
        Chart("tolerance", "Edges found, by tolerance", "Tolerance (ms)", "Edges within it (%)", curves),
        by_category(rows, "Error by detector", "Detector", label=f"Edges more than {TOLERANCE} ms off (%)"),
    ]


ENDPOINTS = Experiment(
    "Endpoint detectors",
    "Each detector against the edges that you have corrected, accepted or imported from label files.",
    # Not the project's recipe, whose detector may have been fitted to these very edges.
    "default",
    _detectors,
    _charts,
    (Column("median_ms", "Median ms", "The median distance from the checked edge, of those found.", ".1f"),),
    notes=(f"An error is an edge more than {TOLERANCE} ms from the checked one.",),
    scores="edges",
)
