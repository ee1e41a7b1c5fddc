"""Pictures of a whole word: its spectra, what its segments keep of them, and its pitch."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import dsp
from dsp.arrays import Floats, Indices
from workbench.project import Span
from workbench.stages.features import Features, analysing
from workbench.stages.segments import Segments, segment_models
from workbench.stages.voice import Voice

SPECTRA = {"lpc": "LPC", "smoothed": "Cepstrally smoothed", "fft": "FFT"}

_ENVELOPE_POINTS = 256


@dataclass(frozen=True, eq=False)
class Spectra:
    times: Floats
    """(count,): evenly spaced, in seconds from the word's start."""
    frequencies: Floats
    """(bins,): evenly spaced from 0 Hz to half the analysis rate."""
    levels: Floats
    """(count, bins) in dB."""


def waterfall(features: Features, *, count: int = 25, kind: str = "lpc") -> Spectra:
    """The spectra of the frames at `count` evenly spaced times; `kind` is one of `SPECTRA`."""
    if kind not in SPECTRA:
        raise ValueError(f"the spectrum is one of {', '.join(SPECTRA)}; not {kind!r}")
    times, chosen = _spread(features, count)
    if kind == "lpc":
        return _spectra(features, times, _envelopes(features.model, chosen))
    levels = dsp.log_spectra(features.frames.only(chosen))
    return _spectra(features, times, levels if kind == "fft" else dsp.smooth_spectra(levels, features.rate))


def kept_spectrogram(
    features: Features, segments: Segments, *, columns: int = 400
) -> tuple[Spectra, Spectra]:
    """The all-pole spectra of the frames, and of the segments that replace them: (original, kept).

    Unsegmented, the two are the same, so any difference is what the segmentation loses.
    """
    times, chosen = _spread(features, columns)
    original = _envelopes(features.model, chosen)
    kept = _envelopes(segment_models(features, segments), segments.mapping[chosen])
    return _spectra(features, times, original), _spectra(features, times, kept)


def pitch_track(samples: NDArray[np.float32], rate: int, *, columns: int = 1000) -> dsp.PitchTrack:
    """The pitch of any span, every 10 ms or at `columns` points, whichever is fewer."""
    with analysing("the pitch"):
        return dsp.track_pitch(samples, rate, max_points=columns)


def formant_points(voice: Voice, span: Span) -> Floats:
    """(points, 2) as (seconds, Hz): the formants of the voiced frames in a stretch."""
    times = voice.formants.times
    shown = voice.pitch.voiced & (times >= span[0]) & (times <= span[1])
    frequencies = voice.formants.frequencies[shown]
    points = np.column_stack([times[shown].repeat(frequencies.shape[1]), frequencies.ravel()])
    return np.asarray(points[np.isfinite(points[:, 1])])


def _spread(features: Features, count: int) -> tuple[Floats, Indices]:
    times = (np.arange(count) + 0.5) * (features.edges[-1] / count)
    return times, features.frames.grid.index_at(times)


def _envelopes(model: dsp.AllPole, chosen: Indices) -> Floats:
    distinct, columns = np.unique(chosen, return_inverse=True)
    few = dsp.AllPole(model.reflection[distinct], model.power[distinct])
    return few.log_spectra(_ENVELOPE_POINTS)[columns]


def _spectra(features: Features, times: Floats, levels: Floats) -> Spectra:
    return Spectra(times, np.linspace(0, features.rate / 2, levels.shape[1]), levels)
