"""A word as a path through feature space, and Brown's three comparison frames (2.1.4)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dsp.arrays import Floats, Indices, as_rows, require_positive
from dsp.distances import Distance


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Frames and the distance between them. The later frame is always the test.

    >>> from dsp import get_distance
    >>> Trajectory(np.array([[0.0], [1.0], [5.0]]), get_distance("euclidean")).contour()
    array([0., 1., 4.])
    """

    points: Floats
    """(frames, coefficients), in a form whose arithmetic mean makes sense."""
    distance: Distance
    decode: Callable[[Floats], Floats] = as_rows
    """Turns points into what `distance` takes: `to_predictor`, if they are reflection coefficients."""

    def __len__(self) -> int:
        return len(self.points)

    def contour(self, lag: int = 1) -> Floats:
        """(frames,): each frame's distance from the one `lag` before it, or from frame 0: eq. 2.5."""
        require_positive(lag=lag)
        frames = np.arange(len(self))
        contour = self.from_first(np.maximum(frames - lag, 0), frames)
        contour[0] = 0
        return contour

    def from_first(self, starts: Indices, frames: Indices) -> Floats:
        """Each frame's distance from the first frame of a segment that began at its start: eq. 2.6."""
        return self.distance.between(self._tests[frames], self._references[starts])

    def from_average(self, starts: Indices, frames: Indices) -> Floats:
        """Each frame's distance from the mean of the frames from its start up to the one before it.

        Eq. 2.7 also counts the frame itself, which would halve a change just after a boundary.
        """
        means = (self._sums[frames] - self._sums[starts]) / (frames - starts)[:, None]
        return self.distance.between(self._tests[frames], self.distance.as_reference(self.decode(means)))

    @cached_property
    def _values(self) -> Floats:
        return self.decode(self.points)

    @cached_property
    def _tests(self) -> Floats:
        return self.distance.as_test(self._values)

    @cached_property
    def _references(self) -> Floats:
        return self.distance.as_reference(self._values)

    @cached_property
    def _sums(self) -> Floats:
        return np.cumsum(np.vstack([np.zeros_like(self.points[0]), self.points]), axis=0)
