"""All that the adaptive detector can know before it is given thresholds. Lengths are in frames of 10 ms."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints import pulses
from dsp.endpoints.background import SMEAR, noise_floor
from dsp.endpoints.band_meter import BAND_STARTS
from dsp.endpoints.contours import SILENCE_DB, Contours, Curve, clipped, decibels
from dsp.endpoints.learnt import network
from dsp.endpoints.meter import Readings
from dsp.endpoints.sliding import closing, opening, smoothed, spread

AUDIBLE_DB = 9.0
"""How far above the noise a vowel has to be."""
RANGE_DB = 22.0
"""How much quieter than its neighbours a word may be."""

_VOICED, _FAINTLY_VOICED = 0.4, 0.35  # white noise reads 0.17, and 0.27 once in a hundred frames
_CLICK = 3
_VOWEL = 5
_WHISPER, _WHISPER_DB, _KNOCK_DB = 16, 12.0, 30.0
_SYLLABLE_GAP = 20
_NEIGHBOURHOOD = 400
_FRAGMENT_DB = 10.0
_HARMLESS_NOISE_DB = 30.0
_FRICATIVE_BAND = BAND_STARTS.index(3000.0)
_FRICATIVE_GAIN = 2.0
_LOUD_DB = 22.0
_LEAST_MARGIN_DB, _MOST_MARGIN_DB, _MARGIN_SHARE = 6.0, 9.0, 0.3
_TRIMMED_DB = 10.0
_STRESSED_DB, _VALLEY_RIM_DB, _VALLEY_DEPTH_DB = 10.0, 6.0, 18.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Cues(Contours):
    """Contours, with (n,) curves in dB that tell speech from other sounds.

    Attributes
    ----------
    sustained : the energy without clicks.
    vowel : the energy that is held, voiced, for 50 ms; or 12 dB less than what is held unvoiced.
    audible : the lowest that the low threshold may be.
    reference : the level from which the depth is measured.
    speech_end : (n,) one past the latest frame so far that is voiced, loud or sibilant.
    valleys, valley_widths : (k,) the lowest frames and the widths of deep valleys between stressed vowels.
    voiced, sibilant : (n,) which frames are so.
    edge_scores : (n, 2) the network's evidence that a word starts, and ends, with each frame.
    """

    sustained: Curve
    vowel: Curve
    audible: Curve
    reference: Curve
    speech_end: NDArray[np.int32]
    valleys: NDArray[np.intp]
    valley_widths: NDArray[np.intp]
    voiced: NDArray[np.bool_]
    sibilant: NDArray[np.bool_]
    edge_scores: Curve


def find_cues(readings: Readings, hop: float, duration: float) -> Cues:
    """From the readings of a `BandMeter`."""
    voicing = opening(readings.voicing, _CLICK)
    noise = noise_floor(readings.power, readings.sounding(SMEAR), voicing > _VOICED)
    # Whoever trimmed a file meant what is left, so its faint ends are kept.
    trimmed = bool(np.all(noise <= SILENCE_DB))
    energy, floor, sibilant = _weigh_bands(readings.power, noise)
    vowel, level = _speech_level(energy, floor, _vowel_energy(energy, floor, readings.voicing))
    speech = (voicing > _FAINTLY_VOICED) | (energy > level - _LOUD_DB) | sibilant | trimmed
    margin = clipped(_MARGIN_SHARE * (level - floor), _LEAST_MARGIN_DB, _MOST_MARGIN_DB)
    valleys, widths = _valleys(energy, vowel, np.maximum(level - _STRESSED_DB, floor + AUDIBLE_DB))
    return Cues(
        hop=hop,
        duration=duration,
        energy=energy,
        crossings=readings.crossings,
        peaks=readings.peaks,
        floor=floor,
        level=level,
        sustained=opening(energy, _CLICK),
        vowel=vowel,
        audible=floor + margin,
        reference=level - _TRIMMED_DB if trimmed else level,
        speech_end=np.maximum.accumulate(np.arange(1, len(energy) + 1, dtype=np.int32) * speech),
        valleys=valleys,
        valley_widths=widths,
        voiced=voicing > _FAINTLY_VOICED,
        sibilant=sibilant,
        edge_scores=network.edge_scores(network.inputs(readings, noise, energy, floor)),
    )


def network_inputs(readings: Readings) -> Curve:
    """What the edge network makes its scores of; for fitting it."""
    noise = noise_floor(readings.power, readings.sounding(SMEAR), opening(readings.voicing, _CLICK) > _VOICED)
    energy, floor, _ = _weigh_bands(readings.power, noise)
    return network.inputs(readings, noise, energy, floor)


def _weigh_bands(power: Curve, noise_db: Curve) -> tuple[Curve, Curve, NDArray[np.bool_]]:
    """The energy and the floor in dB, with noisy bands turned down, and the frames that are sibilant."""
    noise = np.exp(noise_db * np.float32(np.log(10) / 10))
    peak = spread(opening(power.sum(axis=1), _VOWEL), 100)
    masking = noise + peak[:, None] * np.float32(10 ** (-_HARMLESS_NOISE_DB / 10) / power.shape[1])
    weights = masking.mean(axis=1, keepdims=True) / masking
    power, noise = power * weights, noise * weights
    excess = np.maximum(power - 2 * noise, 0)
    hiss = excess[:, _FRICATIVE_BAND:].sum(axis=1)
    sibilant = hiss > excess[:, :_FRICATIVE_BAND].sum(axis=1)
    # Weak fricatives are lifted; strong ones need no help, and would raise the speech level.
    lift = np.minimum(_FRICATIVE_GAIN * hiss, peak / 100) * sibilant
    return decibels(power.sum(axis=1) + lift), decibels(noise.sum(axis=1)), sibilant


def _vowel_energy(energy: Curve, floor: Curve, voicing: Curve) -> Curve:
    """Whispered and creaky vowels show no pitch: they count for less, and only in a sound of some length."""
    silence = np.float32(SILENCE_DB)
    voiced = opening(np.where(voicing > _VOICED, energy, silence), _VOWEL)
    lasting = opening(closing(energy, _VOWEL), _WHISPER) > np.maximum(floor + AUDIBLE_DB, energy - _KNOCK_DB)
    unvoiced = np.where(lasting, opening(energy, _CLICK + 1), opening(energy, _WHISPER // 2))
    return np.maximum(voiced, unvoiced - np.float32(_WHISPER_DB))


def _speech_level(energy: Curve, floor: Curve, vowel: Curve) -> tuple[Curve, Curve]:
    """`vowel`, turned down in fragments, and the level of the nearest word, so that its edges are its own."""
    loudest = spread(vowel, _NEIGHBOURHOOD)
    least = np.maximum(loudest - RANGE_DB, floor + AUDIBLE_DB)
    vowel = vowel.copy()
    # A quiet sound that the recording's start or end cuts off is a button, or a piece of something else.
    runs = pulses.runs_of(vowel > least)
    for first, past in runs[(runs[:, 0] <= SMEAR) | (runs[:, 1] >= len(vowel) - SMEAR)]:
        if vowel[first:past].max() < loudest[first] - _FRAGMENT_DB:
            vowel[first:past] = np.minimum(vowel[first:past], loudest[first] - 2 * RANGE_DB)
    nuclei = pulses.bridged(pulses.runs_of(vowel > least), _SYLLABLE_GAP)
    if not len(nuclei):
        return vowel, floor
    held = pulses.reduce_within(np.maximum, nuclei, opening(energy, _VOWEL))
    levels = np.minimum(held, pulses.reduce_within(np.maximum, nuclei, vowel) + _WHISPER_DB + 3)
    limits = np.concatenate([[0], pulses.between(nuclei).sum(axis=1) // 2, [len(energy)]])
    return vowel, np.repeat(levels, np.diff(limits))


def _valleys(energy: Curve, vowel: Curve, stressed: Curve) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Where echo fills the pause between two words, this is all that is left of it."""
    vowels = pulses.bridged(pulses.runs_of(vowel > stressed), _VOWEL)
    if len(vowels) < 2:
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    energy = smoothed(energy, 1)
    peaks = pulses.reduce_within(np.maximum, vowels, vowel)
    rims = np.minimum(peaks[:-1], peaks[1:])
    centres = vowels.sum(axis=1) // 2
    below = energy[centres[0] : centres[-1]] < np.repeat(rims - _VALLEY_RIM_DB, np.diff(centres))
    widths = np.add.reduceat(below, centres[:-1] - centres[0], dtype=np.intp)
    bottoms = pulses.lowest_frames(pulses.between(vowels), energy)
    deep = energy[bottoms] < rims - _VALLEY_DEPTH_DB
    # Vowels that follow each other quickly are syllables, however wide the valley.
    return bottoms[deep], np.minimum(widths, np.diff(centres) // 2)[deep]
