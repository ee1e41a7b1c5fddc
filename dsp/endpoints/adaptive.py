"""WordWarp's own detector: a word is a vowel, and the sounds around it that belong to it.

>>> rate = 8000
>>> time = np.arange(2 * rate) / rate
>>> buzz = (time * 120 % 1 - 0.5) * ((time > 0.5) & (time < 1.0))
>>> noise = np.random.default_rng(0).normal(0, 0.003, len(time))
>>> (word,) = detect(measure([buzz + noise], rate), Settings()).words
>>> [round(edge, 1) for edge in word]
[0.5, 1.0]
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsp.endpoints import pulses
from dsp.endpoints.band_meter import BandMeter
from dsp.endpoints.contours import Contours, Curve, Detection, Settings, clipped
from dsp.endpoints.cues import AUDIBLE_DB, RANGE_DB, Cues, find_cues
from dsp.endpoints.edges.placing import WeighedDetection, likeliest_edges, weigh_edges
from dsp.endpoints.pulses import Runs

# In frames of 10 ms.
_LONGEST_WORD = 150
_HESITATION = 35
_TAIL = 3
_BEAT, _NEARBY = 80, 300

# What a sound without a vowel has to bring, in dB x frames, for each frame of silence between it and
# the word. Words often end on a burst after a closure, but seldom begin that way.
_PRICE_BEFORE, _PRICE_AFTER = 25.0, 10.0
_MOST_DB = 20.0
_SYLLABLE_SHARE = 0.25
_ALIKE = 1.35
_PAUSES, _PAUSE_SHARE = 5, 0.6


def measure(blocks: Iterable[ArrayLike], rate: int, *, median: int = 1) -> Contours:
    """Read mono blocks at `rate` Hz. `median` is the length in samples of a median filter, if over 1."""
    meter = BandMeter(rate, median=median)
    readings = meter.read(blocks)
    return find_cues(readings, meter.hop, meter.duration)


def detect(contours: Contours, settings: Settings, *, single: bool = False) -> Detection:
    """All the words in the contours that `measure` gave, or with `single` the main one."""
    if not isinstance(contours, Cues):
        raise ValueError("these contours were measured for another detector")
    high, low = thresholds(contours, settings)
    words = find_words(contours, settings, high, low)
    places = weigh_edges(contours, settings, high, low, words)
    edges = likeliest_edges(places) if settings.learnt_edges else words
    if single and len(words) > 1:
        first, past = np.searchsorted(words[:, 0], _main_word(words, contours.energy)[0])
        edges = np.array([[edges[first, 0], edges[past - 1, 1]]])
    return WeighedDetection(pulses.to_spans(edges, contours, settings), high, low, rough=words, places=places)


def thresholds(cues: Cues, settings: Settings) -> tuple[Curve, Curve]:
    """High and low: a fixed depth below the speech, unless the noise is higher."""
    high = np.maximum(cues.floor + AUDIBLE_DB, cues.level - RANGE_DB) + np.float32(settings.high_shift)
    low = np.maximum(cues.audible, cues.reference - np.float32(settings.depth))
    return high, low + np.float32(settings.low_shift)


def find_words(cues: Cues, settings: Settings, high: Curve, low: Curve) -> Runs:
    above = cues.energy > low
    weight = clipped(cues.sustained - low, 0, _MOST_DB)
    vowels = np.flatnonzero(cues.vowel > high)
    longest_gap, shortest = cues.frames(settings.longest_gap), cues.frames(settings.shortest_word)

    def words_cut_at(cuts: NDArray[np.intp]) -> Runs:
        above[cuts] = False
        sounds = pulses.runs_of(above)
        sounds = _without_breath(sounds[pulses.reduce_within(np.add, sounds, weight) > 0], cues)
        words = _assembled(sounds, vowels, weight, cuts, longest_gap)
        return words[pulses.lengths(words) >= shortest]

    words = words_cut_at(cues.valleys[:0])
    cuts = _pauses_in_echo(cues, words, longest_gap)
    return words_cut_at(cuts) if len(cuts) else words


def _pauses_in_echo(cues: Cues, words: Runs, longest_gap: int) -> NDArray[np.intp]:
    """The wide valleys inside `words` that part two words rather than the syllables of a slow one.

    Such a valley is about as wide as the pauses around it, and has company: echo fills another nearby,
    or the next pause is hardly any wider.
    """
    wide = cues.valley_widths > longest_gap
    valleys, widths = cues.valleys[wide], cues.valley_widths[wide]
    filled = np.flatnonzero(np.searchsorted(words.ravel(), valleys, side="right") % 2)
    if not len(filled):
        return valleys[:0]
    around = np.pad(widths, _PAUSES, "reflect")[filled[:, None] + np.arange(2 * _PAUSES + 1)]
    filled = filled[widths[filled] >= _PAUSE_SHARE * np.percentile(around, 70, axis=1)]
    if not len(filled):
        return valleys[:0]
    alike = (np.diff(valleys) <= _BEAT) & (np.abs(np.diff(np.log(widths))) <= np.log(_ALIKE))
    in_rhythm = _either_side(alike)[filled]
    return np.asarray(valleys[filled][in_rhythm | _either_side(np.diff(valleys[filled]) <= _NEARBY)])


def _either_side(links: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which of k + 1 things in a row have one of the k `links` between them."""
    linked = np.append(links, False)
    linked[1:] |= links
    return linked


def _without_breath(sounds: Runs, cues: Cues) -> Runs:
    """Cut off the tail of each sound soon after it stops being voiced, loud or sibilant."""
    starts, ends = sounds.T
    return np.column_stack([starts, np.minimum(ends, np.maximum(cues.speech_end[ends - 1], starts) + _TAIL)])


def _assembled(
    sounds: Runs, vowels: NDArray[np.intp], weight: Curve, cuts: NDArray[np.intp], longest_gap: int
) -> Runs:
    """Join to each sound with a vowel up to two others on either side, and then the words that are near."""

    def has_vowel(runs: Runs) -> NDArray[np.bool_]:
        return pulses.lengths(np.searchsorted(vowels, runs)) > 0

    def near(runs: Runs) -> NDArray[np.bool_]:
        cuts_before = np.searchsorted(cuts, runs[:, 0])
        return (pulses.gaps(runs) <= longest_gap) & (cuts_before[1:] <= cuts_before[:-1])

    for _ in range(2):
        if len(sounds) < 2:
            break
        voiced, gaps = has_vowel(sounds), pulses.gaps(sounds)
        worth = np.where(voiced, np.inf, pulses.reduce_within(np.add, sounds, weight))
        paid = (worth[:-1] >= _PRICE_BEFORE * gaps) & (worth[1:] >= _PRICE_AFTER * gaps)
        sounds = pulses.merged(sounds, near(sounds) & paid & (voiced[:-1] | voiced[1:]))
    words = sounds[has_vowel(sounds)]
    return pulses.merged(words, near(words)) if len(words) > 1 else words


def _main_word(words: Runs, energy: Curve) -> Runs:
    """The strongest word, with the syllables that a hesitation parted from it."""
    strengths = pulses.strengths(words, energy)
    main = words[[strengths.argmax()]]
    groups = pulses.bridged(words[strengths >= _SYLLABLE_SHARE * strengths.max()], _HESITATION)
    group = groups[(groups[:, 0] <= main[0, 0]) & (groups[:, 1] >= main[0, 1])]
    return group if pulses.lengths(group)[0] <= _LONGEST_WORD else main
