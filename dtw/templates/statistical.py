"""Templates with a mean and a covariance per frame (Ostrander, Hopmann and Delp 1982, 5-6).

There is no warping here: every word has first been brought to the same number of frames.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Added to the diagonal, relative to its mean, so that a matrix on the edge of singular still factors.
_RIDGE = 1e-9
# How far rounding may leave the lags of a very sharp model from being an autocorrelation.
_MOST_ROUNDING = 1e-2


@dataclass(frozen=True, eq=False)
class StatisticalTemplate:
    mean: NDArray[np.float64]
    """(frames, p): m of section 5.1."""
    covariance: NDArray[np.float64]
    """(frames, p, p): S, divided by the number of takes. It is singular with p takes or fewer."""

    @staticmethod
    def fit(takes: ArrayLike) -> "StatisticalTemplate":
        """Estimate m and S from (takes, frames, p) values."""
        values = _finite(takes, "takes")
        if values.ndim != 3 or values.size == 0:
            raise ValueError(f"takes must be (takes, frames, p), not of shape {values.shape}")
        mean = values.mean(axis=0)
        centred = values - mean
        return StatisticalTemplate(mean, np.einsum("jfp,jfq->fpq", centred, centred) / len(values))

    def frame_distances(self, frames: ArrayLike, uncertainty: ArrayLike) -> NDArray[np.float64]:
        """(frames,): (a - m) C^-1 (a - m)' with C = S + Lambda, for each frame a of a (frames, p) word.

        `uncertainty` is Lambda, the covariance of the word's own estimates: (frames, p, p) as from
        `lpc_uncertainty`, one (p, p) matrix for all frames, or one variance for all coefficients.

        Examples
        --------
        >>> template = StatisticalTemplate.fit([[[0.0, 5.0]], [[2.0, 5.0]]])
        >>> template.frame_distances([[3.0, 6.0]], uncertainty=1.0).round(6).tolist()
        [3.0]
        """
        values, spread = _checked_word(frames, uncertainty, self.mean.shape)
        return _mahalanobis(values - self.mean, self.covariance + spread)


def lpc_uncertainty(autocorrelation: ArrayLike, samples: int) -> NDArray[np.float64]:
    """Lambda = R^-1 (a R a') / N: the covariance of predictor coefficients estimated from N samples.

    Parameters
    ----------
    autocorrelation
        (frames, p + 1): lags 0 to p of each frame or of its all-pole model, at any scale. The residual
        a R a' follows from it. A frame of digital silence counts as white noise.
    samples
        N, the length of the analysis window.

    Returns
    -------
    (frames, p, p), for a_1 ... a_p under either sign convention.

    Examples
    --------
    >>> lpc_uncertainty([[1.0, 0.8]], samples=100).round(6).tolist()  # (1 - 0.8^2) / 100
    [[[0.0036]]]
    """
    lags = _finite(autocorrelation, "autocorrelation")
    if lags.ndim != 2 or lags.shape[1] < 2:
        raise ValueError(f"autocorrelation must be (frames, p + 1), not of shape {lags.shape}")
    if samples < 1:
        raise ValueError(f"samples must be at least 1, not {samples}")
    lags = np.divide(lags, lags[:, :1], out=np.zeros_like(lags), where=lags[:, :1] > 0)
    lags[:, 0] = 1 + _RIDGE
    factor = _toeplitz_factor(lags)
    # A pure tone's R is all but singular. Built from its factor, the inverse stays positive definite.
    root = np.linalg.inv(factor[:, :-1, :-1]) * factor[:, -1:, -1:]
    uncertainty: NDArray[np.float64] = root.mT @ root / samples
    return uncertainty


def _toeplitz_factor(lags: NDArray[np.float64]) -> NDArray[np.floating]:
    """(frames, p + 1, p + 1) Cholesky factors, whose last element is the root of the residual."""
    index = np.arange(lags.shape[1])
    matrices = lags[:, np.abs(index - index[:, None])]
    with suppress(np.linalg.LinAlgError):
        return np.linalg.cholesky(matrices)
    shortfall = np.maximum(_RIDGE / 2 - np.linalg.eigvalsh(matrices)[:, 0], 0)
    if shortfall.max() > _MOST_ROUNDING:
        raise ValueError(f"frame {int(shortfall.argmax())} is not an autocorrelation sequence")
    return np.linalg.cholesky(matrices + 2 * shortfall[:, None, None] * np.eye(len(index)))


@dataclass(frozen=True)
class StairStep:
    """The moving threshold of section 6.2: offset + frame number * step, with frames counted from 1."""

    offset: float
    step: float

    def thresholds(self, frames: int) -> NDArray[np.float64]:
        """(frames,): the most that the cumulative distance may be after each frame."""
        return self.offset + self.step * np.arange(1, frames + 1, dtype=np.float64)

    @staticmethod
    def fit(frame_distances: ArrayLike, *, margin: float = 1.5) -> "StairStep":
        """The stair that clears some correct matches by a factor of `margin`.

        `frame_distances` is (matches, frames), from takes that are not in the template they are matched
        with. The step follows their mean, and the offset covers the furthest that any runs ahead of it.
        """
        distances = _finite(frame_distances, "frame_distances")
        if distances.ndim != 2 or distances.size == 0:
            raise ValueError(f"frame_distances must be (matches, frames), not of shape {distances.shape}")
        step = float(distances.mean())
        lead = float(np.cumsum(distances - step, axis=1).max())
        return StairStep(margin * max(lead, 0.0), margin * step)


@dataclass(frozen=True, eq=False)
class TemplateSearch:
    """A word against every template, with what is needed to draw the race."""

    distances: NDArray[np.float64]
    """(templates,): the sum over frames; infinite for an abandoned template."""
    cumulative: tuple[NDArray[np.float64], ...]
    """Each template's cumulative distance, up to and including the frame at which it was abandoned."""
    abandoned: tuple[str, ...]
    """What stopped each template: "best-so-far", "stair-step", or "" if it ran to the end."""
    bounds: NDArray[np.float64]
    """(templates,): the best-so-far bound that each had to stay under; infinite where there was none."""
    stair: NDArray[np.float64] | None
    """(frames,): the stair-step threshold, if one was used."""

    @property
    def ranking(self) -> list[int]:
        """The templates that ran to the end, best first. The stair may leave none."""
        return [int(k) for k in np.argsort(self.distances, kind="stable") if not self.abandoned[k]]

    @property
    def frames_compared(self) -> int:
        return sum(len(curve) for curve in self.cumulative)


def search_templates(
    templates: Sequence[StatisticalTemplate],
    frames: ArrayLike,
    uncertainty: ArrayLike,
    *,
    keep: int | None = None,
    stair: StairStep | None = None,
) -> TemplateSearch:
    """Match a word with each template in turn, abandoning the hopeless ones (sections 6.1-6.2).

    Parameters
    ----------
    frames, uncertainty
        As in `StatisticalTemplate.frame_distances`.
    keep
        Abandon a template once it passes the `keep`-th best total so far. This never changes the best
        `keep`: 1 is the paper's rule, and 3 preserves its top three. None turns the rule off.
    stair
        Abandon a template once it passes this threshold, which may lose the right word.

    Examples
    --------
    >>> near, far = (StatisticalTemplate.fit(np.full((1, 4, 1), level)) for level in (1.0, 3.0))
    >>> found = search_templates([near, far], np.zeros((4, 1)), 1.0, keep=1)
    >>> found.ranking, found.abandoned, found.frames_compared
    ([0], ('', 'best-so-far'), 5)
    """
    if not templates or len({template.mean.shape for template in templates}) > 1:
        raise ValueError("there must be at least one template, and all of one shape")
    if keep is not None and keep < 1:
        raise ValueError(f"keep must be at least 1, not {keep}")
    values, spread = _checked_word(frames, uncertainty, templates[0].mean.shape)
    steps = stair.thresholds(len(values)) if stair else np.full(len(values), np.inf)
    distances, bounds = np.full((2, len(templates)), np.inf)
    curves, abandoned = [], []
    for k, template in enumerate(templates):
        if keep is not None and k >= keep:
            bounds[k] = np.partition(distances[:k], keep - 1)[keep - 1]
        limits = np.minimum(steps, bounds[k])
        curve = _race(values - template.mean, template.covariance + spread, limits)
        last = len(curve) - 1
        if curve[last] <= limits[last]:
            distances[k] = curve[last]
            abandoned.append("")
        else:
            abandoned.append("stair-step" if steps[last] < bounds[k] else "best-so-far")
        curves.append(curve)
    return TemplateSearch(distances, tuple(curves), tuple(abandoned), bounds, steps if stair else None)


def _race(
    errors: NDArray[np.float64], covariances: NDArray[np.float64], limits: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The cumulative distance as far as the first frame over its limit."""
    # Frame by frame, NumPy's overhead would cost more than abandoning saves: try a quarter, then the rest.
    split = len(errors) // 4 if np.isfinite(limits[0]) else 0
    distances = np.empty(0)
    for part in (slice(0, split), slice(split, None)):
        distances = np.concatenate([distances, _mahalanobis(errors[part], covariances[part])])
        curve = np.cumsum(distances)
        over = np.flatnonzero(curve > limits[: len(curve)])
        if len(over):
            return curve[: over[0] + 1]
    return curve


def _mahalanobis(errors: NDArray[np.float64], covariances: NDArray[np.float64]) -> NDArray[np.float64]:
    order = errors.shape[1]
    ridge = _RIDGE / order * np.trace(covariances, axis1=1, axis2=2)
    try:
        factors = np.linalg.cholesky(covariances + ridge[:, None, None] * np.eye(order))
    except np.linalg.LinAlgError:
        raise ValueError("S + Lambda is not positive definite: give a larger uncertainty") from None
    distances: NDArray[np.float64] = (np.linalg.solve(factors, errors[..., None]) ** 2).sum(axis=(1, 2))
    return distances


def _checked_word(
    frames: ArrayLike, uncertainty: ArrayLike, shape: tuple[int, ...]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    values, spread = _finite(frames, "frames"), _finite(uncertainty, "uncertainty")
    if values.shape != shape:
        raise ValueError(f"the word has shape {values.shape}, but the template {shape}")
    count, order = shape
    if spread.shape not in ((), (order, order), (count, order, order)):
        raise ValueError(f"uncertainty must be a number, (p, p) or (frames, p, p), not {spread.shape}")
    return values, spread * np.eye(order) if spread.ndim == 0 else spread


def _finite(values: ArrayLike, name: str) -> NDArray[np.float64]:
    array = np.asarray(values, dtype=np.float64)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")
    return array
