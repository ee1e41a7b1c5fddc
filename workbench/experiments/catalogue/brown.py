"""Brown's (1982) experiments of section 5.3, and those that he proposes in 6.1."""

from collections.abc import Sequence

from workbench.experiments.catalogue.charts import ERROR, by_category, series_of
from workbench.experiments.columns import PUBLISHED
from workbench.experiments.design import Experiment, Request
from workbench.experiments.results import Cell, Chart, Column, Condition, Row
from workbench.recipe import Recipe
from workbench.recipe.option import Value

_CORPUS = "30 calculator words, 4 speakers, one reference take and five tests"
_METHODS = {"ignore": "1: ignore", "weight": "2: weight", "expand": "3: expand", "block": "Block"}
_TARGETS = (0, 50, 75, 90)

_TABLE_5_2 = {"cosh": 1.69, "cepstral": 2.36, "itakura": 3.53}
# The rest are at each of `_TARGETS`.
_TABLE_5_3 = {"threshold": (0.0, 2.5, 3.75, 5.75), "compression": (0.0, 46.8, 73.6, 87.7)}
_TABLES_5_4_TO_5_6 = {
    "ignore": (1.69, 6.71, 17.8, 39.4),
    "weight": (1.69, 8.22, 18.6, 37.6),
    "expand": (1.69, 2.18, 4.70, 20.6),
}
_TABLE_5_7 = {
    "ignore": (17.3, 4.17, 0.89, 0.18),
    "weight": (17.3, 4.26, 0.89, 0.18),
    "expand": (17.3, 7.76, 5.04, 4.37),
}

_ERRORS = Column(PUBLISHED, "Brown's %*", "Brown's error, on another corpus.")
_COMPRESSION = Column(
    "compression", "Saved %", "The share of the tests' frames that segmenting saved.", ".1f"
)
_THRESHOLD = Column("threshold", "Threshold", "Fitted on each set of references; this is the mean.", ".2f")
_COMPRESSED = "Compression of the test words (%)"
_TIME = "Time per warp (µs)"


def _distances(recipe: Recipe, request: Request) -> list[Condition]:
    return [
        Condition(
            {"Distance": name.capitalize()},
            {"features.kind": "lpc", "features.distance": name},
            compression=0,
            published={PUBLISHED: error},
        )
        for name, error in _TABLE_5_2.items()
    ]


def _published(method: str, target: int) -> dict[str, Cell]:
    if method not in _TABLE_5_7:
        return {}
    at = _TARGETS.index(target)
    return {
        PUBLISHED: _TABLES_5_4_TO_5_6[method][at],
        "published_seconds_per_warp": _TABLE_5_7[method][at],
        **{f"published_{key}": values[at] for key, values in _TABLE_5_3.items()},
    }


def _compression(recipe: Recipe, request: Request) -> list[Condition]:
    return [
        Condition(
            {"Method": name, "Target": f"{target}%"},
            {"alignment.method": "warp", "alignment.duration": method},
            compression=target,
            published=_published(method, target),
        )
        for method, name in _METHODS.items()
        for target in _TARGETS
    ]


def _saved(row: Row) -> tuple[float, ...]:
    return row.numbers("compression")


def _compression_charts(rows: Sequence[Row]) -> list[Chart]:
    # The block recursion comes last, and its curve would only cover method 3's.
    errors = series_of(rows, "Method", _saved, lambda row: row.numbers("published_compression"))[:-1]
    times = series_of(rows, "Method", _saved, y="microseconds_per_warp")
    sizes = series_of(rows, "Method", _saved, y="bytes_per_template")
    trade = series_of(rows, "Method", lambda row: row.numbers("microseconds_per_warp"))
    return [
        Chart("error", "Error against compression", _COMPRESSED, ERROR, errors),
        Chart("time", "Time against compression", _COMPRESSED, _TIME, times, logarithmic="y"),
        Chart("storage", "Storage against compression", _COMPRESSED, "Bytes per template", sizes),
        Chart("trade-off", "Error against time", _TIME, ERROR, trade, logarithmic="x"),
    ]


_CONSTRAINTS: dict[str, dict[str, Value]] = {
    "Slope 1.5": {"pattern": "symmetricP2"},
    "Slope 2 (Brown)": {"pattern": "typeIds"},
    "Slope 3": {"pattern": "symmetricP05"},
    "Any slope": {"pattern": "symmetric2"},
    "Any slope, band": {"pattern": "symmetric2", "band": "slanted", "band_width": 5},
    "Myers II d": {"pattern": "typeIId"},
    "Myers IV c": {"pattern": "typeIVc"},
    "Itakura (Myers III c)": {"pattern": "itakura"},
    "Five paths": {"pattern": "fivePath"},
}


