"""Separating the voice from the vocal tract through the real cepstrum (Ostrander 4.2)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dsp.arrays import DB_PER_LOG, Floats, as_rows, require_positive
from dsp.framing import Frames
from dsp.spectral.fourier import fft_size, log_spectra

# A peak this many times the ripple that noise would leave, 1 / sqrt(samples in the window), is voicing.
_VOICED_PEAK = 2.8
_LONGEST_ENVELOPE = 0.003


@dataclass(frozen=True, eq=False)
class Cepstrum:
    """The real cepstrum of each frame, and its highest peak among the possible pitch periods."""

    quefrencies: Floats
    """(points,) in seconds."""
    values: Floats
    """(frames, points): the inverse transform of ln |DFT|."""
    periods: Floats
    """(frames,): where the peak lies, in seconds."""
    heights: Floats
    """(frames,): its value."""
    thresholds: Floats
    """(frames,): the height from which a frame counts as voiced."""

    @property
    def pitch(self) -> Floats:
        """(frames,) in Hz; NaN where unvoiced."""
        return np.where(self.heights >= self.thresholds, 1 / self.periods, np.nan)

    @property
    def cutoffs(self) -> Floats:
        """(frames,): where the vocal tract's part ends, in seconds: half way to the peak, or 3 ms if less."""
        return np.fmin(0.5 / self.pitch, _LONGEST_ENVELOPE)


def real_cepstrum(frames: Frames, *, low: float = 65.0, high: float = 500.0) -> Cepstrum:
    """Each frame's cepstrum, with the peak of a pitch between `low` and `high` Hz.

    A peak shows only if the window holds two or three periods: 40 ms for a low voice.

    >>> from dsp import FrameGrid
    >>> buzz = (np.arange(400) % 64) / 64 - 0.5
    >>> grid = FrameGrid.counted(1, window=0.05, size=400, rate=8000)
    >>> real_cepstrum(Frames(buzz, grid)).pitch
    array([125.])
    """
    rate, size = frames.grid.rate, 2 * fft_size(frames)
    require_positive(low=low, high=high)
    shortest, longest = max(round(rate / high), 1), min(round(rate / low), size // 2)
    if shortest >= longest:
        raise ValueError(f"these frames cannot show a pitch between {low:g} and {high:g} Hz")
    values = np.fft.irfft(log_spectra(frames, size=size))[:, : size // 2 + 1] / (2 * DB_PER_LOG)
    sought = values[:, shortest : longest + 1]
    return Cepstrum(
        quefrencies=np.arange(values.shape[1]) / float(rate),
        values=values,
        periods=(shortest + sought.argmax(axis=1)) / rate,
        heights=sought.max(axis=1),
        thresholds=_VOICED_PEAK / np.sqrt(frames.grid.lengths),
    )


def smooth_spectra(levels: ArrayLike, rate: int, *, cutoffs: ArrayLike = _LONGEST_ENVELOPE) -> Floats:
    """(frames, bins) of `log_spectra` without the ripple of any quefrency above `cutoffs` seconds.

    There is one cutoff for all frames, or one for each.
    """
    require_positive(rate=rate)
    cepstra = np.fft.irfft(as_rows(levels))
    index = np.arange(cepstra.shape[1])
    kept = np.minimum(index, len(index) - index) <= np.asarray(cutoffs)[..., None] * rate
    return np.fft.rfft(cepstra * kept).real
