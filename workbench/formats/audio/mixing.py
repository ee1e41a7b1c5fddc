"""Turning a file's channels into one, without cancelling the speech."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workbench.formats.audio.source import Frames, Source

_PROBES = 48
_PROBE_SECONDS = 0.2
_MOST_PROBED_SAMPLES = 1 << 21
_HEAD_SECONDS = 30
_DEAD_POWER = 1e-3  # 30 dB under the strongest channel
_INVERTED_CORRELATION = -0.3
_FLOAT_HEADROOM = 4.0
_LARGEST_SAMPLE = 1e6  # its square, summed over a frame, still fits a float32


@dataclass(frozen=True)
class Mix:
    """A weight for each channel. Only float files can hold NaN or huge values and need `cleaning`."""

    weights: tuple[float, ...]
    cleaning: bool

    def __call__(self, frames: Frames) -> NDArray[np.float32]:
        if self.cleaning:
            frames = _finite(frames)
        mono = np.zeros(len(frames), np.float32)
        with np.errstate(over="ignore"):
            for channel, weight in enumerate(self.weights):
                if weight:
                    mono += frames[:, channel] * np.float32(weight)
        return np.clip(mono, -_LARGEST_SAMPLE, _LARGEST_SAMPLE, out=mono) if self.cleaning else mono


def choose_mix(source: Source, channel: int | None, *, seeks: bool) -> Mix:
    """Judge polarity and level from pieces all along the file, or near its start unless it `seeks`."""
    stream = source.stream
    floating = stream.subtype in ("FLOAT", "DOUBLE")
    mixing = channel is None and stream.channels > 1
    weights = np.eye(stream.channels)[channel or 0]
    if mixing or floating:
        length = stream.frames if seeks else min(stream.frames, _HEAD_SECONDS * stream.rate)
        sample = _probe(source, length)
        if mixing:
            weights = _weights(sample)
        if floating:
            weights = weights / _full_scale(sample)
    return Mix(tuple(weights.tolist()), floating)


def _finite(frames: Frames) -> Frames:
    return np.where(np.isfinite(frames), frames, np.float32(0))


def _probe(source: Source, length: int) -> Frames:
    stream = source.stream
    width = max(
        1, min(round(_PROBE_SECONDS * stream.rate), _MOST_PROBED_SAMPLES // _PROBES // stream.channels)
    )
    if length <= _PROBES * width:
        spans = [(0, length)]
    else:
        spans = [
            (start, start + width) for start in np.linspace(0, length - width, _PROBES, dtype=int).tolist()
        ]
    return _finite(np.concatenate(list(source.read(spans))))


def _weights(sample: Frames) -> NDArray[np.float64]:
    covariance = np.cov(sample, rowvar=False, bias=True)
    power = np.diag(covariance)
    strongest = power.argmax()
    inverted = covariance[strongest] < _INVERTED_CORRELATION * np.sqrt(power * power[strongest])
    # A quiet channel does not dilute the mix, but stays in it: its speaker may not have been sampled.
    live = power >= _DEAD_POWER * power[strongest]
    signs = np.where(inverted, -1.0, 1.0)
    # The first live channel keeps its polarity, whichever is the louder.
    weights: NDArray[np.float64] = signs * signs[live.argmax()] / np.count_nonzero(live)
    return weights


def _full_scale(sample: Frames) -> float:
    """Some programs write floats on an integer scale. A few wild samples do not count as that."""
    magnitudes = np.abs(sample)
    usual = float(np.quantile(magnitudes, 0.995, method="lower"))
    if usual <= _FLOAT_HEADROOM:
        return 1.0
    return float(2 ** np.ceil(np.log2(min(float(magnitudes.max()), 16 * usual))))
