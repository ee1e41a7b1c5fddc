"""The speech embedding along a string: computed as the sound arrives, and weighed against the spectrum."""

import math

import numpy as np

import dsp
from dsp.arrays import Floats, Samples
from dsp.embedding import HOP, REACH, STRIDE, TOP_WIDTH, WINDOW, Singles, SpeechEmbedding, band_powers
from workbench.recognition.connected.loudness import decaying_peak

UNRELATED = 0.8
"""The usual distance between the vectors of different words. A few references would understate it."""

# The network takes levels relative to a word's peak. Here the peak decays, in dB a second, and is looked
# for within this many seconds.
_PEAK_DECAY, _PEAK_REACH = 10.0, 1.5


class EmbeddingStream:
    """Keeps the latest samples, since each vector depends on the sound on either side of it."""

    def __init__(self, network: SpeechEmbedding, rate: int) -> None:
        self._network, self._rate = network, rate
        self._samples: Samples = np.empty(0, dtype=np.float32)
        self._dropped = 0

    def feed(self, samples: Samples) -> None:
        self._samples = np.concatenate([self._samples, samples])

    def vectors(self, times: Floats) -> Singles:
        """(times, TOP_WIDTH). The seconds rise from call to call. What is yet to come counts as silence."""
        # Whole strides are dropped, so that the network is evaluated at the same times in any blocks.
        strides = max(math.floor((times[0] - _PEAK_REACH) / (STRIDE * HOP)), 0)
        dropped = round(strides * STRIDE * HOP * self._rate)
        self._samples, self._dropped = self._samples[dropped - self._dropped :], dropped
        powers = band_powers(self._samples - self._samples.mean(), self._rate)
        peak = decaying_peak(dsp.decibels(powers.max(axis=1)), _PEAK_DECAY * HOP)
        places = (times - dropped / self._rate - WINDOW / 2) / HOP
        first = max(int(places[0] - REACH) // STRIDE * STRIDE, 0)
        near = slice(first, int(places[-1]) + REACH + 1)
        shares = powers[near] * 10 ** (-peak[near, None] / 10)
        # The top layer alone: in strings, the middle one only adds errors with other speakers' references.
        top = self._network.vectors(shares, places - first)[:, -TOP_WIDTH:]
        return dsp.unit_length(top).astype(np.float32)


def mix_costs(spectral: Floats, embedded: Floats, share: float) -> Floats:
    """(frames, rows): a weighted mean of two local costs on the same scale.

    In each frame, the part that finds the nearer row weighs more. The spectrum is far from every row when
    the voice is a stranger's, and the embedding when its window is filled with neighbouring words.
    """
    for_embedding = share * spectral.min(axis=1, keepdims=True) ** 2
    for_spectrum = (1 - share) * embedded.min(axis=1, keepdims=True) ** 2
    total = for_embedding + for_spectrum
    weight = np.divide(for_embedding, total, out=np.full_like(total, share), where=total > 0)
    mixed: Floats = (1 - weight) * spectral + weight * embedded
    return mixed
