"""The background noise of a recording. Lengths are in frames of 10 ms."""

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints import pulses
from dsp.endpoints.contours import SILENCE_DB, Curve, decibels
from dsp.endpoints.sliding import closing, opening, smoothed

# What does not let up for this long is background.
_LONGEST_SOUND = 250
_LONGEST_HISS = 50
_LONGEST_DROPOUT = 10

# A clip was trimmed if it is short and spends too little time near its floor.
_LONGEST_CLIP = 150
_NEAR_DB = 2.5
_LEAST_NOISE = 15
_LEAST_HUM = 40  # for a shorter time, a vowel can be as steady
_MOSTLY = 0.8
_ASSUMED_RANGE_DB = 50.0

SMEAR = 3
"""How many frames next to digital silence read too low."""


def noise_floor(power: Curve, sounding: NDArray[np.bool_], voiced: NDArray[np.bool_]) -> Curve:
    """The (n, bands) noise in dB under (n, bands) powers; `SILENCE_DB` where none shows.

    Dips are filled and then humps cut off, which follows a step in the noise at once and either way.
    Frames that are not `sounding` say nothing about the noise.
    """
    levels = decibels(smoothed(power, 2))
    levels[~sounding] = np.inf
    floor = opening(closing(levels, _LONGEST_DROPOUT), _LONGEST_SOUND)
    floor[np.isinf(floor)] = SILENCE_DB
    near = np.abs(levels - floor).mean(axis=1) < _NEAR_DB

    if len(levels) > _LONGEST_HISS:
        levels[voiced | ~sounding] = SILENCE_DB
        floor = np.maximum(floor, opening(levels, _LONGEST_HISS))

    clips = pulses.runs_of(sounding)
    trimmed = _is_trimmed(pulses.lengths(clips), pulses.count_within(clips, near & ~voiced))
    trimmed &= pulses.count_within(clips, near) < _LEAST_HUM
    margins = np.array([-SMEAR, SMEAR])
    floor[pulses.frames_of(np.clip(clips[trimmed] + margins, 0, len(floor)))] = SILENCE_DB
    return floor


def unless_trimmed(floor: float, energy: Curve) -> float:
    """One `floor` for a whole recording, lowered if the recording is a clip whose quietest part is speech."""
    near = np.count_nonzero(np.abs(energy - floor) < _NEAR_DB)
    if not _is_trimmed(np.array(len(energy)), np.array(near)):
        return floor
    return min(floor, float(energy.max()) - _ASSUMED_RANGE_DB)


def _is_trimmed(length: NDArray[np.intp], near: NDArray[np.intp]) -> NDArray[np.bool_]:
    return (length < _LONGEST_CLIP) & (near < _LEAST_NOISE) & (near < _MOSTLY * length)
