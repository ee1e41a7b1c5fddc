"""How likely each place near a word's edge is, and the likeliest. Lengths are in frames of 10 ms."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints.contours import SILENCE_DB, Curve, Detection, Settings, clipped
from dsp.endpoints.cues import Cues
from dsp.endpoints.pulses import Runs

START, END = 0, 1

STEPS = np.arange(-35, 46)
"""The places that are weighed, counted outwards from where the low threshold puts the edge."""
_CLEARANCE = 6  # from the next word
_LONGEST_BURST, _BURST_RISE, _ONSET_RISE = 8, 3, 5

_INNER_PLACES = np.maximum(np.arange(len(STEPS)) - np.arange(_LONGEST_BURST + 1)[:, None], 0)
_AT_THRESHOLD = int(-STEPS[0])

_FAINT_DB = 18.0  # below the word's level
_NEARLY_DB, _CLEARLY_DB = 6.0, 2.0  # below and above the low threshold
_AUDIBLE_DB = 6.0  # above the noise
_RISE_DB, _SHARP_RISE_DB = 9.0, 12.0
_OBEYED_DB = 8.0

# Weights of evidence, in natural logarithms of odds.
_NETWORK = 0.6
_THRESHOLD, _THRESHOLD_SPREAD = 1.8, 4.0
_NEAR_THRESHOLD = _THRESHOLD * np.exp(-0.5 * (STEPS / _THRESHOLD_SPREAD) ** 2)
_TRIMMED = 8.0
_CLEAR_SOUND, _HISS_FRAME = 3.0, 0.3
_RELEASE, _FAINT_FRAME = 8.0, 0.6
_CONVENTION = {"auto": 0, "keep": 1, "drop": -1}

# What a place gains from the chance of each place near it: an edge that is 50 ms off is barely right.
_NEARNESS = np.array([0.25, 0.5, 0.8, 0.95, 0.98, 1, 0.98, 0.95, 0.8, 0.5, 0.25], np.float32)
_GAINS = sum(gain * np.eye(len(STEPS), k=k, dtype=np.float32) for k, gain in enumerate(_NEARNESS, -5))


class Places(NamedTuple):
    """For one side of k words: (k, len(STEPS)) frame boundaries, and the chance that each is the edge."""

    frames: NDArray[np.intp]
    chances: Curve

    def support(self) -> Curve:
        """About the chance that each place is near enough to the edge; 0 where it cannot be the edge."""
        support: Curve = self.chances @ _GAINS * (self.chances > 0)
        return support

    def likeliest(self) -> NDArray[np.intp]:
        return np.asarray(self.frames[np.arange(len(self.frames)), self.support().argmax(axis=1)])


@dataclass(frozen=True, eq=False, kw_only=True)
class WeighedDetection(Detection):
    """A detection with what its edges were chosen from.

    Attributes
    ----------
    rough : (k, 2) the frames of every word by the thresholds alone, also where only the main one was wanted.
    places : for the start and for the end of each of these.
    """

    rough: Runs
    places: tuple[Places, Places]


def weigh_edges(
    cues: Cues, settings: Settings, high: Curve, low: Curve, words: Runs
) -> tuple[Places, Places]:
    """The places for the starts and for the ends of the words that the thresholds found."""
    return _weigh(cues, settings, high, low, words, START), _weigh(cues, settings, high, low, words, END)


def likeliest_edges(places: tuple[Places, Places]) -> Runs:
    starts, ends = (side.likeliest() for side in places)
    starts[1:] = np.maximum(starts[1:], ends[:-1])
    return np.column_stack([starts, ends])


def _weigh(cues: Cues, settings: Settings, high: Curve, low: Curve, words: Runs, side: int) -> Places:
    """Combine the network's scores with the thresholds and the conventions, for `START` or `END`."""
    frames = words[:, [side]] + (STEPS if side == END else -STEPS)
    last = len(low) - 1
    added = clipped(frames - side, 0, last)  # the frame that each place has more than the one before
    energy, middles = cues.energy[added], words.sum(axis=1, keepdims=True) // 2
    depth, over_low = cues.level[middles] - energy, energy - low[added]

    # The padding after a word adds the frame that the network takes for its last.
    scores = _NETWORK * cues.edge_scores[clipped(frames, 0, last), side]
    scores += _NEAR_THRESHOLD
    # Whoever trimmed a file meant what is left.
    scores += _TRIMMED * (STEPS == 0) * (cues.floor[middles] < SILENCE_DB + 20)

    # A sound that rises out of a closure is a release after a word, or the first consonant before it.
    rim, rise = _rim(depth), _rise(over_low, _BURST_RISE if side == END else _ONSET_RISE)
    apart = rim & (rise > _RISE_DB) & (over_low > -_NEARLY_DB) & (energy > cues.floor[added] + _AUDIBLE_DB)
    if side == END:
        clear = (rise > _SHARP_RISE_DB) & (over_low > _CLEARLY_DB)
        scores += _RELEASE * _CONVENTION[settings.releases] * _count(apart)
    else:
        clear = (cues.sustained[added] > high[added]) & (cues.sibilant[added] | cues.voiced[added])
    scores += _CLEAR_SOUND * _count(apart & clear)
    hiss = cues.sibilant[added] & (cues.sustained[added] > high[added])
    scores += _HISS_FRAME * hiss.cumsum(axis=1)

    if wish := _CONVENTION[settings.tails if side == END else settings.onsets]:
        faint = rim & (depth > _FAINT_DB) & ~_from_first(apart | (rim & (over_low < -_NEARLY_DB)))
        scores += _FAINT_FRAME * wish * faint.cumsum(axis=1)

    # The further the user has moved the low threshold, the less may an edge lag behind it.
    edge = added[:, _AT_THRESHOLD, None]
    moved = low[edge] - np.maximum(cues.audible[edge], cues.reference[edge] - Settings.depth)
    scores -= (moved / _OBEYED_DB) ** 2 * np.maximum(np.sign(moved) * STEPS, 0)

    within_gap = _longest_silence(over_low > 0) <= cues.frames(settings.longest_gap)
    scores[~(within_gap & _has_room(words, side, frames, len(low)))] = -np.inf
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return Places(frames, odds / odds.sum(axis=1, keepdims=True))


