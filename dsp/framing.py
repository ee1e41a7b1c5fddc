"""Cutting a signal into pre-emphasised, tapered frames."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from dsp.arrays import Floats, Indices, Samples, as_signal, require_positive

Scalar = TypeVar("Scalar", bound=np.generic)

TAPERS = {"hamming": 0.54, "hann": 0.5, "rectangular": 1.0}
"""Each is the constant a of the window a - (1 - a) cos(2 pi n / (N - 1)): Brown's eq. 2.4."""

_SHORTEST_WINDOW = 4
# Small enough that a block and its spectra stay in the processor's cache.
_BLOCK_SAMPLES = 1 << 17


@dataclass(frozen=True, eq=False)
class FrameGrid:
    """Where the frames of a signal lie. A window may reach past either end, where it reads zeros."""

    rate: int
    starts: Indices
    """(frames,): each window's first sample."""
    lengths: Indices
    """(frames,): samples in each window."""
    edges: Floats
    """(frames + 1,): each frame's share of the signal, in seconds, from 0 to its duration."""

    def __len__(self) -> int:
        return len(self.starts)

    @staticmethod
    def every(hop: float, *, window: float, size: int, rate: int) -> "FrameGrid":
        """As many whole windows as fit into `size` samples, `hop` seconds apart; at least one.

        >>> grid = FrameGrid.every(0.010, window=0.020, size=400, rate=8000)
        >>> grid.starts, grid.edges
        (array([  0,  80, 160, 240]), array([0.   , 0.015, 0.025, 0.035, 0.05 ]))
        """
        require_positive(hop=hop)
        length = _window_samples(window, rate)
        step = max(hop * rate, 1.0)
        if size < length:
            return FrameGrid.at([size / 2 / rate], window=window, size=size, rate=rate)
        starts = np.rint(np.arange(int((size - length) / step + 1e-9) + 1) * step).astype(np.int64)
        return FrameGrid.from_windows(starts, np.full(len(starts), length), size=size, rate=rate)

    @staticmethod
    def counted(count: int, *, window: float, size: int, rate: int) -> "FrameGrid":
        """Exactly `count` evenly spaced windows: Ostrander's linear time normalisation (4.1)."""
        require_positive(count=count)
        length = _window_samples(window, rate)
        spare = size - length
        starts = np.linspace(0, spare, count) if spare > 0 and count > 1 else np.full(count, spare / 2)
        edges = np.linspace(0, size / rate, count + 1)
        return FrameGrid(rate, np.rint(starts).astype(np.int64), np.full(count, length), edges)

    @staticmethod
    def at(times: ArrayLike, *, window: float, size: int, rate: int) -> "FrameGrid":
        """Windows centred on ascending `times`, in seconds."""
        length = _window_samples(window, rate)
        starts = np.rint(np.asarray(times, dtype=np.float64) * rate - length / 2).astype(np.int64)
        return FrameGrid.from_windows(starts, np.full(len(starts), length), size=size, rate=rate)

    @staticmethod
    def from_windows(starts: Indices, lengths: Indices, *, size: int, rate: int) -> "FrameGrid":
        """Given windows, whose shares of the signal meet half way between their centres."""
        centres = starts + lengths / 2
        edges = np.concatenate([[0], (centres[:-1] + centres[1:]) / 2, [size]]) / rate
        return FrameGrid(rate, starts, lengths, edges)

    @property
    def centres(self) -> Floats:
        """(frames,): the middle of each window, in seconds."""
        return (self.starts + self.lengths / 2) / self.rate

    def index_at(self, times: ArrayLike) -> Indices:
        """The frame whose share holds each time; the first or last frame for a time outside."""
        return np.asarray(np.searchsorted(self.edges[1:-1], np.asarray(times), side="right"))

    def resampled(self, hop: float) -> "FrameGrid":
        """The nearest frame about every `hop` seconds: Silverman and Morgan's linear time-scale warping.

        Frames are repeated or dropped, never interpolated, so that no two events are mixed.
        """
        require_positive(hop=hop)
        edges = np.linspace(0, self.edges[-1], max(round(self.edges[-1] / hop), 1) + 1)
        nearest = self.index_at((edges[:-1] + edges[1:]) / 2)
        return replace(self, starts=self.starts[nearest], lengths=self.lengths[nearest], edges=edges)


