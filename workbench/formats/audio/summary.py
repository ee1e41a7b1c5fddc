"""The extremes of a recording at several resolutions, for drawing it at any zoom."""

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float32]
Envelope = tuple[Samples, Samples]

_FINEST_BIN = 64
_MOST_BINS = 1 << 22
_LEVEL_STEP = 16
_BINS_PER_COLUMN = 4


def extremes(lows: Samples, highs: Samples, starts: NDArray[np.int64]) -> Envelope:
    """The least and greatest value from each start to the next; the value at the start if they are equal."""
    return np.minimum.reduceat(lows, starts), np.maximum.reduceat(highs, starts)


class Summary:
    """Filled in order by `add`; `covered` frames are in it. Readers need no lock, as it only grows."""

    def __init__(self, frames: int) -> None:
        self.covered = 0
        self.finest = _FINEST_BIN
        while frames > self.finest * _MOST_BINS:
            self.finest *= 2
        self._levels = [
            (width, np.zeros(-(-frames // width), np.float32), np.zeros(-(-frames // width), np.float32))
            for width in (self.finest * _LEVEL_STEP**level for level in range(3))
        ]

    def add(self, block: Samples) -> None:
        """Take the next block. All but the last must be a whole number of the widest bins."""
        lows = highs = block
        below = 1
        for width, level_lows, level_highs in self._levels:
            lows, highs = extremes(lows, highs, np.arange(0, len(lows), width // below))
            first = self.covered // width
            level_lows[first : first + len(lows)] = lows
            level_highs[first : first + len(highs)] = highs
            below = width
        self.covered += len(block)

    def envelope(self, edges: NDArray[np.int64]) -> Envelope:
        """The extremes between frames `edges`, each inner edge moved back to the start of its bin."""
        widest = (edges[-1] - edges[0]) / (len(edges) - 1) / _BINS_PER_COLUMN
        width, lows, highs = next((lv for lv in reversed(self._levels) if lv[0] <= widest), self._levels[0])
        first, stop = edges[0] // width, -(-edges[-1] // width)
        return extremes(lows[first:stop], highs[first:stop], edges[:-1] // width - first)