def _constraints(recipe: Recipe, request: Request) -> list[Condition]:
    words = [("expand", 0), ("ignore", 50), ("weight", 50), ("expand", 50)]
    return [
        Condition(
            {"Constraint": name, "Words": f"{_METHODS[method]}, {target}%" if target else "Unsegmented"},
            {f"alignment.{k}": v for k, v in {"method": "warp", "duration": method, **values}.items()},
            compression=target,
            published=_published(method, target) if values["pattern"] == "typeIds" else {},
        )
        for name, values in _CONSTRAINTS.items()
        for method, target in words
    ]


_ADJACENT: dict[str, Value] = {
    "method": "threshold",
    "comparison": "previous",
    "lag": 1,
    "representative": "average",
}
_SEGMENTERS: dict[str, dict[str, Value]] = {
    "Previous frame (Brown)": {},
    "Two frames back": {"lag": 2},
    "Segment's first frame": {"comparison": "first"},
    "Running average": {"comparison": "average"},
    "Peak picking": {"method": "peaks"},
    "Trace": {"method": "trace"},
    "Equal lengths": {"method": "linear"},
    "Brown, middle frame kept": {"representative": "middle"},
}


def segmenter_options() -> dict[str, dict[str, Value]]:
    return {
        name: {f"segmentation.{key}": value for key, value in {**_ADJACENT, **values}.items()}
        for name, values in _SEGMENTERS.items()
    }


def _segmenters(recipe: Recipe, request: Request) -> list[Condition]:
    return [
        Condition(
            {"Segmenter": name, "Target": f"{target}%"},
            segmenter_options()[name],
            compression=target,
            published={} if values else _published(recipe.alignment.duration, target),
        )
        for name, values in _SEGMENTERS.items()
        for target in _TARGETS[1:]
    ]


def _segmenter_charts(rows: Sequence[Row]) -> list[Chart]:
    curves = series_of(rows, "Segmenter", _saved, lambda row: row.numbers("published_compression"))
    return [
        by_category(rows, "Error by segmenter and target compression", "Segmenter", series="Target"),
        Chart("compression", "Error against compression", _COMPRESSED, ERROR, curves),
    ]


DISTANCES = Experiment(
    "Distances",
    "Brown's Table 5.2: the cosh, cepstral and Itakura distances on unsegmented words.",
    "brown",
    _distances,
    lambda rows: [by_category(rows, "Error by distance measure", "Distance")],
    (_ERRORS,),
    source=f"Brown 1982, Table 5.2: {_CORPUS}",
)
COMPRESSION = Experiment(
    "Compression",
    "Brown's Tables 5.3 to 5.7: error, time and storage against compression for his three ways of handling "
    "segment lengths, and for the block recursion that he proposed.",
    "brown",
    _compression,
    _compression_charts,
    (
        _ERRORS,
        _COMPRESSION,
        Column("microseconds_per_warp", "µs/warp", "Local distances and recursion, in a large bank.", ".2f"),
        Column("published_seconds_per_warp", "His s/warp*", "Brown's time, on his own computer.", ".2f"),
        Column("distances_per_warp", "Distances", "Local distances computed for each warp.", ".0f"),
        Column("bytes_per_template", "Bytes", "The memory that a template takes in the bank.", ".0f"),
        _THRESHOLD,
        Column("published_threshold", "His dB*", "Brown's threshold, on another corpus.", ".2f"),
        Column("published_compression", "His saved %*", "Brown's compression, on another corpus.", ".1f"),
    ),
    source=f"Brown 1982, Tables 5.3 to 5.7: {_CORPUS}",
    notes=(
        "The block recursion has method 3's errors; it is slower here, as it takes templates one by one.",
    ),
    timed=True,
)
CONSTRAINTS = Experiment(
    "Slope constraints",
    "Brown's question in 6.1.2: do looser slopes rescue methods 1 and 2? "
    "Each step pattern on unsegmented words, and with each method at 50% compression.",
    "brown",
    _constraints,
    lambda rows: [by_category(rows, "Error by path constraint", "Constraint", series="Words")],
    (_ERRORS,),
    source=f"Brown 1982, Tables 5.4 to 5.6: {_CORPUS}",
)
SEGMENTERS = Experiment(
    "Segmenters",
    "Brown's question in 6.1.1: do the running average and peak picking segment better than a threshold "
    "on adjacent frames?",
    "brown",
    _segmenters,
    _segmenter_charts,
    (_ERRORS, _COMPRESSION, _THRESHOLD),
    source=f"Brown 1982, Tables 5.4 to 5.6: {_CORPUS}",
    notes=("Not every segmenter can reach every target: compare rows by what they saved.",),
)