@dataclass(frozen=True, eq=False)
class Frames:
    """A signal seen through a grid of windows. Frames are cut on demand, a block at a time.

    Every taper is scaled to unit energy. A frame's sum of squares is then the signal's power there,
    whatever the window's shape and length, and all spectra of the package share one dB scale.
    """

    signal: Samples
    grid: FrameGrid
    taper: str = "hamming"
    emphasis: float = 0.0
    """mu of the pre-emphasis s(n) - mu s(n - 1): Brown's eq. 2.3."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "signal", as_signal(self.signal))
        if self.taper not in TAPERS:
            raise ValueError(f"the taper is one of {', '.join(TAPERS)}; not {self.taper!r}")

    def __len__(self) -> int:
        return len(self.grid)

    @property
    def width(self) -> int:
        """Samples in the longest window."""
        return int(self.grid.lengths.max())

    def map(self, analyse: Callable[[Samples], NDArray[Scalar]]) -> NDArray[Scalar]:
        """Stack `analyse(block)` over blocks of (frames, width), in memory that the block size bounds.

        Windows shorter than `width` are followed by zeros.
        """
        width = self.width
        rows = max(_BLOCK_SAMPLES // width, 1)
        blocks = (self._cut(slice(first, first + rows), width) for first in range(0, len(self), rows))
        return np.concatenate([analyse(block) for block in blocks])

    def only(self, indices: ArrayLike) -> "Frames":
        """Some of the frames, in ascending order."""
        grid, chosen = self.grid, np.asarray(indices, dtype=np.int64)
        starts, lengths = grid.starts[chosen], grid.lengths[chosen]
        return replace(
            self, grid=FrameGrid.from_windows(starts, lengths, size=len(self.signal), rate=grid.rate)
        )

    def _cut(self, rows: slice, width: int) -> Samples:
        raw = _gather(self.signal, self.grid.starts[rows] - 1, width + 1)
        # Checked here, so that a few frames of a long signal cost no pass over all of it.
        if not np.isfinite(raw).all():
            raise ValueError("some samples are not finite numbers")
        block = raw[:, :-1] * -self.emphasis
        block += raw[:, 1:]
        lengths = self.grid.lengths[rows]
        if lengths.min() == width:
            block *= taper_weights(self.taper, width).astype(block.dtype)
        else:
            for frame, length in zip(block, lengths.tolist(), strict=True):
                frame[:length] *= taper_weights(self.taper, length)
                frame[length:] = 0
        return block


@lru_cache(maxsize=512)
def taper_weights(name: str, length: int) -> Floats:
    """(length,): the named window with unit energy; read-only."""
    constant = TAPERS[name]
    weights: Floats = constant - (1 - constant) * np.cos(np.linspace(0, 2 * np.pi, length))
    weights /= np.linalg.norm(weights)
    weights.flags.writeable = False
    return weights


def downsample(samples: ArrayLike, rate: int, *, at_most: int) -> tuple[Samples, int]:
    """The samples and their new rate. A signal already at or under `at_most` Hz is left as it is."""
    signal = as_signal(samples)
    require_positive(rate=rate, at_most=at_most)
    if rate <= at_most:
        return signal, rate
    import soxr

    fewer: Samples = soxr.resample(np.ascontiguousarray(signal), rate, at_most)
    return (fewer if len(fewer) else signal[:1]), at_most


def _window_samples(window: float, rate: int) -> int:
    require_positive(window=window, rate=rate)
    return max(round(window * rate), _SHORTEST_WINDOW)


def _gather(signal: Samples, starts: Indices, width: int) -> Samples:
    """(len(starts), width): the samples from each start on, with zeros outside the signal."""
    last = len(signal) - width
    if last < 0:
        rows = np.empty((len(starts), width), signal.dtype)
    else:
        rows = sliding_window_view(signal, width)[np.minimum(np.maximum(starts, 0), last)]
    overhanging = (starts < 0) | (starts > last)
    if overhanging.any():
        indices = starts[overhanging, None] + np.arange(width)
        inside = (indices >= 0) & (indices < len(signal))
        rows[overhanging] = np.where(inside, signal.take(indices, mode="clip"), 0)
    return rows
