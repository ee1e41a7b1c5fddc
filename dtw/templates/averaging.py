"""One template from several takes (Davis and Mermelstein 1980, III.A)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

import dtw

Frames = NDArray[np.float64]

Warp = Callable[[Frames, Frames], NDArray[np.integer] | None]
"""(take, template) -> a (k, 2) path of (take frame, template frame); empty or None if there is none."""

Shift = Callable[[Frames, Frames], dtw.ShiftedAlignment]
"""(take, template) -> their alignment, with the take as the test."""

Mean = Callable[[Frames, NDArray[np.float64]], NDArray[np.float64]]
"""((n, d) frames, (n,) weights that sum to 1) -> their (d,) mean."""


@dataclass(frozen=True, eq=False)
class Average:
    """An averaged template and how it came about."""

    template: Frames
    """(frames, d), as long as the take `initial`."""
    initial: int
    """The take that gave it its length."""
    left_out: tuple[int, ...]
    """Takes that have no path to the template, and so no part in it."""
    rounds: int
    converged: bool


def iterative_average(
    takes: Sequence[ArrayLike],
    *,
    warp: Warp | None = None,
    mean: Mean | None = None,
    rounds: int = 10,
    tolerance: float = 1e-3,
) -> Average:
    """Warp every take to the template and average them (eqs. 6-7), until the template settles.

    The first template is the take whose length is nearest the mean. Each take has one vote at each
    template frame, however many of its frames land there.

    Parameters
    ----------
    takes
        Each (frames, d).
    warp
        The alignment; by default Euclidean with the `symmetric2` pattern.
    mean
        By default arithmetic. Pass one that goes through reflection coefficients to keep LPC stable.
    rounds
        The most rounds to run, since the iteration need not converge.
    tolerance
        Stop once a round moves the template by less than this share of its norm.

    Examples
    --------
    >>> takes = [[[0], [10], [20]], [[2], [2], [12], [22]], [[4], [14], [24]]]
    >>> iterative_average(takes).template.ravel().round(6).tolist()
    [2.0, 12.0, 22.0]
    """
    if rounds < 1:
        raise ValueError(f"rounds must be at least 1, not {rounds}")
    frames = _checked(takes)
    warp = warp or _euclidean_warp
    lengths = np.array([len(take) for take in frames])
    initial = int(np.argmin(np.abs(lengths - lengths.mean())))
    template, done, converged = frames[initial], 0, False
    left_out: tuple[int, ...] = ()
    while done < rounds and not converged:
        warped = [(take, _shares(take, template, warp)) for take in frames]
        left_out = tuple(k for k, (_, shares) in enumerate(warped) if shares is None)
        voters = [(take, shares) for take, shares in warped if shares is not None]
        previous, template = template, _blend(voters, mean) if voters else template
        converged = bool(np.linalg.norm(template - previous) <= tolerance * np.linalg.norm(previous))
        done += 1
    return Average(template, initial, left_out, done, converged)


def sequential_average(
    takes: Sequence[ArrayLike], *, warp: Warp | None = None, mean: Mean | None = None, weight: float = 1
) -> Average:
    """Fold the takes into the first, one at a time (eq. 8). The result depends on their order.

    `takes`, `warp` and `mean` are as in `iterative_average`. `weight` is the number of takes that the
    first already stands for, so that a stored template can be updated with a new take.

    Examples
    --------
    >>> sequential_average([[[0], [10]], [[4], [4], [14]]], weight=3).template.ravel().tolist()
    [1.0, 11.0]
    """
    if not 0 < weight < np.inf:
        raise ValueError(f"weight must be positive and finite, not {weight}")
    frames = _checked(takes)
    warp = warp or _euclidean_warp
    template = frames[0]
    left_out = []
    for k, take in enumerate(frames[1:], start=1):
        shares = _shares(take, template, warp)
        if shares is None:
            left_out.append(k)
            continue
        template = _blend([(template, weight * np.eye(len(template))), (take, shares)], mean)
        weight += 1
    return Average(template, 0, tuple(left_out), rounds=1, converged=True)


def shifted_average(takes: Sequence[ArrayLike], *, align: Shift | None = None) -> Average:
    """`sequential_average` as Davis and Mermelstein's own templates were made (eq. 8 and III.C).

    The shorter of the take and the template is padded with silence, which is a frame of zeros. Each step
    of their path gives one frame of the new template, so it follows the timing of neither, and is as long as
    the longest take. `align` is by default Euclidean.

    Examples
    --------
    >>> shifted_average([[[8], [2]], [[2], [10], [4]]]).template.ravel().tolist()
    [1.0, 9.0, 3.0]
    """
    frames = _checked(takes)
    template = frames[0]
    for count, take in enumerate(frames[1:], start=1):
        shifted = (align or _euclidean_shift)(take, template)
        new, old = (
            np.pad(word, ((before, len(shifted.cost) - before - len(word)), (0, 0)))[places]
            for word, before, places in zip((take, template), shifted.offsets, shifted.path.T, strict=True)
        )
        template = (count * old + new) / (count + 1)
    return Average(template, int(np.argmax([len(take) for take in frames])), (), rounds=1, converged=True)


def _euclidean_shift(take: Frames, template: Frames) -> dtw.ShiftedAlignment:
    silence = np.linalg.norm(take, axis=1), np.linalg.norm(template, axis=1)
    return dtw.align_shifted(dtw.local_costs(take, template), silence)


def _checked(takes: Sequence[ArrayLike]) -> list[Frames]:
    frames = [np.array(take, dtype=np.float64) for take in takes]
    if not frames:
        raise ValueError("there are no takes to average")
    for k, take in enumerate(frames):
        if take.ndim != 2 or take.size == 0 or take.shape[1] != frames[0].shape[1]:
            raise ValueError(f"takes must be (frames, d) with one d; take {k} has shape {take.shape}")
        if not np.isfinite(take).all():
            raise ValueError(f"take {k} has values that are not finite")
    return frames


def _euclidean_warp(take: Frames, template: Frames) -> NDArray[np.integer]:
    return dtw.align(dtw.local_costs(take, template, metric="euclidean"), pattern="symmetric2").path


def _shares(take: Frames, template: Frames, warp: Warp) -> NDArray[np.float64] | None:
    """(template frames, take frames): what each frame of the take gives to each of the template."""
    path = warp(take, template)
    if path is None or len(path) == 0:
        return None
    # A pattern may step over a template frame, which then gets its nearest neighbours on the path.
    gaps = np.abs(path[:, 1] - np.arange(len(template))[:, None])
    frames, steps = np.nonzero(gaps == gaps.min(axis=1, keepdims=True))
    shares = np.zeros((len(template), len(take)))
    shares[frames, path[steps, 0]] = 1
    shares /= shares.sum(axis=1, keepdims=True)
    return shares


def _blend(voters: Sequence[tuple[Frames, NDArray[np.float64]]], mean: Mean | None) -> Frames:
    """Each voter is a take and its shares, which may be scaled to give it more votes."""
    values = np.concatenate([take for take, _ in voters])
    weights = np.hstack([shares for _, shares in voters])
    weights /= weights.sum(axis=1, keepdims=True)
    if mean is None:
        return weights @ values
    return np.array([mean(values[row > 0], row[row > 0]) for row in weights], dtype=np.float64)
