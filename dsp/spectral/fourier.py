"""Short-time power spectra."""

import numpy as np
from numpy.typing import ArrayLike

from dsp.arrays import DB_PER_LOG, SILENCE, Floats, Samples, as_signal, decibels, require_positive
from dsp.framing import FrameGrid, Frames

# Short windows are padded to this many seconds, so that the narrowest filter still covers a bin.
_LEAST_SPAN = 0.025
_LEAST_POINTS = 128


def fft_size(frames: Frames) -> int:
    """The power of two that holds the longest window, and puts the bins at most 40 Hz apart."""
    return power_of_two(max(frames.width, round(_LEAST_SPAN * frames.grid.rate), _LEAST_POINTS))


def power_of_two(at_least: int) -> int:
    return 1 << (at_least - 1).bit_length()


def power_spectra(block: Samples, size: int) -> Samples:
    """(frames, size // 2 + 1): |DFT|^2 of each row, from 0 Hz to half the rate."""
    # NumPy is several times faster on rows that are already padded, and stays in single precision
    # only when it scales the transform.
    padded = np.zeros((len(block), size), block.dtype)
    padded[:, : block.shape[1]] = block
    spectra = np.fft.rfft(padded, norm="forward")
    power: Samples = np.abs(spectra)
    power *= size
    power *= power
    return power


def log_spectra(frames: Frames, *, size: int | None = None) -> Floats:
    """(frames, size // 2 + 1) in dB, on which white noise of variance 1 averages 0 dB of power."""
    points = fft_size(frames) if size is None else size
    if points < frames.width:
        raise ValueError(f"a transform of {points} points cannot hold a window of {frames.width}")
    return decibels(frames.map(lambda block: power_spectra(block, points)))


def spectrogram(
    samples: ArrayLike, rate: int, *, window: float = 0.005, columns: int = 1000, emphasis: float = 0.0
) -> Floats:
    """A spectrogram at screen resolution: its cost follows `columns`, not the signal's length.

    Column k is centred on (k + 1/2) / columns of the signal. A `window` of 0.005 s gives a wide-band
    picture and one of 0.03 s a narrow-band one. Returns (columns, bins) in dB, the bins evenly
    spaced from 0 Hz to rate / 2.

    >>> tone = np.sin(2 * np.pi * 1000 * np.arange(8000) / 8000)
    >>> picture = spectrogram(tone, 8000, window=0.03, columns=50)
    >>> float(np.linspace(0, 4000, picture.shape[1])[picture[25].argmax()])
    1000.0
    """
    signal = as_signal(samples)
    require_positive(rate=rate, columns=columns)
    times = (np.arange(columns) + 0.5) * (len(signal) / rate / columns)
    grid = FrameGrid.at(times, window=window, size=len(signal), rate=rate)
    frames = Frames(signal, grid, "hann", emphasis)
    size = fft_size(frames)
    # In the signal's own precision, and the natural logarithm: several times as quick as `decibels`.
    logs = frames.map(lambda block: np.log(power_spectra(block, size) + SILENCE))
    return np.asarray(np.multiply(logs, DB_PER_LOG, dtype=np.float64))
