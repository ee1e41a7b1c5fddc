"""The background noise of a recording. Lengths are in frames of 10 ms."""

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints import pulses
from dsp.endpoints.band_meter import BAND_STARTS
from dsp.endpoints.contours import SILENCE_DB, Curve, decibels
from dsp.endpoints.sliding import closing, opening, smoothed

# What does not let up for this long is background.
_LONGEST_SOUND = 250
_LONGEST_SPEECH = 2000
_LONGEST_HISS = 50
_LONGEST_DROPOUT = 10

# A clip was trimmed if it is short and spends too little time near its floor.
_LONGEST_CLIP = 150
_NEAR_DB = 2.5
_LEAST_NOISE = 15
_LEAST_HUM = 40  # for a shorter time, a vowel can be as steady
_MOSTLY = 0.8
_LEAST_UNTRIMMED, _LEAST_MARGINS, _LEAST_SYLLABLE = 90, 25, 5
_MARGIN_DB, _HISS_BAND = 22.0, BAND_STARTS.index(2000.0)
_STEADY_RANGE_DB, _SHALLOW_RANGE_DB, _ASSUMED_RANGE_DB = 10.0, 20.0, 50.0

# The share of the time that a raised floor has to be met.
_NOISE_SHARE, _HUM_SHARE = 0.1, 0.4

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
    lasting = opening(floor, _LONGEST_SPEECH)
    floor[np.isinf(floor)] = lasting[np.isinf(lasting)] = SILENCE_DB
    near = np.abs(levels - floor).mean(axis=1) < _NEAR_DB

    # Speech without a pause raises the floor too, but unlike noise it seldom rests on it.
    rises = pulses.runs_of((floor - lasting).mean(axis=1) > _NEAR_DB)
    if len(rises):
        is_noise = pulses.count_within(rises, near & ~voiced) >= _NOISE_SHARE * pulses.lengths(rises)
        is_hum = pulses.count_within(rises, near) >= _HUM_SHARE * pulses.lengths(rises)
        speech = pulses.frames_of(rises[~(is_noise | is_hum)])
        floor[speech] = lasting[speech]

    if len(levels) > _LONGEST_HISS:
        levels[voiced | ~sounding] = SILENCE_DB
        floor = np.maximum(floor, opening(levels, _LONGEST_HISS))

    clips = pulses.runs_of(sounding)
    trimmed = _is_trimmed(pulses.lengths(clips), pulses.count_within(clips, near & ~voiced))
    if not trimmed.any():
        return floor
    trimmed &= pulses.count_within(clips, near) < _LEAST_HUM
    trimmed[trimmed] = [not _has_margins(power[first:past]) for first, past in clips[trimmed]]
    margins = np.array([-SMEAR, SMEAR])
    floor[pulses.frames_of(np.clip(clips[trimmed] + margins, 0, len(floor)))] = SILENCE_DB
    return floor


def unless_trimmed(floor: float, energy: Curve) -> float:
    """One `floor` for a whole recording, lowered if the recording is a clip whose quietest part is speech."""
    if not 0 < len(energy) < _LONGEST_CLIP:
        return floor
    peak = float(energy.max())
    near = np.count_nonzero(np.abs(energy - floor) < _NEAR_DB)
    # Too uneven for noise, yet with too little range for a word and its silence.
    shallow = _STEADY_RANGE_DB < peak - floor < _SHALLOW_RANGE_DB
    if shallow or _is_trimmed(np.array(len(energy)), np.array(near)):
        return min(floor, peak - _ASSUMED_RANGE_DB)
    return floor


def _has_margins(power: Curve) -> bool:
    """Uneven noise seldom rests on its floor, but still leaves a long quiet time around the word."""
    if len(power) < _LEAST_UNTRIMMED:
        return False
    energy = decibels(opening(power.sum(axis=1), _LEAST_SYLLABLE))
    loud = np.flatnonzero(energy > energy.max() - _MARGIN_DB)
    quiet = power[:, _HISS_BAND:].sum(axis=1) < power[:, :_HISS_BAND].sum(axis=1)  # and no fricative
    quiet[loud[0] : loud[-1] + 1] = False
    return bool(np.count_nonzero(quiet) >= _LEAST_MARGINS)


def _is_trimmed(length: NDArray[np.intp], near: NDArray[np.intp]) -> NDArray[np.bool_]:
    return (length < _LONGEST_CLIP) & (near < _LEAST_NOISE) & (near < _MOSTLY * length)
