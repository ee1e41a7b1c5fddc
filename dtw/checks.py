"""What the package accepts, and a different error for each thing it does not."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Cell = tuple[int, int]

MAX_CELLS = 25_000_000
"""The largest grid that is held whole: 5,000 frames by 5,000."""


class EmptyInputError(ValueError):
    """A sequence has no frames, or a cost matrix no cells."""


class NotFiniteError(ValueError):
    """The input holds NaN, or an infinity where none has a meaning."""


class GridTooLargeError(ValueError):
    """The grid has more than `MAX_CELLS` cells."""


def check_size(n: int, m: int) -> None:
    if n * m > MAX_CELLS:
        raise GridTooLargeError(f"a grid of {n:,} by {m:,} frames is past the limit of {MAX_CELLS:,} cells")


def as_cost(cost: ArrayLike) -> Floats:
    """A private copy of a cost matrix, in which +inf bars a cell."""
    given = _real(cost, "the cost matrix")
    if given.size == 0:
        raise EmptyInputError("the cost matrix is empty")
    if given.ndim != 2:
        raise ValueError(f"the cost matrix is (test frames, reference frames), not of shape {given.shape}")
    check_size(*given.shape)
    matrix = np.array(given, dtype=np.float64, order="C")
    if not matrix.min() > -np.inf:
        i, j = np.argwhere(~(matrix > -np.inf))[0]
        raise NotFiniteError(f"the cost matrix holds {_spelled(matrix[i, j])} at row {i}, column {j}")
    return matrix


def as_frames(frames: ArrayLike, name: str, *, coefficients: int | None = None) -> Floats:
    """(frames, coefficients), not yet checked for NaN; a one-dimensional sequence has one coefficient."""
    array = _real(frames, name)
    if array.size == 0:
        raise EmptyInputError(f"{name} is empty")
    if array.ndim not in (1, 2):
        raise ValueError(f"{name} is (frames, coefficients), not of shape {array.shape}")
    array = array.reshape(len(array), -1)
    if coefficients is not None and array.shape[1] != coefficients:
        raise ValueError(f"{name} has {array.shape[1]} coefficients a frame, not {coefficients}")
    return np.ascontiguousarray(array, dtype=np.float64)


def finite_frames(frames: ArrayLike, name: str, *, coefficients: int | None = None) -> Floats:
    array = as_frames(frames, name, coefficients=coefficients)
    if not np.isfinite(array).all():
        frame, column = np.argwhere(~np.isfinite(array))[0]
        raise NotFiniteError(f"{name} holds {_spelled(array[frame, column])} in frame {frame}")
    return array


def as_durations(durations: ArrayLike | None, frames: int, name: str) -> Floats:
    """One positive number for each frame; all ones if none are given."""
    if durations is None:
        return np.ones(frames)
    array = np.array(durations, dtype=np.float64)
    if array.shape != (frames,) or not (np.isfinite(array) & (array > 0)).all():
        raise ValueError(f"{name} must be {frames} positive numbers")
    return array


def as_lengths(lengths: ArrayLike, segments: int, name: str) -> Integers:
    """One positive whole number of frames for each segment."""
    given = np.asarray(lengths)
    if given.dtype == np.int64 and given.shape == (segments,) and given.min(initial=1) > 0:
        return given.copy()
    array = as_durations(lengths, segments, name)
    if (array != np.rint(array)).any():
        raise ValueError(f"{name} must be whole numbers of frames")
    return array.astype(np.int64)


def starts_of(lengths: Integers) -> Integers:
    """(len(lengths) + 1,) where each of these stretches begins, and where the last ends."""
    return np.concatenate([[0], np.cumsum(lengths)])


def as_pair(pair: Sequence[ArrayLike], name: str) -> tuple[ArrayLike, ArrayLike]:
    if len(pair) != 2:
        raise ValueError(f"{name} are a pair: the test's and the reference's")
    return pair[0], pair[1]


def _real(values: ArrayLike, name: str) -> NDArray[np.generic]:
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype}")
    return array


def _spelled(value: float) -> str:
    return "NaN" if np.isnan(value) else str(value)
