"""Davis and Mermelstein's alignment (sections III.B-C): shift first, then warp near the diagonal."""

import numpy as np
from numpy.typing import ArrayLike

from dtw.checks import Cell, Floats, as_cost, check_size, finite_frames
from dtw.grid.alignment import Alignment
from dtw.grid.patterned import PatternSearch
from dtw.regions import Parallelogram
from dtw.rules import rules_for

SHIFT_RULES = rules_for("davis", Parallelogram(2))


class ShiftedAlignment(Alignment):
    """An alignment on a square grid, in which the shorter word has been padded with silence."""

    def __init__(self, square: Floats, offsets: Cell) -> None:
        super().__init__(PatternSearch(SHIFT_RULES, (len(square), len(square))), square)
        self.offsets = offsets
        """The row of the test's first frame and the column of the reference's."""


def align_shifted(cost: ArrayLike, silence: tuple[ArrayLike, ArrayLike]) -> ShiftedAlignment:
    """Pad the shorter word with silence where that makes the diagonal cheapest, then warp (eq. 9).

    `cost` is (N, M). `silence` is the cost of each test frame, (N,), and of each reference frame, (M,),
    against a silent frame. A path always exists, since the diagonal is one.

    >>> result = align_shifted([[9, 0, 9, 9], [9, 9, 0, 9]], ([5, 5], [1, 5, 5, 1]))
    >>> result.offsets, result.distance
    ((1, 0), 0.5)
    """
    from dtw.kernels.shift import pad_at_best_shift

    matrix = as_cost(cost)
    n, m = matrix.shape
    test, reference = (finite_frames(costs, "the cost of silence").flatten() for costs in silence)
    if (len(test), len(reference)) != (n, m):
        raise ValueError(f"silence needs {n} costs for the test and {m} for the reference")
    size = max(n, m)
    check_size(size, size)
    square = np.empty((size, size))
    shift = pad_at_best_shift(matrix, 0, m, test, reference, square)
    return ShiftedAlignment(square, (shift, 0) if n < m else (0, shift))
