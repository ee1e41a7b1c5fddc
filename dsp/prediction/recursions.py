"""The recursions of linear prediction, each over all frames at once.

Arrays are (frames, coefficients). The sign convention is Brown's eq. 4.1: the inverse filter is
A(z) = 1 - sum of a_k z^-k, and reflection coefficient k_i is the last a of the order-i predictor.
"""

import numpy as np
from numpy.typing import ArrayLike

from dsp.arrays import SILENCE, Floats, Samples, as_rows, row_dots

# White noise 90 dB down keeps the model of a pure tone or a constant strictly stable.
_NOISE = 1e-9


def autocorrelation(rows: Samples, order: int) -> Floats:
    """R(0) ... R(order) of each row: Brown's eq. 4.3."""
    width = rows.shape[1]
    lags = np.zeros((len(rows), order + 1))
    for lag in range(min(order + 1, width)):
        lags[:, lag] = row_dots(rows[:, lag:], rows[:, : width - lag])
    return lags


def durbin(lags: Floats) -> Floats:
    """Reflection coefficients from R(0) ... R(p): Brown's eq. 4.6. Silence gives zeros."""
    order = lags.shape[1] - 1
    reflection, predictor = np.empty((2, len(lags), order))
    error = np.maximum(lags[:, 0] * (1 + _NOISE), SILENCE)
    for i in range(order):
        k = (lags[:, i + 1] - row_dots(predictor[:, :i], lags[:, i:0:-1])) / error
        _raise_order(predictor, i, k)
        reflection[:, i] = k
        error *= 1 - k * k
    return np.array(reflection)


def burg(rows: Floats, order: int) -> Floats:
    """Reflection coefficients, each minimising the sum of the forward and backward errors."""
    reflection = np.zeros((len(rows), order))
    noise = np.maximum(2 * _NOISE * row_dots(rows, rows), SILENCE)
    forward = backward = rows
    for i in range(order):
        forward, backward = forward[:, 1:], backward[:, :-1]
        energy = row_dots(forward, forward) + row_dots(backward, backward) + noise
        reflection[:, i] = 2 * row_dots(forward, backward) / energy
        k = reflection[:, i, None]
        forward, backward = forward - k * backward, backward - k * forward
    return reflection


def to_predictor(reflection: ArrayLike) -> Floats:
    """Predictor coefficients a_1 ... a_p from reflection coefficients: Brown's eq. 4.18.

    >>> to_predictor([[0.5, -0.2]])
    array([[ 0.6, -0.2]])
    """
    rows = as_rows(reflection)
    predictor = np.empty(rows.shape, order="F")
    for i in range(rows.shape[1]):
        _raise_order(predictor, i, rows[:, i])
    return np.ascontiguousarray(predictor)


def to_reflection(predictor: ArrayLike) -> Floats:
    """The inverse of `to_predictor`; `ValueError` if a filter is unstable.

    >>> to_reflection([[0.6, -0.2]])
    array([[ 0.5, -0.2]])
    """
    rows = np.array(as_rows(predictor), order="F")
    with np.errstate(all="ignore"):
        for i in range(rows.shape[1] - 1, 0, -1):
            k, lower = rows[:, i, None], rows[:, :i]
            rows[:, :i] = (lower + k * lower[:, ::-1]) / (1 - k * k)
    if not (np.abs(rows) < 1).all():
        raise ValueError("these are not the predictor coefficients of a stable filter")
    return np.ascontiguousarray(rows)


def response_autocorrelation(reflection: Floats) -> Floats:
    """R(0) ... R(p) of the impulse response of 1 / A(z): Brown's eq. 4.19, with a residual of 1."""
    order = reflection.shape[1]
    predictor = np.empty(reflection.shape, order="F")
    lags = np.empty((len(reflection), order + 1), order="F")
    lags[:, 0] = 1 / np.prod(1 - reflection**2, axis=1)
    for i in range(order):
        _raise_order(predictor, i, reflection[:, i])
        lags[:, i + 1] = row_dots(predictor[:, : i + 1], lags[:, i::-1])
    return lags


def inverse_filter(predictor: Floats) -> Floats:
    """The taps 1, -a_1 ... -a_p of A(z)."""
    return np.concatenate([np.ones((len(predictor), 1)), -predictor], axis=1)


def to_cepstrum(predictor: Floats, count: int) -> Floats:
    """c_1 ... c_count of 1 / A(z), by c_n = a_n + sum of (k / n) c_k a_(n-k): Brown's eq. 4.15."""
    taps = np.zeros((len(predictor), count))
    taps[:, : predictor.shape[1]] = predictor[:, :count]
    n = np.arange(1, count + 1)
    weighted = taps * n
    for i in range(1, count):
        weighted[:, i] += row_dots(weighted[:, :i], taps[:, i - 1 :: -1])
    return weighted / n


def _raise_order(predictor: Floats, i: int, k: Floats) -> None:
    """Turn the order-i predictor in the first columns into that of order i + 1, in place."""
    lower = predictor[:, :i]
    lower -= k[:, None] * lower[:, ::-1]
    predictor[:, i] = k