def _has_room(words: Runs, side: int, frames: NDArray[np.intp], count: int) -> NDArray[np.bool_]:
    """An edge stays in its own half of the word, and clear of the neighbour."""
    starts, ends = words[:, :1], words[:, 1:]
    if side == END:
        clear = frames <= np.concatenate([starts - _CLEARANCE, [[count]]])[1:]
    else:
        clear = frames >= np.concatenate([[[0]], ends + _CLEARANCE])[:-1]
    room: NDArray[np.bool_] = np.where(STEPS > 0, clear, ends - starts > -2 * STEPS)
    return room


def _rim(depth: Curve) -> NDArray[np.bool_]:
    """The places beyond the last loud stretch that is too long for a release."""
    loud = depth < _FAINT_DB
    held = loud.take(_INNER_PLACES[::2], axis=1).all(axis=1) & (STEPS <= 0)
    return ~_from_first(held[:, ::-1])[:, ::-1]


def _rise(over_low: Curve, time: int) -> Curve:
    """By how many dB the energy has risen within `time` from under the low threshold."""
    closure = over_low.take(_INNER_PLACES[1 : time + 1], axis=1).min(axis=1)
    return np.where(closure < 0, over_low - closure, 0)


def _delayed(values: NDArray[Any], lag: int) -> NDArray[Any]:
    """What each place has `lag` places further in."""
    return np.asarray(values.take(_INNER_PLACES[lag], axis=1))


def _count(sounds: NDArray[np.bool_]) -> NDArray[np.intp]:
    """How many of the runs in `sounds` each place keeps."""
    return np.asarray((sounds & ~_delayed(sounds, 1)).cumsum(axis=1))


def _from_first(marks: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return np.logical_or.accumulate(marks, axis=1)


def _longest_silence(sounding: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The longest silence that an edge passes on its way out to each place."""
    latest = np.maximum.accumulate(np.where(sounding | (STEPS <= 0), STEPS, STEPS[0]), axis=1)
    return np.maximum.accumulate(STEPS - latest, axis=1)
