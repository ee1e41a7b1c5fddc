"""Rabiner and Sambur's detector (1975), as Ostrander, Hopmann and Delp (1982, section 3) apply it."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from dsp.endpoints import pulses
from dsp.endpoints.classic import contours_of, held_floor
from dsp.endpoints.contours import SILENCE_DB, Contours, Detection, Settings, decibels
from dsp.endpoints.meter import MagnitudeMeter
from dsp.endpoints.pulses import Runs

_NOISE_SHARE = 0.1
_NOISE_FRAMES = 10
_DEEPEST_NOISE_DB = 45.0
_HIGH_OVER_LOW = 20 * np.log10(5.0).item()
_MOST_CROSSINGS = 25.0
_SEARCH = 0.25
_FRICATIVE_FRAMES, _FRICATIVE_GAP = 3, 2
_AUDIBLE_DB = 9.0


def measure(blocks: Iterable[ArrayLike], rate: int, *, remove_dc: bool = True, median: int = 1) -> Contours:
    """The mean magnitude, in dB, and the statistics of the noise, from mono blocks at `rate` Hz.

    The paper takes the first 100 ms for noise. Real files begin with zeros or speech, so this takes
    the quietest tenth of the frames that are not digital silence, and 100 ms if there is room.
    """
    meter = MagnitudeMeter(rate, remove_dc=remove_dc, median=median)
    readings = meter.read(blocks)
    energy = decibels(readings.power[:, 0])
    floor, crossings = SILENCE_DB, 0.0
    sounding = np.flatnonzero(readings.sounding(1))
    if len(sounding):
        count = max(round(_NOISE_SHARE * len(sounding)), min(_NOISE_FRAMES, len(sounding) // 4), 1)
        quiet = np.take(sounding, np.argpartition(energy[sounding], count - 1)[:count])
        floor = float(20 * np.log10(np.mean(10 ** (energy[quiet] / 20))))
        crossings = float(readings.crossings[quiet].mean() + 2 * readings.crossings[quiet].std())
    return contours_of(meter, readings, energy, floor, noise_crossings=crossings)


def detect(contours: Contours, settings: Settings, *, single: bool = False) -> Detection:
    """Stretches above the high threshold, widened to the low one and then over frames of many crossings.

    low = min(0.03 (peak - noise) + noise, 4 noise) and high = 5 low, as magnitudes;
    the crossing threshold is min(25 per 10 ms, mean + 2 sigma of the noise).
    """
    energy = contours.energy
    floor = held_floor(contours, _DEEPEST_NOISE_DB)
    noise = 10 ** (floor / 20)
    peak = 10 ** (float(contours.level[:1].max(initial=SILENCE_DB)) / 20)
    base = 20 * np.log10(min(0.03 * (peak - noise) + noise, 4 * noise)).item()
    low = np.full_like(energy, base + settings.low_shift)
    high = np.full_like(energy, base + _HIGH_OVER_LOW + settings.high_shift)
    crossing_threshold = min(_MOST_CROSSINGS, contours.noise_crossings) + settings.crossing_shift

    loud = pulses.runs_of(energy > np.maximum(high, low))
    loud = pulses.bridged(loud, contours.frames(settings.longest_gap))
    runs = pulses.widened(loud, pulses.runs_of(energy > low), energy)
    runs = runs[pulses.lengths(runs) >= contours.frames(settings.shortest_word)]
    if single:
        runs = pulses.strongest(runs, energy)
    runs = _with_fricatives(runs, contours, crossing_threshold, floor)
    return Detection(pulses.to_spans(runs, contours, settings), high, low, crossing_threshold)


def _with_fricatives(runs: Runs, contours: Contours, threshold: float, floor: float) -> Runs:
    """Move each edge, by up to 250 ms, over three or more frames of many crossings that adjoin it."""
    many = contours.crossings > threshold
    if contours.noise_crossings > threshold or floor > contours.floor[:1].max(initial=SILENCE_DB):
        # Noise or breath passes the test, and would add 250 ms to every edge.
        many &= contours.energy > floor + _AUDIBLE_DB
    hiss = pulses.bridged(pulses.runs_of(many), _FRICATIVE_GAP)
    hiss = hiss[pulses.lengths(hiss) >= _FRICATIVE_FRAMES]
    if not len(runs) or not len(hiss):
        return runs
    reach = contours.frames(_SEARCH)
    starts, ends = runs.T
    limits = np.concatenate([[0], (ends[:-1] + starts[1:]) // 2, [len(contours.energy)]])
    # The first stretch that ends at or after each start, and the last that begins at or before each end.
    before = np.append(hiss[:, 0], limits[-1])[np.searchsorted(hiss[:, 1], starts - _FRICATIVE_GAP)]
    after = np.append(0, hiss[:, 1])[np.searchsorted(hiss[:, 0], ends + _FRICATIVE_GAP, side="right")]
    starts = before.clip(np.maximum(starts - reach, limits[:-1]), starts)
    return np.column_stack([starts, after.clip(ends, np.minimum(ends + reach, limits[1:]))])
