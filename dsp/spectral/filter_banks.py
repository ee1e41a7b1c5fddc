"""Banks of triangular filters over a power spectrum."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from dsp.arrays import Floats, Samples, require_positive
from dsp.framing import Frames
from dsp.spectral.fourier import fft_size, power_spectra


@dataclass(frozen=True)
class FilterBank:
    """Triangles, each rising from its lower neighbour's centre and falling to its upper one's."""

    corners: tuple[float, ...]
    """Ascending, in Hz: the first filter's foot, every filter's centre, the last filter's foot."""

    def __post_init__(self) -> None:
        if len(self.corners) < 3 or not (np.diff(self.corners) > 0).all():
            raise ValueError("a filter bank needs three or more ascending corner frequencies")

    def __len__(self) -> int:
        return len(self.corners) - 2

    @staticmethod
    def mel(bands: int, *, low: float, high: float) -> "FilterBank":
        """`bands` filters between `low` and `high` Hz, evenly spaced in log(1 + f / 700)."""
        require_positive(bands=bands)
        if not 0 <= low < high:
            raise ValueError(f"the filter bank cannot reach from {low:g} Hz up to {high:g} Hz")
        mels = np.linspace(np.log1p(low / 700), np.log1p(high / 700), bands + 2)
        return FilterBank(tuple((700 * np.expm1(mels)).tolist()))

    @staticmethod
    def davis(*, high: float = 4000.0) -> "FilterBank":
        """Davis and Mermelstein's 20 filters, less any that are centred above `high` Hz.

        >>> FilterBank.davis().centres[[0, 9, 10, 14, 19]].round()
        array([ 100., 1000., 1149., 2000., 4000.])
        """
        corners = [100.0 * k for k in range(11)] + [1000 * 2 ** (k / 5) for k in range(1, 12)]
        bands = sum(centre <= high for centre in corners[1:-1])
        return FilterBank(tuple(corners[: bands + 2]))

    @property
    def centres(self) -> Floats:
        """(bands,) in Hz."""
        return np.array(self.corners[1:-1])

    def shapes(self, frequencies: Floats) -> Floats:
        """(bands, frequencies): each filter's response, 1 at its centre."""
        triangles = (self.corners[band : band + 3] for band in range(len(self)))
        return np.array([np.interp(frequencies, triangle, (0, 1, 0)) for triangle in triangles])

    def outputs(self, frames: Frames) -> Samples:
        """(frames, bands): the mean power under each filter, so a flat spectrum gives equal outputs."""
        size = fft_size(frames)
        weights = _weights(self, size, frames.grid.rate).astype(frames.signal.dtype)
        return frames.map(lambda block: power_spectra(block, size) @ weights)


@lru_cache(maxsize=32)
def _weights(bank: FilterBank, size: int, rate: int) -> Floats:
    """(bins, bands), each column summing to 1."""
    frequencies = np.linspace(0, rate / 2, size // 2 + 1)
    if bank.centres[-1] > frequencies[-1]:
        raise ValueError(f"a filter at {bank.centres[-1]:.0f} Hz needs a rate above {rate} Hz")
    shapes = bank.shapes(frequencies)
    # A filter so narrow that it falls between two bins takes the nearer one.
    empty = np.flatnonzero(~shapes.any(axis=1))
    shapes[empty, np.rint(bank.centres[empty] * size / rate).astype(np.int64)] = 1
    return np.ascontiguousarray((shapes / shapes.sum(axis=1, keepdims=True)).T)
