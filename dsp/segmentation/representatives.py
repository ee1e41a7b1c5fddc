"""The one vector that stands for a segment (Brown 2.1.6)."""

import numpy as np
from numpy.typing import ArrayLike

from dsp.arrays import Floats, Indices, as_rows

REPRESENTATIVES = ("average", "first", "middle", "last")


def represent(values: ArrayLike, starts: ArrayLike, *, by: str = "average") -> Floats:
    """(segments, coefficients) from (frames, coefficients) and first frames: eqs. 2.8 to 2.11.

    Give LPC as reflection coefficients: a mean of predictor coefficients may be unstable.

    >>> represent([[1.0], [2.0], [6.0], [8.0]], [0, 3]).ravel()
    array([3., 8.])
    """
    rows, firsts = as_rows(values), np.asarray(starts, dtype=np.int64)
    lengths: Indices = np.append(firsts[1:], len(rows)) - firsts
    if not len(firsts) or firsts[0] != 0 or lengths.min() < 1:
        raise ValueError(f"segment starts must ascend from 0 and lie within the {len(rows)} frames")
    match by:
        case "average":
            return np.asarray(np.add.reduceat(rows, firsts) / lengths[:, None])
        case "first":
            return rows[firsts]
        case "middle":
            return rows.take(firsts + (lengths - 1) // 2, axis=0)
        case "last":
            return rows.take(firsts + lengths - 1, axis=0)
    raise ValueError(f"the representative is one of {', '.join(REPRESENTATIVES)}; not {by!r}")
