"""What the detectors of Lamel and of Rabiner and Sambur share, and need on real recordings."""

import numpy as np

from dsp.endpoints.background import unless_trimmed
from dsp.endpoints.contours import SILENCE_DB, Contours, Curve
from dsp.endpoints.meter import Meter, Readings
from dsp.endpoints.sliding import opening

_LONGEST_CLICK = 6  # frames
_NOISE_DEPTH_DB = 20.0
_LEAST_NOISE = 30  # frames within 3 dB; for a shorter time, a fricative can be as steady


def contours_of(
    meter: Meter, readings: Readings, energy: Curve, floor: float, *, noise_crossings: float = 0.0
) -> Contours:
    """With one floor and one level for the whole recording. `floor` is the paper's estimate of the noise."""
    sounding = energy[readings.sounding(1)]
    return Contours(
        hop=meter.hop,
        duration=meter.duration,
        energy=energy,
        crossings=readings.crossings,
        peaks=readings.peaks,
        floor=np.full_like(energy, max(unless_trimmed(floor, sounding), _commonest_level(sounding))),
        level=np.full_like(energy, energy.max(initial=SILENCE_DB)),
        noise_crossings=noise_crossings,
    )


def sustained(energy: Curve) -> Curve:
    """The energy without its clicks."""
    return opening(energy, _LONGEST_CLICK + 1) if len(energy) else energy


def held_floor(contours: Contours, depth: float) -> float:
    """The noise, or `depth` dB below the loudest sound that is no click, whichever is higher.

    Thresholds that follow the noise alone sink so low in a clean recording that breath and echo pass them.
    """
    loudest = float(sustained(contours.energy).max(initial=SILENCE_DB))
    return max(float(contours.floor[:1].max(initial=SILENCE_DB)), loudest - depth)


def _commonest_level(energy: Curve) -> float:
    """The mode of the quiet frames. Where a recorder fades in, the very quietest are far below the noise."""
    quiet = energy[energy < energy.max(initial=SILENCE_DB) - _NOISE_DEPTH_DB]
    if len(quiet) < _LEAST_NOISE:
        return SILENCE_DB
    counts = np.convolve(
        np.bincount(np.rint(quiet - quiet.min()).astype(int), minlength=3), np.ones(3), "same"
    )
    return float(quiet.min() + counts.argmax()) if counts.max() >= _LEAST_NOISE else SILENCE_DB
