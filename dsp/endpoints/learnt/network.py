"""A small convolutional network that scores each frame as the first or the last of a word.

It sees 0.32 s on either side. `python -m scripts.edge_model` fits its weights.
"""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files

import numpy as np

from dsp.endpoints.band_meter import BAND_STARTS
from dsp.endpoints.contours import Curve, clipped, decibels
from dsp.endpoints.meter import Readings
from dsp.endpoints.sliding import opening, spread

DILATIONS = (1, 2, 4, 8, 16, 1)
WEIGHTS_FILE = "weights.npz"
_BANDS = len(BAND_STARTS)
INPUTS = 2 * _BANDS + 4
_SYLLABLE, _NEARBY = 5, 80  # frames
_CHUNK = 2048  # frames: the work arrays stay in the processor's cache

Weights = Sequence[Curve]
"""A matrix a layer, with the biases as its last row."""


def inputs(readings: Readings, noise: Curve, energy: Curve, floor: Curve) -> Curve:
    """(n, INPUTS) numbers near 1 that do not depend on the recording's level. The curves are in dB."""
    speech = spread(opening(energy, _SYLLABLE), _NEARBY)
    peaks = decibels(readings.peaks**2)
    bands = decibels(readings.power)
    count = bands.shape[1]
    rows = np.zeros((len(energy), INPUTS), np.float32)
    rows[:, :_BANDS] = -1.5  # bands above the Nyquist frequency are silent
    rows[:, :count] = clipped(bands - speech[:, None], -70, 10) / 20 + 2
    rows[:, _BANDS : _BANDS + count] = clipped(bands - np.maximum(noise, speech[:, None] - 75), 0, 30) / 15
    rows[:, -4] = 4 * readings.voicing - 1
    rows[:, -3] = clipped(energy - speech, -60, 10) / 15 + 2
    rows[:, -2] = clipped(energy - np.maximum(floor, speech - 45), 0, 20) / 8 - 1
    rows[:, -1] = clipped(np.diff(peaks, prepend=peaks[:1]), -15, 15) / 8
    return rows


def edge_scores(rows: Curve) -> Curve:
    """(n, 2) logarithms of the odds, up to a constant, that a word starts and ends with each frame."""
    reach = sum(DILATIONS)
    scores = np.zeros((len(rows), 2), np.float32)
    for at in range(0, len(rows), _CHUNK):
        first = max(at - reach, 0)
        chunk, _ = forward(_weights(), rows[first : at + _CHUNK + reach, None])
        scores[at : at + _CHUNK] = chunk[at - first : at - first + _CHUNK, 0]
    return scores


def forward(weights: Weights, rows: Curve) -> tuple[Curve, list[Curve]]:
    """(n, batch, 2) scores of (n, batch, INPUTS) rows, and each layer's input, which fitting needs."""
    count, batch, _ = rows.shape
    first, *hidden, last = weights
    seen = [rows.reshape(count * batch, INPUTS)]
    state = seen[0] @ first[:-1] + first[-1]
    for layer, dilation in zip(hidden, DILATIONS, strict=True):
        before, here, after = layer[:-1].reshape(3, -1, layer.shape[1])
        active, shift = np.maximum(state, 0), dilation * batch
        state += active @ here
        state += layer[-1]
        state[shift:] += active[:-shift] @ before
        state[:-shift] += active[shift:] @ after
        seen.append(active)
    seen.append(np.maximum(state, 0))
    return (seen[-1] @ last[:-1] + last[-1]).reshape(count, batch, 2), seen


@cache
def _weights() -> Weights:
    with (files("dsp.endpoints.learnt") / WEIGHTS_FILE).open("rb") as file, np.load(file) as stored:
        return [stored[name].astype(np.float32) for name in stored.files]
