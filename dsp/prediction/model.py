"""All-pole models of a sequence of frames."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dsp.arrays import SILENCE, Floats, Samples, decibels, require_positive, row_dots
from dsp.framing import Frames
from dsp.prediction import recursions


class Formant(NamedTuple):
    """A resonance, in Hz."""

    frequency: float
    bandwidth: float


@dataclass(frozen=True, eq=False)
class AllPole:
    """One filter gain / A(z) for each frame: Brown's eq. 4.1.

    It is held as reflection coefficients, because any mean of those is again a stable filter.
    """

    reflection: Floats
    """(frames, order), each between -1 and 1."""
    power: Floats
    """(frames,): R(0), the power of the frame and so of its model."""

    @cached_property
    def predictor(self) -> Floats:
        """(frames, order): a_1 ... a_p."""
        return recursions.to_predictor(self.reflection)

    @cached_property
    def gains(self) -> Floats:
        """(frames,): sigma, the root of the minimum residual."""
        gains: Floats = np.sqrt(self.power * np.prod(1 - self.reflection**2, axis=1))
        return gains

    def cepstrum(self, count: int) -> Floats:
        """(frames, count + 1): c0 ... c_count, where ln(power at w) = c0 + 2 sum of c_k cos(k w)."""
        level = np.log(np.maximum(self.gains**2, SILENCE))
        return np.column_stack([level, recursions.to_cepstrum(self.predictor, count)])

    def log_spectra(self, size: int) -> Floats:
        """(frames, size // 2 + 1) in dB from 0 Hz to half the rate, on the scale of `dsp.log_spectra`."""
        taps = recursions.inverse_filter(self.predictor)
        if size < taps.shape[1]:
            raise ValueError(f"a transform of {size} points cannot hold {taps.shape[1]} filter taps")
        return decibels((self.gains[:, None] / np.abs(np.fft.rfft(taps, size))) ** 2)

    def formants(self, frame: int, rate: int, *, widest: float = 600.0) -> tuple[Formant, ...]:
        """One frame's poles that are narrower than `widest` Hz, from the lowest up.

        Poles within 90 Hz of either end of the spectrum shape its tilt, and are left out.
        """
        poles = np.roots(recursions.inverse_filter(self.predictor[[frame]])[0])
        poles = poles[poles.imag > 0]
        frequencies = np.angle(poles) * rate / (2 * np.pi)
        bandwidths = -np.log(np.abs(poles)) * rate / np.pi
        found = sorted(map(Formant, frequencies.tolist(), bandwidths.tolist()))
        return tuple(f for f in found if 90 < f.frequency < rate / 2 - 90 and f.bandwidth < widest)


def lpc(frames: Frames, order: int, *, method: str = "autocorrelation") -> AllPole:
    """Fit an all-pole model to each frame, by the "autocorrelation" method or by "burg".

    >>> from dsp import FrameGrid
    >>> decay = 0.9 ** np.arange(200)
    >>> grid = FrameGrid.counted(1, window=0.025, size=200, rate=8000)
    >>> lpc(Frames(decay, grid, "rectangular"), 1).predictor.round(3)
    array([[0.9]])
    """
    require_positive(order=order)
    if method not in ("autocorrelation", "burg"):
        raise ValueError(f"the method is autocorrelation or burg, not {method!r}")

    def fit(block: Samples) -> Floats:
        rows = np.asarray(block, dtype=np.float64)
        if method == "burg":
            reflection = recursions.burg(rows, order)
        else:
            reflection = recursions.durbin(recursions.autocorrelation(rows, order))
        return np.column_stack([row_dots(rows, rows), reflection])

    fitted = frames.map(fit)
    return AllPole(reflection=fitted[:, 1:], power=fitted[:, 0])
