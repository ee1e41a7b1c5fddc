"""Distances between frames.

Each is a plain vector metric between an embedding of the test frame and one of the reference frame.
An aligner that knows the seven metrics can therefore use any distance, knowing nothing about speech.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from dsp.arrays import DB_PER_LOG, Floats, as_rows, row_dots
from dsp.prediction import recursions

# Each takes two arrays that broadcast, and reduces the last axis.
_METRICS: Mapping[str, Callable[[Floats, Floats], Floats]] = {
    "euclidean": lambda x, y: np.linalg.norm(x - y, axis=-1),
    "cityblock": lambda x, y: np.abs(x - y).sum(axis=-1),
    "chebyshev": lambda x, y: np.abs(x - y).max(axis=-1),
    "one_minus_dot": lambda x, y: np.maximum(1 - row_dots(x, y), 0),
    "log_dot": lambda x, y: np.log(np.maximum(row_dots(x, y), 1)),
    "dot": lambda x, y: np.maximum(row_dots(x, y), 1),
    "acosh_dot": lambda x, y: np.arccosh(np.maximum(row_dots(x, y), 1)),
}
_BLOCK_VALUES = 1 << 20


@dataclass(frozen=True)
class Distance:
    """d(test, reference) = scale * metric(as_test(test), as_reference(reference)).

    Both embeddings take (frames, coefficients) and give (frames, any width).
    """

    name: str
    label: str
    metric: str
    unit: str = ""
    scale: float = 1.0
    as_test: Callable[[ArrayLike], Floats] = as_rows
    as_reference: Callable[[ArrayLike], Floats] = as_rows

    def pairwise(self, test: ArrayLike, reference: ArrayLike) -> Floats:
        """(N, M): every test frame against every reference frame."""
        x, y = self._embed(test, reference)
        distances = np.empty((len(x), len(y)))
        rows = max(_BLOCK_VALUES // max(y.size, 1), 1)
        for first in range(0, len(x), rows):
            distances[first : first + rows] = self.between(x[first : first + rows, None], y)
        return distances

    def paired(self, test: ArrayLike, reference: ArrayLike) -> Floats:
        """(N,): each test frame against the reference frame in the same row."""
        return self.between(*self._embed(test, reference))

    def between(self, test: Floats, reference: Floats) -> Floats:
        """Like `paired`, for rows that `as_test` and `as_reference` have already embedded."""
        return self.scale * _METRICS[self.metric](test, reference)

    def _embed(self, test: ArrayLike, reference: ArrayLike) -> tuple[Floats, Floats]:
        x, y = as_rows(test), as_rows(reference)
        if x.shape[1] != y.shape[1]:
            raise ValueError(f"test frames have {x.shape[1]} coefficients, reference frames {y.shape[1]}")
        return self.as_test(x), self.as_reference(y)


def unit_length(values: ArrayLike) -> Floats:
    """Each row scaled to length 1. A row that is zero but for rounding has no direction, and stays zero."""
    rows = as_rows(values)
    lengths = np.sqrt(row_dots(rows, rows))
    scaled: Floats = rows / np.where(lengths > 1e-9, lengths, np.inf)[:, None]
    return scaled


def _direction(values: ArrayLike) -> Floats:
    """Zero rows get an axis of their own, so that they too are at no distance from themselves."""
    rows = unit_length(values)
    return np.column_stack([rows, ~rows.any(axis=1)])


def _signal_side(predictor: ArrayLike) -> Floats:
    """R(n) / alpha. Its dot product with `_filter_side` is the likelihood ratio delta / alpha."""
    return np.ascontiguousarray(recursions.response_autocorrelation(recursions.to_reflection(predictor)))


def _filter_side(predictor: ArrayLike) -> Floats:
    """b(0), 2 b(1) ... 2 b(p): Brown's eqs. 4.28 and 4.29."""
    rows = as_rows(predictor)
    lags = recursions.autocorrelation(recursions.inverse_filter(rows), rows.shape[1])
    lags[:, 1:] *= 2
    return lags


def _cosh_test(predictor: ArrayLike) -> Floats:
    """Dotted with `_cosh_reference`, the mean of the two likelihood ratios: Brown's eq. 4.40, plus 1."""
    return np.concatenate([_signal_side(predictor), _filter_side(predictor)], axis=1) / 2


def _cosh_reference(predictor: ArrayLike) -> Floats:
    return np.concatenate([_filter_side(predictor), _signal_side(predictor)], axis=1)


_TABLE = (
    Distance("euclidean", "Euclidean", "euclidean"),
    Distance("absolute", "Absolute value", "cityblock"),
    Distance("chebyshev", "Chebyshev", "chebyshev"),
    Distance("cosine", "Cosine", "one_minus_dot", as_test=_direction, as_reference=_direction),
    # Between predictor coefficients: Brown's eqs. 4.42 and 4.26.
    Distance("cosh", "Cosh", "acosh_dot", "dB", DB_PER_LOG, _cosh_test, _cosh_reference),
    Distance("itakura", "Itakura", "log_dot", "dB", DB_PER_LOG, _signal_side, _filter_side),
    # Davis and Mermelstein's eq. 5: Itakura's ratio without its logarithm, so 1 between equal frames.
    Distance("residual", "Residual ratio", "dot", as_test=_signal_side, as_reference=_filter_side),
    # Between c_1 ... c_L: eq. 4.45. To include its gain term, add a column of c0 / sqrt(2).
    Distance("cepstral", "Cepstral", "euclidean", "dB", DB_PER_LOG * 2**0.5),
)
DISTANCES: Mapping[str, Distance] = MappingProxyType({distance.name: distance for distance in _TABLE})


def get_distance(name: str) -> Distance:
    """The distance of that name in `DISTANCES`.

    >>> get_distance("cosh").pairwise([[0.9], [0.5]], [[0.9], [0.0]]).round(2)
    array([[0.  , 8.41],
           [4.29, 3.24]])
    """
    if name not in DISTANCES:
        raise ValueError(f"the distance is one of {', '.join(DISTANCES)}; not {name!r}")
    return DISTANCES[name]
