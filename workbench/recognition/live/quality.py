"""What can be seen to be wrong with a take as soon as it is spoken."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from workbench.recognition.live.buffer import Utterance

_CLIPPED_LEVEL, _CLIPPED_SAMPLES = 0.985, 3
_FAINT_PEAK = 10 ** (-36 / 20)
_LEAST_POWER_OVER_NOISE = 10 ** (10 / 10)
_LONGEST_WORD = 2.5  # seconds
_ODD_RATIO = 1.7

ADVICE = {
    "cut off": "was cut off when the sound stopped",
    "clipped": "is clipped: move back, or turn the input down",
    "faint": "is faint: move closer, or turn the input up",
    "long": "is oddly long for this word",
    "short": "is much shorter than its other takes",
    "unlike": "does not sound like its other takes",
}
"""By warning: how a sentence about the take goes on."""


def sound_warning(utterance: Utterance) -> str:
    """A key of `ADVICE`, or ""."""
    sizes = np.abs(utterance.speech)
    first, stop = (round(time * utterance.rate) for time in utterance.inner_span)
    sides = [side for side in (utterance.samples[:first], utterance.samples[stop:]) if len(side)]
    noise = min((float(side.var()) for side in sides), default=0.0)
    if utterance.cut_off:
        return "cut off"
    if np.count_nonzero(sizes >= _CLIPPED_LEVEL) >= _CLIPPED_SAMPLES:
        return "clipped"
    if sizes.max(initial=0) < _FAINT_PEAK or utterance.speech.var() < _LEAST_POWER_OVER_NOISE * noise:
        return "faint"
    return ""


def length_warning(duration: float, durations: Sequence[float]) -> str:
    """A key of `ADVICE`, or "". `durations` are those of all the word's takes in their order."""
    if len(durations) == 1:
        return "long" if duration > _LONGEST_WORD else ""
    # Of two that differ, either may be the odd one; the later is still fresh in the speaker's mind.
    usual = durations[0] if len(durations) == 2 else median(durations)
    return "long" if duration > _ODD_RATIO * usual else "short" if duration < usual / _ODD_RATIO else ""
