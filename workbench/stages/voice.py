"""From a stretch of a recording to its pitch, formants and intensity over time."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

import dsp
from dsp.arrays import Floats, row_dots
from workbench.formats.audio import Audio
from workbench.project import Span
from workbench.stages.features import analysing, require_speech_rate

_LONGEST = 5.0  # seconds analysed as one voice
_MARGIN, _GRID = 0.05, 0.1  # seconds
_RATE = 16000
_INTENSITY_WINDOW = 0.032
_FULL_SCALE_DB = 94.0  # Praat's convention: an amplitude of 1 is 1 Pa
_NO_PITCH_DB, _NO_FORMANTS_DB = 40.0, 50.0  # under the recording's peak


class VoiceReading(NamedTuple):
    """In dB and Hz; None where there is nothing to measure."""

    intensity: float | None
    f0: float | None
    f1: float | None
    f2: float | None
    f3: float | None


@dataclass(frozen=True, eq=False)
class Voice:
    """Its tracks have the same times, in seconds of the recording."""

    pitch: dsp.PitchTrack
    formants: dsp.FormantTrack
    power: Floats

    def at(self, time: float) -> VoiceReading:
        power = float(np.interp(time, self.pitch.times, self.power))
        intensity = 10 * math.log10(power) + _FULL_SCALE_DB if power else math.nan
        values = (intensity, float(self.pitch.at(time)), *self.formants.at(time)[0].tolist())
        return VoiceReading(*(None if math.isnan(value) else round(value, 1) for value in values))


def voice_span(word: Span, time: float | None = None) -> Span:
    """What is analysed for a word, or in a long one for `time`. A small move of an edge leaves it."""
    start, end = word
    if end - start > _LONGEST:
        second = math.floor(start if time is None else time)
        start, end = second - 0.5, second + 1.5
    first, last = math.floor((start - _MARGIN) / _GRID), math.ceil((end + _MARGIN) / _GRID)
    return round(max(first, 0) * _GRID, 3), round(last * _GRID, 3)


def analyse_voice(audio: Audio, span: Span, peak: float) -> Voice:
    """`peak` is the recording's largest amplitude; what is far fainter is silence, even if it hums."""
    require_speech_rate(audio.rate)
    with analysing("the voice"):
        samples, rate = dsp.downsample(audio.read(*span), audio.rate, at_most=_RATE)
        samples = samples - samples.mean(dtype=np.float64)
        pitch = dsp.track_pitch(samples, rate)
        formants = dsp.track_formants(samples, rate, pitch)
        grid = dsp.FrameGrid.at(pitch.times, window=_INTENSITY_WINDOW, size=len(samples), rate=rate)
        power = dsp.Frames(samples, grid, "hann").map(lambda block: row_dots(block, block))

    def audible(depth: float) -> Floats:
        return np.where(power > peak**2 * 10 ** (-depth / 10), 1.0, np.nan)

    times = span[0] + pitch.times
    return Voice(
        dsp.PitchTrack(times, pitch.frequencies * audible(_NO_PITCH_DB)),
        replace(formants, times=times, frequencies=formants.frequencies * audible(_NO_FORMANTS_DB)[:, None]),
        np.asarray(power, np.float64),
    )


def peak_amplitude(audio: Audio) -> float:
    """Of a long recording that has not been read through, this is estimated from pieces all along it."""
    lows, highs = audio.envelope(0, audio.duration, 1)
    return float(highs[0] - lows[0]) / 2
