"""What the detectors read and what they give."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Curve = NDArray[np.float32]
Span = tuple[float, float]

N = TypeVar("N", bound=np.generic)

SILENCE_DB = -140.0
"""The energy given to digital silence."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Contours:
    """A recording as one value every `hop` seconds; value k describes [k * hop, (k + 1) * hop).

    Attributes
    ----------
    energy : (n,) dB relative to full scale, in the detector's own measure.
    crossings : (n,) zero crossings per 10 ms.
    peaks : (n,) the largest |sample|, before any filter.
    floor : (n,) the background noise, in the units of `energy`; about -140 dB where none shows.
    level : (n,) the level of the speech nearby, in the units of `energy`.
    noise_crossings : mean + 2 sigma of `crossings` in the noise, if the detector uses that.
    """

    hop: float
    duration: float
    energy: Curve
    crossings: Curve
    peaks: Curve
    floor: Curve
    level: Curve
    noise_crossings: float = 0.0

    @property
    def start(self) -> float:
        """The time of the first value, in seconds."""
        return self.hop / 2

    def frames(self, seconds: float) -> int:
        return round(seconds / self.hop)


@dataclass(frozen=True, eq=False)
class Detection:
    """Words as (start, end) in seconds, in order and not overlapping, and the thresholds that found them.

    Attributes
    ----------
    high, low : (n,) in the units of `Contours.energy`. A word reaches `high` and lasts while above `low`.
    crossing_threshold : crossings per 10 ms, if the detector has one.
    alternatives : other endpoints for a single word, likeliest first, if the detector ranks any.
    """

    words: tuple[Span, ...]
    high: Curve
    low: Curve
    crossing_threshold: float | None = None
    alternatives: tuple[Span, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The choices that the detectors share. Shifts and `depth` are in dB, times in seconds.

    `depth` (how far below the speech level a word ends) is for `adaptive` alone, and
    `crossing_shift` (crossings per 10 ms) for `rabiner_sambur`.

    With `learnt_edges`, `adaptive` moves each edge from the low threshold to its likeliest place nearby.
    Three conventions then weigh in, each "auto", "keep" or "drop": `releases` of final stops, faint
    `onsets`, and `tails` of echo, breath or fading voice.
    """

    high_shift: float = 0.0
    low_shift: float = 0.0
    crossing_shift: float = 0.0
    depth: float = 34.0
    shortest_word: float = 0.07
    longest_gap: float = 0.2
    pad_start: float = 0.0
    pad_end: float = 0.01
    learnt_edges: bool = False
    releases: str = "auto"
    onsets: str = "auto"
    tails: str = "auto"


def clipped(values: NDArray[N], low: float, high: float) -> NDArray[N]:
    """`np.clip` without its checks, which for a word's few frames take most of its time."""
    within: NDArray[N] = np.minimum(np.maximum(values, low), high)
    return within


def decibels(power: Curve) -> Curve:
    return 10 * np.log10(np.maximum(power, 10 ** (SILENCE_DB / 10)), dtype=np.float32)
