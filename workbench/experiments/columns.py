"""The columns that tables have in common, and their order."""

from collections.abc import Sequence

from workbench.experiments.design import Experiment
from workbench.experiments.results import P_VALUE, Column, Row

PUBLISHED = "published_error_percent"

_INTERVAL = Column("interval", "95% interval", "Wilson's interval of the percentage.", ".1f")
_PAIRED = Column(
    P_VALUE,
    "p",
    "The chance of so uneven a difference from the chosen row on the same tests, were neither better.",
    ".2g",
)
_WORD_COUNTS = (
    Column("tests", "Tests", "Words tested.", "d"),
    Column("errors", "Errors", "", "d"),
    Column("no_path", "No path", "Errors in which no path led to a reference of the word itself.", "d"),
    Column("error_percent", "Error %", "", ".2f"),
    _INTERVAL,
)
_EDGE_COUNTS = (
    Column("tests", "Edges", "Edges that were set or accepted by hand, or come from a label file.", "d"),
    Column("errors", "Errors", "Edges that the detector puts more than 50 ms away, or misses.", "d"),
    Column("no_path", "Missed", "Errors in which the detector found no word there at all.", "d"),
    Column("error_percent", "Error %", "", ".2f"),
    _INTERVAL,
)
_BOUNDARY_COUNTS = (
    Column("tests", "Marked", "Boundaries between the phones of a word.", "d"),
    Column("errors", "Errors", "Marked boundaries that are missed, and extra ones that are found.", "d"),
)


def columns_of(experiment: Experiment, rows: Sequence[Row]) -> tuple[Column, ...]:
    """The conditions' names, the counts, then the experiment's own columns that hold anything."""
    names = (Column(heading, heading) for heading in rows[0].condition.names)
    counts = {"edges": _EDGE_COUNTS, "boundaries": _BOUNDARY_COUNTS}.get(experiment.scores, _WORD_COUNTS)
    own = (c for c in (_PAIRED, *experiment.columns) if any(row.cell(c.key) is not None for row in rows))
    return (*names, *counts, *own)
