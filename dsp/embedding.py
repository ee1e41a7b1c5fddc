"""Google's speech embedding (Lin et al. 2020): a small convolutional network over mel bands.

The published model turns one window of 76 frames into one vector. Its convolutions are run here along a
whole word at once, and a layer half-way up is kept too, because it still knows the detail of each sound.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files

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
CONDENSED_WIDTH = 64
AXES_FILE = "embedding_axes.npy"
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
        self._silence = [np.full((1, BANDS, 1), np.log10(_FLOOR) + _PEAK_LEVEL, np.float32)]
        """A row of each layer's input where nothing is heard."""
        for number, layer in enumerate(self._layers):
            rows = self._silence[-1].repeat(len(layer.kernel), axis=0)
            self._silence.append(_pooled_bands(_convolve(rows, layer, 1), number))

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
        levels = np.log10(as_rows(powers) + _FLOOR) + _PEAK_LEVEL
        at = np.asarray(places, dtype=np.float64)
        maps, parts = levels.astype(np.float32)[:, :, None], []
        # Row k of the maps is centred on frame `first + k * step`.
        first, step, spacing = 0.0, 1, 1
        padded = 0  # frames of silence on each side
        for number, layer in enumerate(self._layers):
            # Silence is added only as the sound spreads into it, which saves a third of the work.
            spread, most = (len(layer.kernel) - 1) * spacing, (REACH - padded) // step
            if number in _POOLS_FRAMES:
                spread += 2 + most % 2  # so that the same rows are dropped as with all the silence there
            if rows := min(spread, most):
                silence = self._silence[number].repeat(rows, axis=0)
                maps = np.concatenate([silence, maps, silence])
                first, padded = first - rows * step, padded + rows * step
            maps = _pooled_bands(_convolve(maps, layer, spacing), number)
            first += (len(layer.kernel) - 1) * spacing * step / 2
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


def condensed(vectors: ArrayLike) -> Floats:
    """(rows, CONDENSED_WIDTH) unit vectors that tell words apart about as well, and are quicker to compare.

    >>> condensed(np.ones((2, WIDTH))).shape
    (2, 64)
    """
    return unit_length(as_rows(vectors) @ _axes())


@cache
def _axes() -> Floats:
    """`python -m scripts.make_embedding_axes` fits them."""
    with (files("dsp") / AXES_FILE).open("rb") as file:
        return np.asarray(np.load(file), np.float64)


def _convolve(maps: Singles, layer: Layer, spacing: int) -> Singles:
    """(frames, bands, channels) in and out. Bands are padded with zeros, and frames are not padded."""
    height, width, inputs, outputs = layer.kernel.shape
    frames, bands = len(maps) - (height - 1) * spacing, maps.shape[1]

    # All that a cell hears is laid side by side, so that one product does the layer.
    heard = np.empty((frames, bands, height, width, inputs), np.float32)
    for i in range(height):
        rows = maps[i * spacing :][:frames]
        heard[:, :, i, width // 2] = rows
        if width > 1:
            heard[:, 1:, i, 0], heard[:, :-1, i, 2] = rows[:, :-1], rows[:, 1:]
            heard[:, 0, i, 0] = heard[:, -1, i, 2] = 0
    result: Singles = heard.reshape(frames * bands, -1) @ layer.kernel.reshape(-1, outputs)
    result = result.reshape(frames, -1)
    if layer.bias is not None:
        # NumPy is several times as quick with a whole row as with a short one or a single number.
        result += layer.bias[None].repeat(bands, axis=0).ravel()
        leaked, lowest = _LEAK * result, np.full(bands * outputs, _LOWEST_ACTIVATION, np.float32)
        np.maximum(result, np.maximum(leaked, lowest, out=leaked), out=result)
    return result.reshape(frames, bands, outputs)


def _pooled_bands(maps: Singles, layer_number: int) -> Singles:
    return np.maximum(maps[:, 0::2], maps[:, 1::2]) if layer_number in _POOLS_BANDS else maps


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
