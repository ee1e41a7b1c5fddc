"""A detector after Lamel, Rabiner, Rosenberg and Wilpon (1981), whose method Brown (1982) used."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from dsp.endpoints import pulses
from dsp.endpoints.classic import contours_of, held_floor
from dsp.endpoints.contours import SILENCE_DB, Contours, Curve, Detection, Settings, decibels
from dsp.endpoints.meter import EmphasisMeter
from dsp.endpoints.pulses import Runs

# In dB above the noise: a pulse begins, is confirmed, ends, and has to peak.
_BEGIN, _CONFIRM, _END, _PEAK = 3.0, 8.0, 5.0, 15.0
_DEEPEST_NOISE_DB = 40.0
_LONGEST_SLOPE = 0.075
_HISTOGRAM_DB = 10
_MOST_ALTERNATIVES = 4


def measure(blocks: Iterable[ArrayLike], rate: int, *, remove_dc: bool = True, median: int = 1) -> Contours:
    """The pre-emphasised energy, in dB, and its level of noise, from mono blocks at `rate` Hz."""
    meter = EmphasisMeter(rate, remove_dc=remove_dc, median=median)
    readings = meter.read(blocks)
    energy = decibels(readings.power[:, 0])
    return contours_of(meter, readings, energy, _noise_level(energy[readings.sounding(1)]))


def detect(contours: Contours, settings: Settings, *, single: bool = False) -> Detection:
    """Energy pulses, less the weak and the short, joined across short gaps.

    With `single`, `alternatives` ranks the other runs of pulses that hold the strongest one.
    """
    energy, noise = contours.energy, held_floor(contours, _DEEPEST_NOISE_DB)
    low = np.full_like(energy, noise + _BEGIN + settings.low_shift)
    high = np.full_like(energy, noise + _PEAK + settings.high_shift)
    found = _pulses(contours, low)
    found = found[pulses.count_within(found, energy > high) > 0]
    found = found[pulses.lengths(found) >= contours.frames(settings.shortest_word)]
    gap = contours.frames(settings.longest_gap)
    if not single or not len(found):
        return Detection(pulses.to_spans(_words(found, energy, high, gap), contours, settings), high, low)
    words = pulses.bridged(found, gap)
    ranked = _candidates(found, pulses.strongest(words, energy)[0], contours)
    spans = [pulses.to_spans(run[None], contours, settings)[0] for run in ranked]
    return Detection((spans[0],), high, low, alternatives=tuple(spans[1:]))


def _noise_level(energy: Curve) -> float:
    """The mode of the smoothed histogram of the lowest 10 dB."""
    if not len(energy):
        return SILENCE_DB
    lowest = float(np.percentile(energy, 2))  # not the minimum, which one dropout would set
    counts = np.bincount(np.rint(energy - lowest).clip(0).astype(int), minlength=_HISTOGRAM_DB)
    return lowest + int(np.convolve(counts[:_HISTOGRAM_DB], np.ones(3), "same").argmax())


def _pulses(contours: Contours, low: Curve) -> Runs:
    """A slow rise or fall is a breath: there the pulse keeps only what is above the confirming level."""
    above = contours.energy - low
    confirmed = np.flatnonzero(above > _CONFIRM - _BEGIN)
    holding = pulses.runs_of(above > _END - _BEGIN)
    first, past = np.searchsorted(confirmed, holding).T
    real = past > first
    holding, rise, fall = holding[real], confirmed[first[real]], confirmed[past[real] - 1] + 1
    begun = pulses.runs_of(above > 0)[:, 0]
    starts = begun[np.searchsorted(begun, holding[:, 0], side="right") - 1]
    starts[1:] = np.maximum(starts[1:], holding[:-1, 1])
    slope = contours.frames(_LONGEST_SLOPE)
    starts = np.where(rise - starts > slope, rise, starts)
    return np.column_stack([starts, np.where(holding[:, 1] - fall > slope, fall, holding[:, 1])])


def _words(found: Runs, energy: Curve, high: Curve, longest_gap: int) -> Runs:
    """The pulses of a list, parted where the energy stays under `high`: echo fills the pauses below that."""
    loud = np.zeros(len(energy), dtype=bool)
    loud[pulses.frames_of(found)] = True
    return pulses.widened(pulses.bridged(pulses.runs_of(loud & (energy > high)), longest_gap), found, energy)


def _candidates(found: Runs, word: Runs, contours: Contours) -> Runs:
    """The word, then what is left of it as its pulses are cut off at the longest gap, one cut at a time."""
    first = int(np.searchsorted(found[:, 0], word[0]))
    last = int(np.searchsorted(found[:, 1], word[1]))
    main = first + int(np.argmax(pulses.strengths(found[first : last + 1], contours.energy)))
    gaps = pulses.gaps(found)
    ranked = [(first, last)]
    while first < last and len(ranked) <= _MOST_ALTERNATIVES:
        cut = first + int(np.argmax(gaps[first:last]))
        first, last = (cut + 1, last) if cut < main else (first, cut)
        ranked.append((first, last))
    return np.array([(found[first, 0], found[last, 1]) for first, last in ranked])
