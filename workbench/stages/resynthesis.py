"""Hearing the compression: a word rebuilt from its segments."""

import numpy as np
from numpy.typing import NDArray

import dsp
from workbench.stages.features import Features
from workbench.stages.segments import Segments, segment_models

_LOUDEST = 0.95
_FADE = 0.003


def resynthesise(features: Features, segments: Segments) -> NDArray[np.float32]:
    """The word at `features.rate`, from one filter and one level for each segment and the word's own pitch.

    It has the original's length and RMS level, unless that level would clip.
    """
    original, rate = features.frames.signal, features.rate
    pitch = features.remember("pitch", lambda: dsp.track_pitch(original, rate))
    edges = np.concatenate([[0], segments.times, [len(original) / rate]])
    model = segment_models(features, segments)
    speech = dsp.synthesise(model, edges, pitch, rate, emphasis=features.options.emphasis)
    fade_in = np.minimum(np.arange(len(speech)) / (_FADE * rate), 1)
    speech *= fade_in * fade_in[::-1]
    if speech.any():
        speech *= min(
            float(np.linalg.norm(original) / np.linalg.norm(speech)), _LOUDEST / np.abs(speech).max()
        )
    return speech.astype(np.float32)
