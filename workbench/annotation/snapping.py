"""Moving a time in a recording to the nearest zero crossing."""

from dsp.endpoints import nearest_zero_crossing
from workbench.formats.audio import Audio

_REACH = 0.01  # seconds: a pitch period of the lowest voices


def snapped(audio: Audio, time: float) -> float:
    start = audio.frame_at(time - 2 * _REACH) / audio.rate
    samples = audio.read(start, time + 2 * _REACH)
    return start + nearest_zero_crossing(samples, audio.rate, time - start, reach=_REACH)
