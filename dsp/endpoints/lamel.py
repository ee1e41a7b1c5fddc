"""A detector after Lamel, Rabiner, Rosenberg and Wilpon (1981), whose method Brown (1982) used."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsp.endpoints import pulses
from dsp.endpoints.classic import contours_of, held_floor, sustained
from dsp.endpoints.contours import SILENCE_DB, Contours, Curve, Detection, Settings, decibels
from dsp.endpoints.meter import EmphasisMeter
from dsp.endpoints.pulses import Runs
from dsp.endpoints.sliding import spread

# In dB above the noise: a pulse begins, is confirmed, ends, and has to peak.
_BEGIN, _CONFIRM, _END, _PEAK = 3.0, 8.0, 5.0, 15.0
# In dB below the loudest speech: the deepest noise, and the least that a pulse has to reach.
_DEEPEST_NOISE, _FAINTEST_PULSE = 40.0, 20.0
_ECHO = 5.0  # dB above the high threshold
# In seconds.
_LONGEST_SLOPE, _SHORTEST_SYLLABLE, _PULSE_GAP, _NEARBY = 0.075, 0.08, 0.09, 1.5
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
    energy, noise = contours.energy, held_floor(contours, _DEEPEST_NOISE)
    speech = spread(sustained(energy), contours.frames(_NEARBY)) if len(energy) else energy
    low = np.full_like(energy, noise + _BEGIN + settings.low_shift)
    high = np.maximum(speech - _FAINTEST_PULSE, noise + _PEAK) + np.float32(settings.high_shift)
    found, loud = _pulses(contours, low), energy > high
    found = found[pulses.count_within(found, loud) > 0]
    found = _near_loud_frames(
        found[pulses.lengths(found) >= contours.frames(settings.shortest_word)], loud, contours
    )
    gap = contours.frames(settings.longest_gap)
    words = _joined(found, loud, gap, contours)
    if not single or not len(words):
        words = _parted(words, energy, high + np.float32(_ECHO), gap)
        return Detection(pulses.to_spans(words, contours, settings), high, low)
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


def _near_loud_frames(found: Runs, loud: NDArray[np.bool_], contours: Contours) -> Runs:
    """A slow approach to the high threshold, or a slow decay from it, is breath or echo too."""
    frames, slope = np.flatnonzero(loud), contours.frames(_LONGEST_SLOPE)
    first, past = np.searchsorted(frames, found).T
    starts, ends = frames[first] - slope, frames[past - 1] + 1 + slope
    return np.column_stack([np.maximum(found[:, 0], starts), np.minimum(found[:, 1], ends)])


def _joined(found: Runs, loud: NDArray[np.bool_], longest_gap: int, contours: Contours) -> Runs:
    """Syllables join across `longest_gap`, and a briefer pulse, which may be a knock, only across 90 ms."""
    syllables = pulses.count_within(found, loud) >= contours.frames(_SHORTEST_SYLLABLE)
    near = min(longest_gap, contours.frames(_PULSE_GAP))
    return pulses.merged(
        found, pulses.gaps(found) <= np.where(syllables[:-1] & syllables[1:], longest_gap, near)
    )


def _parted(words: Runs, energy: Curve, echo: Curve, longest_gap: int) -> Runs:
    """Echo fills the pauses of a list, so a word is cut where it stays under `echo` for too long."""
    above = energy > echo
    held = np.zeros_like(above)
    held[pulses.frames_of(words)] = True
    # A word that never passes that level is kept whole.
    above[pulses.frames_of(words[pulses.count_within(words, above) == 0])] = True
    cores = pulses.runs_of(above & held)
    owners = np.searchsorted(words[:, 0], cores[:, 0], side="right")
    cores = pulses.merged(cores, (pulses.gaps(cores) <= longest_gap) & (np.diff(owners) == 0))
    return pulses.widened(cores, words, energy)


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
