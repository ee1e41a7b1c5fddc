"""Any one option of the recipe, over any values."""

import math
from collections.abc import Sequence

from workbench.errors import RecipeError
from workbench.experiments.catalogue.charts import ERROR, by_category, series_of
from workbench.experiments.catalogue.silverman import STRING_COLUMNS
from workbench.experiments.design import Experiment, Request
from workbench.experiments.results import Chart, Column, Condition, Row
from workbench.experiments.strings import Splicing
from workbench.recipe import Option, Recipe, find_option
from workbench.recipe.option import Value

_MOST_VALUES = 200


def suggested_values(key: str, recipe: Recipe) -> str:
    """Every choice that suits the recipe, or a few numbers about its own, written as a user would."""
    spec, now = find_option(key), recipe.get(key)
    if isinstance(now, bool):
        return "false, true"
    if isinstance(now, str):
        return ", ".join(spec.offered(recipe) if spec.offered else spec.choices or [now])
    step = spec.step or 1
    # A fine step, in a wide range, would show no difference.
    coarse = min((spec.high - spec.low) / step / 30, 4) if spec.step else 1
    step *= max(round(abs(now) / 4 / step), round(coarse), 1)
    below = min(2, math.floor((now - spec.low) / step))
    numbers = [now + (n - below) * step for n in range(5)]
    return ", ".join(f"{number:g}" for number in numbers if number <= spec.high)


def parse_values(key: str, text: str) -> list[Value]:
    """Separated by commas, or by | where a value may hold commas. Numbers may be `first:last:step`."""
    spec = find_option(key)
    free_text = isinstance(spec.default, str) and spec.choices is None
    given = [part.strip() for part in text.split("|" if free_text else ",")]
    values = [
        spec.parse(key, each) for part in given if part or free_text for each in _spelt_out(key, spec, part)
    ]
    if not 1 <= len(values) <= _MOST_VALUES:
        raise RecipeError(f"a sweep takes 1 to {_MOST_VALUES} values, not {len(values)}")
    return list(dict.fromkeys(values))


def _spelt_out(key: str, spec: Option, part: str) -> list[str]:
    if isinstance(spec.default, bool | str) or ":" not in part:
        return [part]
    try:
        first, last, step = map(float, part.split(":"))
        steps = math.floor((last - first) / step + 1e-9)
    except (ValueError, ArithmeticError):
        steps = -1
    if not 0 <= steps < _MOST_VALUES:
        raise RecipeError(f"{key}: {part!r} is not first:last:step with 1 to {_MOST_VALUES} values")
    return [f"{round(first + n * step, 9):.9g}" for n in range(steps + 1)]


def _conditions(recipe: Recipe, request: Request) -> list[Condition]:
    key = request.option
    if not key:
        raise RecipeError("a sweep needs an option to vary, such as --option features.hop --values 5,10,20")
    spec = find_option(key)
    if spec.applies is not None and not spec.applies(recipe):
        raise RecipeError(f"{key} has no effect under this recipe; first set the option that it belongs to")
    splicing = Splicing() if key.startswith("connected.") else None
    return [
        Condition({key: _written(value)}, {key: value}, splicing=splicing)
        for value in parse_values(key, request.values or suggested_values(key, recipe))
    ]


def _written(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return value or "(none)" if isinstance(value, str) else f"{value:.9g}"


def _charts(rows: Sequence[Row]) -> list[Chart]:
    (key,) = rows[0].condition.values
    spec = find_option(key)
    title = f"Error by {key}"
    if isinstance(spec.default, bool | str):
        return [by_category(rows, title, key)]
    curve = series_of(rows, "", lambda row: (float(row.condition.values[key]),))
    return [Chart("error", title, spec.label + (f" ({spec.unit})" if spec.unit else ""), ERROR, curve)]


SWEEP = Experiment(
    "Sweep an option",
    "Error against any one option of the recipe. Those of connected words are tried on spliced strings.",
    None,
    _conditions,
    _charts,
    (
        Column("compression", "Saved %", "The share of the tests' frames that segmenting saved.", ".1f"),
        Column("not_sure", "Not sure", "Answers past the rejection threshold, whether right or wrong.", "d"),
        *STRING_COLUMNS,
    ),
)
