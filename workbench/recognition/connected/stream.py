"""Words given out while the speaker goes on."""

import math
from collections.abc import Iterable

import numpy as np

from dtw.connected import Grammar, OnePass, Word
from workbench.recipe.connected import ConnectedOptions
from workbench.recognition.connected.decoding import DecodedWord
from workbench.recognition.connected.front_end import Block, FrontEnd, Samples, pieces
from workbench.recognition.connected.models import WordModels

LIVE_LOOK_AHEAD = 0.25
# A rival that has fallen behind by this many milliseconds of the wrong sound no longer holds up a word.
_BEAM = 100.0


class WordStream:
    """Early-decision one-pass decoding, in bounded memory. Times count from the first sample fed.

    `background` is the most that a frame outside every word can cost, which word spotting lowers.
    """

    def __init__(
        self,
        models: WordModels,
        options: ConnectedOptions,
        grammar: Grammar,
        rate: int,
        *,
        look_ahead: float = LIVE_LOOK_AHEAD,
        background: float = math.inf,
    ) -> None:
        self._models, self._options, self._grammar = models, options, grammar
        self._rate, self._look_ahead, self._background = rate, look_ahead, background
        self._fed = 0
        self._begin()

    def _begin(self) -> None:
        models = self._models
        # Until the speaker begins, a live stream has only the references to tell it that a click is faint.
        expected = models.peak if self._look_ahead <= LIVE_LOOK_AHEAD else -math.inf
        self._front_end = FrontEnd(
            models.features, self._rate, look_ahead=self._look_ahead, expected_peak=expected
        )
        self._decoder = OnePass(models.stack, penalty=models.penalty, grammar=self._grammar)
        self._start = self._fed / self._rate

    def feed(self, samples: Samples) -> list[DecodedWord]:
        """The words that these mono samples have made certain."""
        words: list[Word] = []
        for piece in pieces(samples, self._rate):
            block = self._front_end.feed(piece)
            self._fed += len(piece)
            if len(block.values):
                self._advance(block)
                delay = self._options.delay / self._models.hop
                words += self._decoder.decide(beam=self._models.price(_BEAM), delay=delay)
        return self._timed(words)

    def flush(self) -> list[DecodedWord]:
        """End the string and give out the rest of it. What is fed next begins a new one."""
        self._advance(self._front_end.flush())
        words = self._timed(self._decoder.finish(partial=True).words)
        self._begin()
        return words

    def _advance(self, block: Block) -> None:
        for part, costs in self._models.scored(block):
            silence = self._models.silence(part, costs) if self._options.silence else np.inf
            self._decoder.feed(costs, np.minimum(silence, self._background))

    def _timed(self, words: Iterable[Word]) -> list[DecodedWord]:
        def edge(frame: int) -> float:
            return min(self._start + self._front_end.edge(frame), self._fed / self._rate)

        return [DecodedWord.of(word, edge) for word in words]
