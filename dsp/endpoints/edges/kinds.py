"""What a stretch of sound at a word's edge is likely to be. Lengths are in frames of 10 ms."""

import numpy as np

from dsp.endpoints.contours import Contours
from dsp.endpoints.cues import Cues

_LONGEST_CLICK, _LONGEST_RELEASE = 6, 18
_RISE_DB, _PEAK_DB = 8.0, 10.0
_LOUD_DB = 12.0  # below the word's level


def kind_of(contours: Contours, first: int, past: int, *, follows_word: bool) -> str:
    """A noun for the frames from `first` up to `past`, which lie right after a word or else anywhere."""
    first = min(max(first, 0), len(contours.energy) - 1)
    frames = slice(first, max(past, first + 1))
    energy = contours.energy[frames]
    lead_in = contours.energy[max(first - 3, 0) : frames.stop]
    rises = (lead_in - np.minimum.accumulate(lead_in)).max() > _RISE_DB
    peak = energy > energy.max() - _PEAK_DB
    if follows_word and rises and peak.sum() <= _LONGEST_RELEASE:
        return "release"
    if rises and peak.sum() <= _LONGEST_CLICK and energy[-1] < energy.max() - 3:
        return "click"
    if not isinstance(contours, Cues):
        return "tail" if follows_word and not rises else "sound"
    if contours.sibilant[frames][peak].mean() > 0.5:
        return "fricative"
    loud = energy.max() > contours.level[first] - _LOUD_DB
    if contours.voiced[frames][peak].mean() <= 0.5:
        return "noise" if loud else "breath"
    if follows_word and not rises:
        return "fading voice" if loud else "echo"
    return "voice" if loud else "murmur"
