"""What the matching stages know of a word."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Token:
    """A word as a sequence of segments; unsegmented, every segment is one frame."""

    values: NDArray[np.float64]
    """(segments, coefficients): each segment's representative."""
    lengths: NDArray[np.int64]
    """(segments,): frames in each."""
    edges: NDArray[np.float64]
    """(frames + 1,): where each frame's share of the word begins, in seconds from the word's start."""

    @property
    def frames(self) -> int:
        return len(self.edges) - 1

    def expanded(self) -> NDArray[np.float64]:
        """(frames, coefficients): each representative repeated for its segment's length."""
        return np.repeat(self.values, self.lengths, axis=0)
