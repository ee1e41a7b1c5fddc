"""Where a word stretches and where it does not (Russell, Moore and Tomlinson 1982).

Everything here starts from local-cost matrices, (test frames, reference frames), so any distance serves.
Paths are those of the paper's pattern, `symmetric1`: three steps, each of weight 1.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

import dtw

STEPS = ((1, 0), (1, 1), (0, 1))
"""The columns of every profile, as (test, reference) advances: the test lingers, keeps pace, hurries."""

_PATTERN = "symmetric1"


def step_counts(cost: ArrayLike, *, tolerance: float = 0.0) -> NDArray[np.float64]:
    """The paper's tau: (reference frames, 3), how often each of `STEPS` arrives at each reference frame.

    A step counts phi = max(1 - x / tolerance, 0), where x is how much more the best path through it costs
    than the best path of all. `tolerance` is in the units of `cost` (the paper's is 10); at 0, only the
    steps of optimal paths count.

    Examples
    --------
    >>> step_counts([[0, 9], [0, 9], [0, 9], [9, 0]]).tolist()
    [[2.0, 0.0, 0.0], [0.0, 1.0, 0.0]]
    """
    if not 0 <= tolerance < np.inf:
        raise ValueError(f"tolerance must be finite and not negative, not {tolerance}")
    costs = _checked(cost)
    forward = dtw.align(costs, pattern=_PATTERN).accumulated
    backward = dtw.align(costs[::-1, ::-1], pattern=_PATTERN).accumulated[::-1, ::-1]
    best = forward[-1, -1]
    # The two passes add in different orders, so an optimal step's excess is zero only to rounding.
    rounding = 1e-10 * abs(best)
    n, m = costs.shape
    counts = np.zeros((m, len(STEPS)))
    for column, (p, q) in enumerate(STEPS):
        excess = np.maximum(forward[: n - p, : m - q] + backward[p:, q:] - best - rounding, 0)
        phi = np.maximum(1 - excess / tolerance, 0) if tolerance else excess == 0
        counts[q:, column] = phi.sum(axis=0)
    return counts


@dataclass(frozen=True, eq=False)
class Validity:
    """How likely a path is as a distortion of the reference's timescale. Larger is likelier."""

    mean_frequency: float
    """Lambda1: the mean in-class frequency of the path's steps, from 0 to 1."""
    log_ratio: float
    """ln Lambda2: the sum over the path's steps of ln(in-class / out-of-class frequency)."""
    path: NDArray[np.int64]
    """(L, 2): (test frame, reference frame)."""
    evidence: NDArray[np.float64]
    """(L - 1,): each step's term of `log_ratio`."""


@dataclass(frozen=True, eq=False)
class TimescaleModel:
    """One reference's step profiles: the paper's sigma and its Fig. 1."""

    in_class: NDArray[np.float64]
    """(reference frames, 3): the relative frequency of `STEPS` in matches with the same word."""
    out_of_class: NDArray[np.float64]
    """The same in matches with other words."""

    @staticmethod
    def flat(frames: int) -> "TimescaleModel":
        """The model of a reference that has no training words: every step is as likely as any other."""
        return TimescaleModel(*np.full((2, frames, len(STEPS)), 1 / len(STEPS)))

    @staticmethod
    def fit(
        in_class: Iterable[ArrayLike],
        out_of_class: Iterable[ArrayLike],
        *,
        softness: float = 1.0,
        smoothing: float = 0.5,
    ) -> "TimescaleModel":
        """Measure the profiles from the local costs of training words against one reference.

        Parameters
        ----------
        in_class, out_of_class
            One (training word's frames, reference frames) matrix for each word. Leave the reference's own
            take out. If one of the two is empty, its profile is flat.
        softness
            The `tolerance` of `step_counts`, as a multiple of the mean local cost along the best in-class
            paths, so that it suits any distance.
        smoothing
            A count added to every step at every frame, so that an unseen step is not impossible.

        Examples
        --------
        >>> def costs(held):  # a word that holds its first sound, against the reference 0 1 2
        ...     return abs(np.array([0] * held + [1, 2])[:, None] - np.arange(3))
        >>> model = TimescaleModel.fit([costs(5), costs(6)], [costs(1), costs(1)])
        >>> model.validity(costs(5)).mean_frequency > model.validity(costs(5)[::-1, ::-1]).mean_frequency
        True
        """
        if not (softness >= 0 and smoothing > 0):
            raise ValueError("softness must not be negative, and smoothing must be positive")
        inside, outside = [_checked(c) for c in in_class], [_checked(c) for c in out_of_class]
        widths = {cost.shape[1] for cost in inside + outside}
        if len(widths) != 1:
            raise ValueError("there must be at least one cost matrix, and all against one reference")
        (frames,) = widths
        matches = [dtw.align(cost, pattern=_PATTERN) for cost in inside or outside]
        tolerance = softness * float(np.mean([m.accumulated[-1, -1] / len(m.path) for m in matches]))

        def profile(costs: list[NDArray[np.float64]]) -> NDArray[np.float64]:
            counts = np.full((frames, len(STEPS)), smoothing)
            for cost in costs:
                counts += step_counts(cost, tolerance=tolerance)
            # No step can arrive at the first frame from an earlier one, so it would always be "lingers"
            # with frequency 1. Count each path's start there as keeping pace.
            counts[0, 1] += len(costs)
            frequencies: NDArray[np.float64] = counts / counts.sum(axis=1, keepdims=True)
            return frequencies

        return TimescaleModel(profile(inside), profile(outside))

    def validity(self, cost: ArrayLike) -> Validity:
        """Both validities of the best path through a (test frames, reference frames) cost matrix."""
        costs = _checked(cost)
        if costs.shape[1] != len(self.in_class):
            raise ValueError(f"the reference has {len(self.in_class)} frames, not {costs.shape[1]}")
        path = np.asarray(dtw.align(costs, pattern=_PATTERN).path, dtype=np.int64)
        p, q = np.diff(path, axis=0).T
        arrivals = path[1:, 1], 1 + q - p
        inside = self.in_class[arrivals]
        evidence = np.log(inside / self.out_of_class[arrivals])
        return Validity(float(inside.mean()) if len(inside) else 1.0, float(evidence.sum()), path, evidence)


def combined_choice(distances: ArrayLike, validities: ArrayLike, *, threshold: float) -> int:
    """The paper's combined rule: the nearest class, unless the runner-up is close and has a likelier path.

    Parameters
    ----------
    distances, validities
        (classes,) each. Only the validities of the two nearest classes are read.
    threshold
        K, in the units of `distances`: validity decides when the best two differ by no more than this.

    Examples
    --------
    >>> [combined_choice([1.0, 1.2, 5.0], [-3, 4, 9], threshold=k) for k in (0.1, 0.5)]
    [0, 1]
    """
    distance, validity = np.asarray(distances, dtype=np.float64), np.asarray(validities, dtype=np.float64)
    if distance.ndim != 1 or distance.size == 0 or validity.shape != distance.shape:
        raise ValueError("there must be one distance and one validity for each class")
    best, *others = (int(k) for k in np.argsort(distance, kind="stable")[:2])
    if not others or not np.isfinite(distance[others[0]]):
        return best
    close = distance[others[0]] - distance[best] <= threshold
    return others[0] if close and validity[others[0]] > validity[best] else best


def _checked(cost: ArrayLike) -> NDArray[np.float64]:
    costs = np.asarray(cost, dtype=np.float64)
    if costs.ndim != 2 or costs.size == 0 or not np.isfinite(costs).all():
        raise ValueError("a cost matrix must be finite, (test frames, reference frames) and not empty")
    return costs
