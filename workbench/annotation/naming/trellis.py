"""A reading of a list as a hidden Markov model whose state is the place in the list.

A reader goes down the list, and now and then skips a word, says one again or coughs; the detector now and
then cuts a word in two.
"""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from workbench.annotation.naming.evidence import EXTRA, SKIP, SKIP_ANOTHER, Evidence, Floats, Integers


class Kind(StrEnum):
    WORD = "word"
    SPLIT = "split word"
    EXTRA = "extra take"
    NOISE = "noise"
    SKIPPED = "skipped"


class Step(NamedTuple):
    kind: Kind
    sound: int
    """The first of a split word's two; for a skipped word, the sound that follows."""
    place: int
    """In the list; for a noise, the place that follows."""


class Trellis:
    """Row i, column j stands for i sounds heard and j places of the list passed."""

    def __init__(self, words: Integers, evidence: Evidence, scores: Floats) -> None:
        self._words, self._sounds, self._vocabulary = words, evidence.sounds, scores.shape[1]
        self._units = {int(sound): self._sounds + k for k, sound in enumerate(evidence.pairs)}
        self._noise = evidence.noise
        self._said = scores[:, words]
        self._said[self._sounds :] += evidence.joining[:, None]
        self._ramp = SKIP_ANOTHER * np.arange(len(words) + 1)

    def shares(self) -> Floats:
        """(units, words): the probability that the unit is a take of the word."""
        after = self._backward(np.logaddexp)
        arrived = np.full_like(after, -np.inf)
        arrived[0, 0] = -after[0, 0]
        at_place = np.zeros_like(self._said)
        for sound in range(self._sounds):
            ready = self._skip(arrived[sound], np.logaddexp)[:-1]
            arrived[sound + 1] = np.logaddexp(arrived[sound + 1], arrived[sound] + self._noise[sound])
            single = np.logaddexp(ready, arrived[sound, 1:] + EXTRA)
            for unit, then in self._units_from(sound):
                said = (single if unit == sound else ready) + self._said[unit]
                arrived[then, 1:] = np.logaddexp(arrived[then, 1:], said)
                at_place[unit] = np.exp(said + after[then, 1:])
        return np.array([np.bincount(self._words, row, self._vocabulary) for row in at_place])

    def best_path(self) -> tuple[float, list[Step]]:
        after, places = self._backward(np.maximum), len(self._words)
        steps: list[Step] = []
        sound = place = 0
        while sound < self._sounds:
            skips = np.r_[0, SKIP + self._ramp][: places - place]
            moves = []
            for unit, then in self._units_from(sound) if place < places else ():
                totals = skips + self._said[unit, place:] + after[then, place + 1 :]
                kind = Kind.WORD if unit == sound else Kind.SPLIT
                moves.append((totals.max(), kind, then, place + int(totals.argmax())))
            if place:
                total = EXTRA + self._said[sound, place - 1] + after[sound + 1, place]
                moves.append((total, Kind.EXTRA, sound + 1, place - 1))
            moves.append((self._noise[sound] + after[sound + 1, place], Kind.NOISE, sound + 1, place))
            _, kind, then, at = max(moves, key=lambda move: move[0])
            steps += [*(Step(Kind.SKIPPED, sound, k) for k in range(place, at)), Step(kind, sound, at)]
            sound, place = then, at if kind is Kind.NOISE else at + 1
        return float(after[0, 0]), steps + [Step(Kind.SKIPPED, sound, k) for k in range(place, places)]

    def _backward(self, add: np.ufunc) -> Floats:
        """The log likelihood of what is still to come: of all paths, or with `np.maximum` of the best."""
        after = np.full((self._sounds + 1, len(self._ramp)), -np.inf)
        after[-1, -1] = 0.0
        after[-1] = self._skip(after[-1, ::-1], add)[::-1]
        for sound in reversed(range(self._sounds)):
            said = np.full(len(self._ramp), -np.inf)
            for unit, then in self._units_from(sound):
                said[:-1] = add(said[:-1], self._said[unit] + after[then, 1:])
            after[sound] = add(self._skip(said[::-1], add)[::-1], self._noise[sound] + after[sound + 1])
            after[sound, 1:] = add(after[sound, 1:], EXTRA + self._said[sound] + after[sound + 1, 1:])
        return after

    def _units_from(self, sound: int) -> list[tuple[int, int]]:
        """Each unit that starts with this sound, and the sound after it."""
        joined = [(self._units[sound], sound + 2)] if sound in self._units else []
        return [(sound, sound + 1), *joined]

    def _skip(self, row: Floats, add: np.ufunc) -> Floats:
        """The row after any number of places, or none, have been skipped."""
        skipped = SKIP + add.accumulate(row - self._ramp) + self._ramp
        return np.concatenate([row[:1], add(row[1:], skipped[:-1])])
