"""Google's speech embedding (Lin et al. 2020): a small convolutional network over mel bands.

The published model turns one window of 76 frames into one vector. Its convolutions are run here along a
whole word at once, and a layer half-way up is kept too, because it still knows the detail of each sound.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsp.arrays import Floats, as_rows, as_signal
from dsp.distances import unit_length
from dsp.framing import FrameGrid, Frames
from dsp.spectral.filter_banks import FilterBank
from dsp.spectral.fourier import fft_size, power_spectra

Singles = NDArray[np.float32]

WINDOW, HOP = 0.025, 0.010
"""Of the network's frames, in seconds."""
BANDS = 32
REACH = 44
"""A vector depends on no frame further than this from its own."""
STRIDE = 4
"""The network is evaluated at every so many frames, counted from the first, and interpolated between."""
MIDDLE_WIDTH, TOP_WIDTH = 144, 96
WIDTH = MIDDLE_WIDTH + TOP_WIDTH
LAYERS = 20
RATE = 8000
"""Enough for all the bands, in Hz."""

_BANK = FilterBank.mel(BANDS, low=60, high=3800)
# The network's input is log10 of the band powers, here from 2 in silence to 8 at the peak.
_FLOOR, _PEAK_LEVEL = 1e-6, 8.0
_LEAK, _LOWEST_ACTIVATION = 0.2, -0.4
# After these layers the larger of each two neighbouring bands is kept, and after some, of two frames.
_POOLS_BANDS, _POOLS_FRAMES = (2, 6, 10, 14, 18), (2, 10, 18)
_MIDDLE = 10


def band_powers(samples: ArrayLike, rate: int) -> Floats:
    """(frames, BANDS): the network's own mel spectrum. Frame k begins at k * HOP seconds.

    >>> band_powers(np.ones(8000), 8000).shape
    (98, 32)
    """
    signal = as_signal(samples)
    frames = Frames(signal, FrameGrid.every(HOP, window=WINDOW, size=len(signal), rate=rate), "hann")
    size = fft_size(frames)
    # It was trained on sums of magnitudes; sums of powers give markedly more errors.
    sums = frames.map(lambda block: np.sqrt(power_spectra(block, size)) @ _filters(size, rate))
    return np.square(sums, dtype=np.float64)


@dataclass(frozen=True, eq=False)
class Layer:
    kernel: Singles
    """(frames, 1 or 3 bands, input channels, output channels)."""
    bias: Singles | None
    """None in the last layer, which has no activation either."""


class SpeechEmbedding:
    """The network with its weights. Any thread may use it."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        widths = [1, *(layer.kernel.shape[3] for layer in layers)]
        chained = [layer.kernel.shape[2] for layer in layers] == widths[:-1]
        if len(layers) != LAYERS or not chained or widths[-1] != TOP_WIDTH:
            raise ValueError("these are not the layers of the speech embedding")
        self._layers = tuple(layers)

    def of_word(self, samples: ArrayLike, rate: int, times: ArrayLike) -> Floats:
        """(times, WIDTH): unit vectors at these seconds of the samples, which span the word among them.

        Sound before the first time or after the last is heard, but never as louder than the word.
        """
        margin = round(2 * HOP * rate)
        powers = band_powers(np.pad(as_signal(samples), margin), rate)
        places = (np.asarray(times, dtype=np.float64) + margin / rate - WINDOW / 2) / HOP
        first, last = np.clip(np.rint([places.min(), places.max()]).astype(int), 0, len(powers) - 1)
        peak = powers[first : last + 1].max() or 1
        return self.vectors(np.minimum(powers / peak, 1), places)

    def vectors(self, powers: ArrayLike, places: ArrayLike) -> Floats:
        """(places, WIDTH): unit vectors at these frame numbers, which need not be whole.

        `powers` are `band_powers` as shares of the loudest nearby. Silence is taken to lie around them.
        """
        levels = np.log10(np.pad(as_rows(powers), ((REACH, REACH), (0, 0))) + _FLOOR) + _PEAK_LEVEL
        at = np.asarray(places, dtype=np.float64) + REACH
        maps, parts = levels.astype(np.float32)[:, :, None], []
        # Row k of the maps is centred on frame `first + k * step`.
        first, step, spacing = 0.0, 1, 1
        for number, layer in enumerate(self._layers):
            maps = _convolve(maps, layer, spacing)
            first += (len(layer.kernel) - 1) * spacing * step / 2
            if number in _POOLS_BANDS:
                maps = np.maximum(maps[:, 0::2], maps[:, 1::2])
            if number in _POOLS_FRAMES:
                maps, first = np.maximum(maps[:-1], maps[1:]), first + step / 2
                if step < STRIDE:
                    maps, step = maps[::2], 2 * step
                else:
                    spacing = 2  # the published model drops every other row here as well
            if number == _MIDDLE:
                # A formant that moves within the lower or the upper half of the bands then changes little.
                parts.append(_interpolated(maps[:, 0::2] + maps[:, 1::2], (at - first) / step))
        parts.append(_interpolated(maps, (at - first) / step))
        joined: Floats = np.hstack([unit_length(part) for part in parts]) / np.sqrt(len(parts))
        return joined


def _convolve(maps: Singles, layer: Layer, spacing: int) -> Singles:
    """(frames, bands, channels) in and out. Bands are padded with zeros, and frames are not padded."""
    height, width, inputs, outputs = layer.kernel.shape
    frames, bands = len(maps) - (height - 1) * spacing, maps.shape[1]

    def tap(i: int, j: int) -> Singles:
        rows = maps[i * spacing :][:frames].reshape(-1, inputs)
        products: Singles = np.dot(rows, layer.kernel[i, j])
        return products.reshape(frames, bands, outputs)

    result = np.zeros((frames, bands, outputs), np.float32)
    for i in range(height):
        result += tap(i, width // 2)
        if width > 1:
            result[:, 1:] += tap(i, 0)[:, :-1]
            result[:, :-1] += tap(i, 2)[:, 1:]
    if layer.bias is not None:
        result += layer.bias
        np.maximum(result, np.maximum(_LEAK * result, _LOWEST_ACTIVATION), out=result)
    return result


def _interpolated(maps: Singles, places: Floats) -> Floats:
    rows = maps.reshape(len(maps), -1)
    before = np.clip(np.floor(places).astype(np.int64), 0, len(rows) - 2)
    share = np.clip(places - before, 0, 1)[:, None]
    between: Floats = (1 - share) * rows[before] + share * rows[before + 1]
    return between


@lru_cache(maxsize=8)
def _filters(size: int, rate: int) -> Singles:
    """(bins, BANDS). A band above half the rate stays empty."""
    return np.ascontiguousarray(_BANK.shapes(np.linspace(0, rate / 2, size // 2 + 1)).T, dtype=np.float32)
