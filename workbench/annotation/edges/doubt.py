"""How likely a word is to need correcting, and why."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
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
    great = (doubt.reason for doubt in ranked[:3] if doubt.chance >= 0.6 * ranked[0].chance)
    return "; ".join(dict.fromkeys(great))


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
    doubts: dict[int, list[Doubt]] = {}
    for word, share in zip(recording.words, shares, strict=True):
        doubts[word.id] = list(_of_sound(word, cues))
        if word.automatic is None and not (word.start_by_hand and word.end_by_hand):
            doubts[word.id].append(Doubt("the detector finds no word here", _SURE))
        if share < _UNVOICED * usual:
            doubts[word.id].append(
                Doubt("has no voice, like a cough or a knock", 0.7 if len(shares) >= 3 else 0.4)
            )
    for word_id, doubt in chain(
        *(_of_edges(recording.words, side, evidence) for side in SIDES),
        _of_sounds_left_out(recording, evidence),
        out_of_step(recording),
    ):
        progress(0, 1)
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


def shift_in_words(seconds: float) -> str:
    return f"{abs(seconds) * 1000:.0f} ms {'later' if seconds > 0 else 'earlier'}"


def _of_edges(words: Sequence[Word], side: Side, evidence: Evidence) -> Iterator[tuple[int, Doubt]]:
    words = [word for word in words if word.automatic and not word.by_hand(side)]
    if not words:
        return
    edges, frames, support = weighed = evidence.weighed(words, side)
    best = support.max(axis=1)
    # An edge that the detector did not choose, such as another detector's, may be sharp and yet wrong.
    chances = np.maximum(risk(evidence.signs(weighed, side)), best - weighed.own).clip(max=_SURE).tolist()
    rivals = np.where(np.abs(frames - edges[:, None]) > _OTHER_PLACE, support, 0)
    for k, (word, chance, rival) in enumerate(zip(words, chances, rivals.argmax(axis=1), strict=True)):
        if word.automatic and abs(word.edge(side) - word.automatic[SIDES.index(side)]) > _MOVED:
            yield word.id, Doubt(f"the {side} follows other takes or a neighbour, not the detector", 0.3)
        elif not best[k]:
            yield word.id, Doubt("the default detector finds no word here", 0.6)
        elif rivals[k, rival] < _LEAST_RIVAL:
            yield word.id, Doubt(f"the {side} is {'gradual' if chance > 0.1 else 'clear'}", chance)
        else:
            edge, other = int(edges[k]), int(frames[k, rival])
            shift = shift_in_words((other - edge) * evidence.contours.hop)
            yield word.id, Doubt(f"may {side} {shift}, {evidence.difference(side, edge, other)}", chance)


def _of_sounds_left_out(recording: Recording, evidence: Evidence) -> Iterator[tuple[int, Doubt]]:
    for sound in left_out(recording, evidence, (0, recording.duration)):
        if sound.loud and sound.after and not sound.after.start_by_hand:
            yield sound.after.id, Doubt("a loud sound before it is left out", 0.25)
        if sound.loud and sound.before and not sound.before.end_by_hand:
            yield sound.before.id, Doubt("a loud sound after it is left out", 0.25)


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
