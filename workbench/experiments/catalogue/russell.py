"""Russell, Moore and Tomlinson's (1982) path validity, for one pair of words."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.experiments.catalogue.charts import ERROR, by_category
from workbench.experiments.columns import PUBLISHED
from workbench.experiments.design import Experiment, Request
from workbench.experiments.results import Chart, Column, Condition, Point, Row, Series
from workbench.recipe import Recipe, find_option
from workbench.recipe.option import Value

# Percent errors on their five pairs.
_TABLE_1 = {
    "distance": (33, 43, 40, 10, 15),
    "slope": (18, 35, 33, 5, 12),
    "lambda1": (8, 9, 40, 33, 52),
    "lambda2": (4, 4, 0, 20, 31),
    "distance and lambda1": (6, 3, 30, 1, 14),
    "distance and lambda2": (1, 4, 0, 3, 13),
}
_MEASURES = {"lambda1": "Λ1", "lambda2": "Λ2"}
_USUAL_K, _OTHER_KS = 5, (2, 10, 20, 50)
_TABLE_ROWS = len(_TABLE_1)


def _condition(rule: str, k: str, validity: str, column: str = "", **values: Value) -> Condition:
    return Condition(
        {"Rule": rule, "K": k},
        {"recognition.validity": validity, **{key.replace("_", ".", 1): v for key, v in values.items()}},
        published={PUBLISHED: _TABLE_1[column]} if column else {},
    )


def _combined(measure: str, k: int) -> Condition:
    column = f"distance and {measure}" if k == _USUAL_K else ""
    return _condition(f"Distance and {_MEASURES[measure]}", f"{k}%", measure, column, recognition_closeness=k)


def _validity(recipe: Recipe, request: Request) -> list[Condition]:
    always = find_option("recognition.closeness").high
    return [
        _condition("Distance", "", "off", "distance"),
        _condition("Distance, slope 2", "", "off", "slope", alignment_pattern="symmetricP1"),
        *(_condition(name, "", m, m, recognition_closeness=always) for m, name in _MEASURES.items()),
        *(_combined(measure, _USUAL_K) for measure in _MEASURES),
        *(_combined(measure, k) for measure in _MEASURES for k in _OTHER_KS),
        _condition("Distance, normalised", "", "off", alignment_normalise=True),
        _condition(
            "Distance, normalised and averaged",
            "",
            "off",
            alignment_normalise=True,
            recognition_templates="iterative",
        ),
    ]


def _charts(rows: Sequence[Row]) -> list[Chart]:
    def curve(measure: str) -> tuple[Point, ...]:
        # With K = 0 the distance alone decides, as in the first row.
        at = {0: 0.0} | {
            index: row.recipe.recognition.closeness
            for index, row in enumerate(rows)
            if row.condition.names["K"] and row.recipe.recognition.validity == measure
        }
        return tuple(Point(k, rows[n].tally.percent, n, rows[n].tally.interval) for n, k in at.items())

    curves = tuple(Series(f"Distance and {name}", curve(measure)) for measure, name in _MEASURES.items())
    table = by_category(rows[:_TABLE_ROWS], "Error by decision rule", "Rule")
    return [
        replace(table, title=f"{table.title}, with K = {_USUAL_K}%"),
        Chart(
            "closeness",
            "Error against K",
            "K: validity decides within this % of the best distance",
            ERROR,
            curves,
        ),
    ]


VALIDITY = Experiment(
    "Path validity",
    "Russell's Table 1 and Fig. 2: telling two words apart by cumulative distance, by how the path is "
    "timed, and by timing only where the distances are within K.",
    "russell",
    _validity,
    _charts,
    (Column(PUBLISHED, "Their %*", "Their errors on five pairs, on another corpus."),),
    # One reference utterance for each word, and ten more to learn its timing from.
    references=11,
    source="Russell, Moore and Tomlinson 1982, Table 1: five pairs, the combined rules at their best K",
    scores="pair",
    settings={"recognition.templates": "first", "alignment.normalise": False},
)
