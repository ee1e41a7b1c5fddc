"""Takes and templates as points on a plane (Davis and Mermelstein 1980, III.D and Fig. 5)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

_SETTLED = 1e-7


@dataclass(frozen=True, eq=False)
class PlaneMap:
    points: NDArray[np.float64]
    """(n, 2) in the units of the distances, centred, with the widest spread along x."""
    stress: float
    """The root-mean-square error of the map's distances over that of the given ones: 0 is exact."""


def plane_map(distances: ArrayLike, *, rounds: int = 300) -> PlaneMap:
    """Place n items so that the mean-square error of their distances is least.

    Classical scaling gives the start, and stress majorisation (SMACOF) improves it for at most `rounds`
    rounds. The result is repeatable, and may be a local minimum.

    Parameters
    ----------
    distances
        (n, n). The two directions of a pair are averaged, and the diagonal is ignored. Infinity means
        "no path": such a pair is left out of the error.

    Examples
    --------
    >>> points = plane_map([[0, 3, 4], [3, 0, 5], [4, 5, 0]]).points
    >>> round(float(np.linalg.norm(points[1] - points[2])), 6)
    5.0
    """
    given = np.array(distances, dtype=np.float64)
    if given.ndim != 2 or given.shape[0] != given.shape[1]:
        raise ValueError(f"distances must be a square matrix, not of shape {given.shape}")
    np.fill_diagonal(given, np.inf)
    if not (given >= 0).all():
        raise ValueError("distances must not be negative or NaN")
    finite = np.isfinite(given)
    directions = finite.astype(np.int64) + finite.T
    known = directions > 0
    given[~finite] = 0
    target = (given + given.T) / np.maximum(directions, 1)
    if not target.any():
        return PlaneMap(np.zeros((len(given), 2)), 0.0)

    points = _classical_scaling(np.where(known, target, target.max()) * (1 - np.eye(len(target))))
    stress = _stress(_spans(points), target, known)
    for _ in range(rounds):
        spans = _spans(points)
        # An unknown pair asks for the distance that it already has, and so pulls neither way.
        pull = np.divide(np.where(known, target, spans), spans, out=np.zeros_like(spans), where=spans > 0)
        points = (pull.sum(axis=1)[:, None] * points - pull @ points) / len(points)
        previous, stress = stress, _stress(spans, target, known)
        if 0 < previous - stress < _SETTLED or stress < _SETTLED:
            break
    return PlaneMap(_upright(points), _stress(_spans(points), target, known))


def _classical_scaling(distances: NDArray[np.float64]) -> NDArray[np.float64]:
    squared = distances**2
    gram = (squared.mean(axis=0) + squared.mean(axis=1)[:, None] - squared - squared.mean()) / 2
    values, vectors = np.linalg.eigh(gram)
    points: NDArray[np.float64] = vectors[:, :-3:-1] * np.sqrt(np.maximum(values[:-3:-1], 0))
    return points


def _spans(points: NDArray[np.float64]) -> NDArray[np.float64]:
    x, y = points.T
    spans: NDArray[np.float64] = np.hypot(x - x[:, None], y - y[:, None])
    return spans


def _stress(spans: NDArray[np.float64], target: NDArray[np.float64], known: NDArray[np.bool_]) -> float:
    return float(np.linalg.norm((spans - target) * known) / np.linalg.norm(target))


def _upright(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Fix rotation and mirroring, so that the map does not flip when a distance changes a little."""
    centred = points - points.mean(axis=0)
    turned = centred @ np.linalg.eigh(centred.T @ centred)[1][:, ::-1]
    upright: NDArray[np.float64] = turned * np.where(turned[0] > 0, -1.0, 1.0)
    return upright
