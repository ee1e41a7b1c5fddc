"""How likely a word is to need correcting, and why."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import prod
from statistics import median
from typing import NamedTuple

import numpy as np

from dsp.endpoints.contours import SILENCE_DB
from dsp.endpoints.cues import Cues
from dsp.endpoints.edges.risk import risk
from workbench.annotation.edges.evidence import Evidence
from workbench.annotation.edges.left_out import left_out
from workbench.progress import Progress, silent
from workbench.project import Recording, Word
from workbench.project.model import SIDES, Side
from workbench.recipe.endpoints import EndpointOptions
from workbench.stages.analyser import Analyser

WARNING_LEVEL = 0.5

_ODD_RATIO = 2.2  # of a word's length to the others' in a list
_CLOSE_RATIO = 0.25  # of a pause to the usual one
_SHORTEST_LIST = 5
_CLIPPED_LEVEL, _CLIPPED_FRAMES = 0.985, 3
_UNVOICED = 0.25  # of the usual share of voiced frames
_LOUD_DB = 12.0  # below a word's peak
_OTHER_PLACE = 5  # frames away
_LEAST_RIVAL = 0.08
_MOVED = 0.03  # s
_SURE = 0.97


class Doubt(NamedTuple):
    reason: str
    chance: float
    """From 0 to 1: that the word needs correcting for this reason."""


def doubt_level(doubts: Iterable[Doubt]) -> float:
    """The chance that any of the reasons holds."""
    return 1 - prod(1 - doubt.chance for doubt in doubts)


def main_reasons(doubts: Sequence[Doubt]) -> str:
    """The greatest doubt, and any that is nearly as great."""
    ranked = sorted(doubts, key=lambda doubt: -doubt.chance)
    return "; ".join(doubt.reason for doubt in ranked[:3] if doubt.chance >= 0.6 * ranked[0].chance)


def doubts_in(
    recording: Recording, options: EndpointOptions, analyser: Analyser, progress: Progress = silent
) -> dict[int, list[Doubt]]:
    """For every word, by its id. The default detector is the judge, whichever one found the words."""
    options = replace(options, method="default")
    cues = analyser.contours(recording, options, progress)
    assert isinstance(cues, Cues)
    evidence = Evidence.of(recording, options, analyser)
    shares = [_voiced_share(word, cues) for word in recording.words]
    # In a whispered list, no word stands out by having no voice.
    usual = median(shares) if len(shares) >= 3 else 0.4
    doubts = {}
    for word, share in zip(recording.words, shares, strict=True):
        progress(0, 1)
        doubts[word.id] = [*_of_edges(recording, word, evidence), *_of_sound(word, cues)]
        if share < _UNVOICED * usual:
            doubts[word.id].append(
                Doubt("has no voice, like a cough or a knock", 0.7 if len(shares) >= 3 else 0.4)
            )
    for word_id, doubt in out_of_step(recording):
        doubts[word_id].append(doubt)
    return doubts


def out_of_step(recording: Recording) -> Iterator[tuple[int, Doubt]]:
    """Words of a list that may be no word, part of one or several."""
    words = recording.words
    if len(words) < _SHORTEST_LIST:
        return
    yield from odd_lengths(words, _ODD_RATIO, "the other words")
    # A list is read at a steady pace, so a very short pause is likely to lie inside a word.
    pauses = [word.start - before.end for before, word in pairwise(words)]
    limit = _CLOSE_RATIO * median(pauses)
    for word, pause in zip(words[1:], pauses, strict=True):
        if pause < limit and not word.start_by_hand:
            yield word.id, Doubt("may be part of the word before", 0.8)


def odd_lengths(words: Sequence[Word], limit: float, others: str) -> Iterator[tuple[int, Doubt]]:
    usual = median(word.duration for word in words)
    for word in words:
        if word.duration and usual and (ratio := max(word.duration / usual, usual / word.duration)) > limit:
            way = "longer" if word.duration > usual else "shorter"
            yield word.id, Doubt(f"{ratio:.1f} times {way} than {others}", chance_of_excess(ratio, limit))


def chance_of_excess(ratio: float, limit: float) -> float:
    """0.4 at the limit, and more beyond it."""
    return min(1 - 0.6 * (limit / ratio) ** 3, _SURE)


def _of_edges(recording: Recording, word: Word, evidence: Evidence) -> Iterator[Doubt]:
    sides = [side for side in SIDES if not word.by_hand(side)]
    if sides and word.automatic is None:
        yield Doubt("the detector finds no word here", _SURE)
        return
    if not sides:
        return
    for side in sides:
        yield _of_edge(word, side, evidence)
    reach = evidence.options.longest_gap + 0.15
    for sound in left_out(recording, evidence, (word.start - reach, word.end + reach)):
        for side, owner in ("start", sound.after), ("end", sound.before):
            if sound.loud and owner is word and side in sides:
                yield Doubt(f"a loud sound {'before' if side == 'start' else 'after'} it is left out", 0.25)


def _of_edge(word: Word, side: Side, evidence: Evidence) -> Doubt:
    if word.automatic and abs(word.edge(side) - word.automatic[SIDES.index(side)]) > _MOVED:
        return Doubt(f"the {side} follows other takes or a neighbour, not the detector", 0.3)
    weighed = evidence.weighed(word, side)
    if weighed is None:
        return Doubt("the default detector finds no word here", 0.6)
    frames, support = weighed
    edge = evidence.frame(side, word.edge(side))
    shortfall = float(support.max() - support[frames == edge].sum())
    # An edge that the detector did not choose, such as another detector's, may be sharp and yet wrong.
    chance = min(max(risk(evidence.signs(word, side)), shortfall), _SURE)
    rivals = np.where(np.abs(frames - edge) > _OTHER_PLACE, support, 0)
    if rivals.max() < _LEAST_RIVAL:
        return Doubt(f"the {side} is {'gradual' if chance > 0.1 else 'clear'}", chance)
    other = int(frames[rivals.argmax()])
    shift = (
        f"{abs(other - edge) * evidence.contours.hop * 1000:.0f} ms {'later' if other > edge else 'earlier'}"
    )
    return Doubt(f"may {side} {shift}, {evidence.difference(side, edge, other)}", chance)


def _of_sound(word: Word, cues: Cues) -> Iterator[Doubt]:
    frames = slice(*map(cues.frames, word.span))
    if np.count_nonzero(cues.peaks[frames] >= _CLIPPED_LEVEL) >= _CLIPPED_FRAMES:
        yield Doubt("clipped", 0.2)
    energy = cues.energy[frames]
    # A trimmed file, which shows no noise, is meant to begin and end with its word.
    if len(energy) > 2 and cues.floor[frames].max() > SILENCE_DB + 20:
        loud = energy > energy.max() - 2 * _LOUD_DB
        if frames.start <= 1 and loud[1]:
            yield Doubt("cut off by the start of the recording", 0.7)
        if frames.stop >= len(cues.energy) - 1 and loud[-2]:
            yield Doubt("cut off by the end of the recording", 0.7)


def _voiced_share(word: Word, cues: Cues) -> float:
    """Of the word's loud frames."""
    frames = slice(*map(cues.frames, word.span))
    energy = cues.energy[frames]
    return float(cues.voiced[frames][energy > energy.max() - _LOUD_DB].mean()) if len(energy) else 0.0
