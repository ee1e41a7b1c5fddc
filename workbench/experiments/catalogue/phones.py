"""Every segmenter against marked phones."""

from collections.abc import Sequence

from workbench.experiments.catalogue.brown import segmenter_options
from workbench.experiments.design import Experiment, Request
from workbench.experiments.results import Chart, Column, Condition, Point, Row, Series
from workbench.recipe import Recipe, preset

_FRAMES = ("features.rate", "features.window", "features.hop")
_MOST_DENSE = 1.8  # boundaries found for each one marked; past that, R-values are far below 0


def _segmenters(recipe: Recipe, request: Request) -> list[Condition]:
    # Which frame stands for a segment moves no boundary.
    segmenters = {
        n: v for n, v in segmenter_options().items() if v["segmentation.representative"] == "average"
    }
    phones = {key: preset("phones").get(key) for key in (*_FRAMES, "segmentation.method")}
    segmenters["Phone-sized"] = phones
    segmenters["Preset phones, not fitted"] = {
        **phones,
        "segmentation.threshold": preset("phones").segmentation.threshold,
    }
    return [Condition({"Segmenter": name}, values) for name, values in segmenters.items()]


def _charts(rows: Sequence[Row]) -> list[Chart]:
    def curve(index: int, row: Row) -> Series:
        points = sorted(set(zip(row.numbers("curve_density"), row.numbers("curve_r_value"), strict=True)))
        return Series(row.condition.title, tuple(Point(x, y, index) for x, y in points if x <= _MOST_DENSE))

    names = tuple(row.condition.title for row in rows)
    reached = Series(
        "", tuple(Point(index, row.numbers("r_value")[0], index) for index, row in enumerate(rows))
    )
    curves = (
        curve(i, row) for i, row in enumerate(rows) if "segmentation.threshold" not in row.condition.values
    )
    return [
        Chart("rvalue", "R-value by segmenter", "", "R-value", (reached,), names),
        Chart(
            "threshold",
            "R-value as the threshold falls",
            "Boundaries found for each one marked",
            "R-value",
            tuple(series for series in curves if series.points),
        ),
    ]


PHONES = Experiment(
    "Segments against phones",
    "Each segmenter's boundaries against those of a tier of phones, within 20 ms.",
    "brown",
    _segmenters,
    _charts,
    (
        Column("threshold", "Threshold", "Fitted on one half of the words for the other; the mean.", ".2f"),
        Column("precision", "Precision", "The share of found boundaries that are hits.", ".3f"),
        Column("recall", "Recall", "The share of marked boundaries that are found.", ".3f"),
        Column("r_value", "R-value", "1 is perfect. Unlike recall, it is not raised by cutting more.", ".3f"),
    ),
    notes=("An error is a miss or an extra boundary. The words' own edges are not counted.",),
    scores="boundaries",
)
