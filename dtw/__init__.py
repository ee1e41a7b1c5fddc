"""Dynamic time warping: sequences to alignments. Rows are test frames, columns reference frames.

`align` finds and explains the path through one grid, `distance` gives the number alone for sequences of
any length, and `TemplateBank` matches a test against many templates at once. See docs/dtw.md.

The supported names are those in `__all__` here and in `dtw.connected`, `dtw.hmm` and `dtw.templates`.
"""

from dtw.banks.lanes import TemplateBank
from dtw.banks.serial import BlockBank, ShiftBank
from dtw.checks import MAX_CELLS, EmptyInputError, GridTooLargeError, NotFiniteError
from dtw.costs import local_costs
from dtw.ends import Ends
from dtw.grid.alignment import Alignment
from dtw.grid.blocks import align_blocks
from dtw.grid.no_path import NoPath
from dtw.grid.shift import ShiftedAlignment, align_shifted
from dtw.grid.steps import Detour, Recurrence, Step, Term
from dtw.metrics import METRICS
from dtw.patterns import FAMILIES, PATTERNS, Move, Pattern, format_pattern, parse_pattern
from dtw.regions import Band, Parallelogram, Region, SlantedBand, linear_path
from dtw.warp import align, distance

__all__ = [
    "FAMILIES",
    "MAX_CELLS",
    "METRICS",
    "PATTERNS",
    "Alignment",
    "Band",
    "BlockBank",
    "Detour",
    "EmptyInputError",
    "Ends",
    "GridTooLargeError",
    "Move",
    "NoPath",
    "NotFiniteError",
    "Parallelogram",
    "Pattern",
    "Recurrence",
    "Region",
    "ShiftBank",
    "ShiftedAlignment",
    "SlantedBand",
    "Step",
    "TemplateBank",
    "Term",
    "align",
    "align_blocks",
    "align_shifted",
    "distance",
    "format_pattern",
    "linear_path",
    "local_costs",
    "parse_pattern",
]
