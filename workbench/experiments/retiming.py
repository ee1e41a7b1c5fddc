"""Changing the pace of speech, but not its pitch."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from dsp.endpoints import pulses, rabiner_sambur

Samples = NDArray[np.float32]

_VOWEL_DB = 6.0


def retimed(word: Samples, rate: int, length: int, source: Callable[[int], float]) -> Samples:
    """`length` samples, of which the one at each place comes from about `source(place)` in the word.

    It is waveform-similarity overlap-add: each piece is taken where it best continues the one before.
    """
    hop, slack = round(0.012 * rate), round(0.006 * rate)
    pieces = sliding_window_view(np.pad(word, (hop + slack, 4 * hop + 2 * slack)), 2 * hop)
    taper = np.hanning(2 * hop + 1)[:-1].astype(np.float32)
    made = np.zeros(length + 3 * hop, dtype=np.float32)
    chosen = slack - hop
    for place in range(0, length + hop, hop):
        first = min(round(source(place)), len(word))
        chosen = first + int(np.argmax(pieces[first : first + 2 * slack + 1] @ pieces[chosen + hop]))
        made[place : place + 2 * hop] += taper * pieces[chosen]
    return made[hop : hop + length]


def with_vowel_slowed(word: Samples, rate: int, factor: float) -> Samples:
    """The vowel, taken to be the stretch within 6 dB of the loudest moment, lasts `factor` times as long."""
    contours = rabiner_sambur.measure([word], rate)
    energy, loudest = contours.energy, int(contours.energy.argmax())
    loud = pulses.runs_of(energy >= energy[loudest] - _VOWEL_DB)
    start, end = np.minimum(loud[loud[:, 0] <= loudest][-1] * contours.hop * rate, len(word))
    added = (factor - 1) * (end - start)
    length = round(len(word) + added)
    return retimed(
        word, rate, length, lambda place: place - np.interp(place, [start, end + added], [0, added])
    )
