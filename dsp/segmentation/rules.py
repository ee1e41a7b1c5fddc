"""Boundary rules. Each does the work that no threshold affects once, so that a cut is cheap."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsp.arrays import Floats, Indices


class Cut(NamedTuple):
    starts: Indices
    """(segments,): each segment's first frame."""
    contour: Floats
    """(frames,): what was compared with the threshold; 0 at frame 0."""


class Rule(ABC):
    """A segment begins at frame 0 and wherever the contour reaches the threshold.

    Reaching is enough, so a threshold of 0 leaves every frame a segment, even in digital silence.
    """

    frames: int

    @abstractmethod
    def cut(self, threshold: float) -> Cut: ...

    def counts(self, thresholds: Floats) -> Indices:
        """The number of segments at each threshold."""
        return np.array([len(self.cut(threshold).starts) for threshold in thresholds.tolist()], np.int64)


class ContourRule(Rule):
    """A contour that the boundaries do not affect: Brown's thresholding (2.1.5).

    >>> ContourRule([0.0, 1.0, 4.0, 0.5, 3.0]).cut(2.5).starts
    array([0, 2, 4])
    """

    def __init__(self, contour: ArrayLike) -> None:
        self._contour = _as_contour(contour)
        self._ascending = np.sort(self._contour[1:])
        self.frames = len(self._contour)

    def cut(self, threshold: float) -> Cut:
        return Cut(_starts(self._contour >= threshold), self._contour)

    def counts(self, thresholds: Floats) -> Indices:
        return self.frames - self._ascending.searchsorted(thresholds)


class FeedbackRule(Rule):
    """Each frame is compared with the segment so far, so the contour depends on the boundaries.

    `compare(starts, frames)` is a trajectory's `from_first` or `from_average`.
    """

    # Most segments are short: this many frames after every possible start are compared in one batch.
    _AHEAD = 16

    def __init__(self, frames: int, compare: Callable[[Indices, Indices], Floats]) -> None:
        self.frames = frames
        self._compare = compare
        later = np.arange(frames)[:, None] + np.arange(1, self._AHEAD + 1)
        inside = later < frames
        self._near = np.zeros(later.shape)
        self._near[inside] = compare(np.nonzero(inside)[0], later[inside])
        self._far: dict[int, Floats] = {}

    def cut(self, threshold: float) -> Cut:
        starts, contour = [0], [0.0]
        while len(contour) < self.frames:
            for distance in self._distances_after(starts[-1], len(contour)):
                contour.append(distance)
                if distance >= threshold:
                    starts.append(len(contour) - 1)
                    break
        return Cut(np.array(starts), np.array(contour))

    def _distances_after(self, start: int, frame: int) -> list[float]:
        """The next few distances, from `frame` on, in a segment that began at `start`."""
        if frame == start + 1:
            ahead = self._near[start, : self.frames - frame]
        else:
            known, done = self._far.get(start, self._near[start]), frame - start - 1
            if len(known) == done:
                later = np.arange(frame, min(frame + 4 * done, self.frames))
                further = self._compare(np.full(len(later), start), later)
                known = self._far[start] = np.concatenate([known, further])
            ahead = known[done:]
        distances: list[float] = ahead.tolist()
        return distances


class TraceRule(Rule):
    """Trace segmentation (Silverman and Morgan): a boundary after every `threshold` of path length.

    `steps` holds each frame's distance from the one before; steps of 1 give segments of equal length.
    The contour is the path since the last such mark. Where the threshold would leave more than
    `at_most` segments, the path is divided into exactly that many equal parts instead.

    >>> TraceRule([0, 1, 1, 1, 3, 3, 1]).cut(3).starts
    array([0, 3, 4, 5])
    """

    def __init__(self, steps: ArrayLike, *, at_most: int | None = None) -> None:
        self._steps = _as_contour(steps)
        self._path = np.cumsum(self._steps)
        self.frames = len(self._path)
        if at_most is not None and at_most < 1:
            raise ValueError(f"a word has at least one segment, not {at_most}")
        self._at_most = at_most or self.frames

    def cut(self, threshold: float) -> Cut:
        contour = self._steps.copy()
        if threshold > 0:
            contour[1:] += self._path[:-1] % threshold
        starts = _starts(contour >= threshold)
        return Cut(starts if len(starts) <= self._at_most else self._equal_parts(), contour)

    def _equal_parts(self) -> Indices:
        parts = np.arange(self._at_most)
        length = self._path[-1] * self.frames / (self.frames - 1)
        ideal = self._path.searchsorted(parts * length / len(parts))
        # One long step can pass several marks; each still gets a frame of its own.
        delays = np.minimum(np.maximum.accumulate(ideal - parts), self.frames - len(parts))
        return np.asarray(parts + delays)


def peak_depths(contour: ArrayLike) -> Floats:
    """How far each peak stands out, and 0 elsewhere: Mermelstein's convex hull, turned over.

    The point furthest above a stretch's lower hull splits it, and both halves are searched again.
    No later split is deeper than an earlier one, so `ContourRule(peak_depths(contour))` picks the
    peaks that the recursion would at any threshold. The contour is taken to fall to 0 after its end.

    >>> peak_depths([0, 5, 3, 4, 1, 2])
    array([0., 5., 0., 1., 0., 1.])
    """
    heights = np.append(_as_contour(contour), 0.0)
    depths = np.zeros(len(heights))
    stretches = [(0, len(heights))]
    while stretches:
        first, end = stretches.pop()
        if end - first < 3:
            continue
        stretch = heights[first:end]
        hull = np.maximum(np.minimum.accumulate(stretch), np.minimum.accumulate(stretch[::-1])[::-1])
        above = stretch - hull
        peak = int(above.argmax())
        if above[peak] > 0:
            depths[first + peak] = above[peak]
            stretches += [(first, first + peak), (first + peak + 1, end)]
    return depths[:-1]


def _as_contour(values: ArrayLike) -> Floats:
    contour = np.array(values, dtype=np.float64)
    if contour.ndim != 1 or not len(contour) or not (np.isfinite(contour) & (contour >= 0)).all():
        raise ValueError("a contour is one finite, non-negative distance for each frame")
    contour[0] = 0
    contour.flags.writeable = False
    return contour


def _starts(reached: NDArray[np.bool_]) -> Indices:
    reached[0] = True
    return reached.nonzero()[0]
