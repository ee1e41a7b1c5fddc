"""NumPy standing in for the commonest kernels, where a program cannot wait for them to load or compile.

It gives the same results, to rounding, in ten to fifty times the time. It is off unless it is asked for.
"""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LARGEST_GRID, _MOST_AT_ONCE = 250_000, 10_000_000  # cells

_cells_left = 0.0
_this_thread = threading.local()
compiling = threading.Event()
"""Set while any thread waits for a kernel to compile."""


@contextmanager
def standing_in(cells: float = math.inf) -> Iterator[None]:
    """Let all threads do without kernels, until they have filled so many cells."""
    global _cells_left
    _cells_left = cells
    try:
        yield
    finally:
        _cells_left = 0.0


@contextmanager
def kernels_only() -> Iterator[None]:
    """This thread waits for the kernels, as it must to load them or to time them."""
    before, _this_thread.insists = getattr(_this_thread, "insists", False), True
    try:
        yield
    finally:
        _this_thread.insists = before


def stands_in(n: int = 0, m: int = 0, grids: int = 1) -> bool:
    """Whether NumPy is to do so many grids of n by m cells. If so, they count as filled."""
    global _cells_left
    too_large = n * m > _LARGEST_GRID or n * m * grids > _MOST_AT_ONCE
    if _cells_left <= 0 or too_large or getattr(_this_thread, "insists", False):
        return False
    _cells_left -= n * m * grids
    return True
