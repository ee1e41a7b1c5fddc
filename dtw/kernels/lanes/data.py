"""What the bank's kernel is given."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dtw.checks import Floats, Integers
from dtw.kernels.lanes.costs import Singles
from dtw.rules import Prices, Table


class Packed(NamedTuple):
    """Templates sorted by length and interleaved. Block b has columns `bases[b]` to `bases[b + 1]`.

    If they are segmented, `singles` or `doubles` holds a block's segments instead of its columns: those of
    all its templates together, in order of time, so that no lane is padding.
    """

    singles: Singles
    """(columns, d, LANES) for a difference metric; empty for a dot metric."""
    doubles: Floats
    """The same for a dot metric."""
    segment_lengths: Singles
    """(columns, LANES), or empty if costs are not weighted."""
    times: Singles
    """(columns, LANES), or empty if the pattern is not timed."""
    bases: Integers
    lengths: Integers
    """(blocks, LANES); spare lanes have length 0."""
    sizes: Integers
    """(blocks, LANES) each template's row in the limits."""
    slack: Integers
    """(blocks, LANES, 2) columns that may be left out at the start and at the end."""
    owners: NDArray[np.int32]
    """(columns, LANES) the quad of `Scratch.quads` with each frame's segment; empty if not segmented."""
    segment_bases: Integers
    """(blocks + 1,) where each block's segments begin, in vectors."""


class Query(NamedTuple):
    """The test, and what depends on it."""

    singles: Singles
    """(strips, d, STRIP), padded with zeros; empty as in `Packed`."""
    doubles: Floats
    segment_lengths: Floats
    """Padded to whole strips."""
    times: Floats
    frames: int
    start_slack: int
    end_slack: int
    low: Integers
    """(distinct template lengths, frames), or empty if the whole grid is searched."""
    high: Integers
    scales: Floats
    """(blocks, LANES) a factor on each distance."""
    repeats: Integers
    """The frames in each segment; empty if the templates are not segmented."""


class Method(NamedTuple):
    table: Table
    prices: Prices
    metric: int
    depth: int
    margin: int
    """The pattern's reach: `depth` rows up and `margin` columns back."""
    cost_rows: int
    total_rows: int
    """The rows in the two rings: powers of two, that hold a strip and what its moves reach."""
    along_row: bool
    """Some move stays in its row."""
    three_step: bool
    """The moves are (1,1), (1,0) and (0,1), and the first has the first cell's weight, above zero."""
    slope_two: bool
    """The moves are (1,1), (1,1) (1,0) and (1,1) (0,1), as in Brown's eq. 3.15; the first has weight."""
    masked: bool
    """Cells outside the limits are barred, rather than merely of no use."""


class Scratch(NamedTuple):
    """One thread's working memory."""

    cost: Singles
    total: Singles
    spans: Integers
    """(frames, 2) the columns that any lane of the block needs in each row."""
    used: Integers
    """(rows of `total`, 2) the columns that were last written in each."""
    edges: Singles
    """(STRIP, 2, LANES) each lane's own first and last column in the rows of a strip."""
    ceilings: Singles
    """(LANES,) the total past which a template cannot be among the best."""
    best: Floats
    """The least distances so far, ascending; empty when nothing is to be abandoned."""
    owners: Integers
    """The test segment of each row, padded to whole strips."""
    quads: Singles
    """For each segment of the block, its costs against a strip of test segments."""
    spread: Singles
    """(2 STRIP, columns, LANES) a ring of rows, each a test segment's costs against the frames."""
    evaluated: Integers
    """(1,) how many times STRIP by LANES local costs have been computed."""
