"""Cepstral coefficients from the Fourier spectrum, and what is usually done with them."""

import numpy as np
from numpy.typing import ArrayLike

from dsp.arrays import DB_PER_LOG, Floats, as_rows, as_signal, decibels, require_positive
from dsp.framing import FrameGrid, Frames
from dsp.spectral.filter_banks import FilterBank
from dsp.spectral.fourier import fft_size, power_spectra


def mfcc(
    samples: ArrayLike,
    rate: int,
    *,
    count: int = 12,
    window: float = 0.025,
    hop: float = 0.010,
    emphasis: float = 0.97,
    bank: FilterBank | None = None,
    dynamic_range: float = 80.0,
) -> Floats:
    """Mel-frequency cepstral coefficients c0 ... c_count of Hamming-windowed frames: (frames, count + 1).

    `window` and `hop` are in seconds; `bank` is by default 26 mel filters up to half the rate, whose
    outputs are floored `dynamic_range` dB under the largest. Only c0 depends on the level. The signal
    is read a block at a time and never copied, so it may be a memory map of any length.

    >>> noise = np.random.default_rng(0).standard_normal(8000)
    >>> mfcc(noise, 8000).shape
    (98, 13)
    >>> np.allclose(mfcc(noise, 8000)[:, 1:], mfcc(noise / 100, 8000)[:, 1:])
    True
    """
    signal = as_signal(samples)
    grid = FrameGrid.every(hop, window=window, size=len(signal), rate=rate)
    if bank is None:
        bank = FilterBank.mel(26, low=0, high=rate / 2)
    outputs = bank.outputs(Frames(signal, grid, emphasis=emphasis))
    return band_cepstrum(decibels(outputs, dynamic_range=dynamic_range), count)


def band_cepstrum(levels: ArrayLike, count: int) -> Floats:
    """c0 ... c_count from (frames, bands) filter outputs in dB: Davis and Mermelstein's eq. 1.

    The cosines are scaled to be orthonormal, so distances between cepstra are in the levels' unit.
    """
    rows = as_rows(levels)
    bands = rows.shape[1]
    if not 0 <= count < bands:
        raise ValueError(f"{bands} filters give at most {bands - 1} coefficients after c0, not {count}")
    basis = np.cos(np.outer(np.arange(bands) + 0.5, np.arange(count + 1)) * (np.pi / bands))
    basis[:, 0] /= np.sqrt(2)
    cepstra: Floats = rows @ (basis * np.sqrt(2 / bands))
    return cepstra


def linear_cepstrum(frames: Frames, count: int, *, dynamic_range: float = 80.0) -> Floats:
    """Linear-frequency cepstral coefficients c0 ... c_count: Davis and Mermelstein's eq. 2.

    Scaled like the LPC cepstrum: ln(power at w) = c0 + 2 sum of c_k cos(k w).
    """
    size = fft_size(frames)
    if not 0 <= count <= size // 2:
        raise ValueError(f"frames this short give at most {size // 2} coefficients after c0, not {count}")
    levels = decibels(frames.map(lambda block: power_spectra(block, size)), dynamic_range=dynamic_range)
    return np.fft.irfft(levels)[:, : count + 1] / DB_PER_LOG


def lifter(count: int, length: float) -> Floats:
    """(count,): the weights 1 + (L / 2) sin(pi k / L) for c1 ... c_count; 1 from k = L on.

    >>> lifter(3, 4).round(2), lifter(3, 0)
    (array([2.41, 3.  , 2.41]), array([1., 1., 1.]))
    """
    if length <= 0:
        return np.ones(count)
    return 1 + length / 2 * np.sin(np.pi * np.minimum(np.arange(1, count + 1) / length, 1))


def deltas(values: ArrayLike, *, span: int = 2) -> Floats:
    """Each column's least-squares slope per frame, over `span` frames on either side.

    The first and last frames are taken to continue.

    >>> deltas([[0.0], [2.0], [4.0], [6.0]], span=1).ravel()
    array([1., 2., 2., 1.])
    """
    rows = as_rows(values)
    require_positive(span=span)
    offsets = np.arange(-span, span + 1)
    neighbours = rows.take(np.arange(len(rows))[:, None] + offsets, axis=0, mode="clip")
    slopes: Floats = (offsets / (offsets @ offsets)) @ neighbours
    return slopes
