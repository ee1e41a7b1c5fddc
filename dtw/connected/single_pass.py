"""The one-pass algorithm of Bridle et al. and its early-decision form (eqs. 5.18-5.19)."""

import math
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dtw.connected.grammar import Grammar
from dtw.connected.history import History
from dtw.connected.result import Counts, Word, WordString
from dtw.connected.search import Boundaries, Search
from dtw.connected.stack import Stack

# Frames between sweeps of the back-pointers. It bounds their memory and the depth of `_trace`.
_BLOCK = 256


def one_pass(
    costs: ArrayLike,
    stack: Stack,
    *,
    silence: ArrayLike | None = None,
    penalty: float = 0.0,
    grammar: Grammar | None = None,
) -> WordString:
    """The string of templates that explains the test frames at the least total cost.

    With a stack of HMMs this is connected-word Viterbi decoding, and with `Grammar.transcript` it is
    forced alignment.

    Parameters
    ----------
    costs
        (test frames, stack.rows) local costs.
    silence
        What it costs to leave a frame out of every word: one number, or (test frames,). None forbids it.
    penalty
        Added for each word, to discourage insertions.
    grammar
        By default any word may follow any other.

    Examples
    --------
    >>> rows, test = np.array([1, 2, 3, 7, 8]), np.array([7, 8, 8, 0, 0, 1, 2, 2, 3])
    >>> found = one_pass(abs(test[:, None] - rows), Stack(["up", "high"], [3, 2]), silence=test, penalty=1)
    >>> [(word.label, word.start, word.end) for word in found.words], found.total
    ([('high', 0, 3), ('up', 5, 9)], 2.0)
    """
    decoder = OnePass(stack, penalty=penalty, grammar=grammar)
    decoder.feed(costs, silence)
    return decoder.finish()


class OnePass:
    """`one_pass`, a block of frames at a time.

    Call `feed` for each block, and `finish` at the end. Memory grows only with the number of undecided
    words, so calling `decide` after each block bounds it.
    """

    def __init__(self, stack: Stack, *, penalty: float = 0.0, grammar: Grammar | None = None) -> None:
        self._search = Search(stack, grammar, penalty)
        self._frames = 0
        self._begin()

    def _begin(self) -> None:
        self._search.restart(self._frames)
        self._boundary = self._search.initial_scores()
        self._decided = History()
        # Each place where a live path entered its word: the words before it, and its score there.
        self._entries = dict.fromkeys(self._boundary_origins().tolist(), (self._decided, 0.0))

    def feed(self, costs: ArrayLike, silence: ArrayLike | None = None) -> None:
        """Advance over (frames, stack.rows) local costs, with `silence` as in `one_pass`."""
        local, pause = self._search.stack.checked(costs, silence)
        for start in range(0, len(local), _BLOCK):
            block = slice(start, start + _BLOCK)
            found = self._search.advance(local[block], pause[block], initial=self._boundary)
            base, self._frames, self._boundary = self._frames, self._search.clock, found.scores[-1].copy()
            histories: dict[tuple[int, int], History] = {}
            live = self._origins_within(math.inf)
            self._entries = {origin: self._trace(origin, found, base, histories) for origin in live}

    def decide(self, *, beam: float = math.inf, delay: float = math.inf) -> tuple[Word, ...]:
        """Give out the words that have become certain, and forget them.

        A word is certain when every path within `beam` of the best passes through it, or when it is on the
        best path and ended `delay` frames ago. Paths that disagree are dropped. With both infinite, the
        words are exactly those of `one_pass`, but may be long in coming.
        """
        if not (beam >= 0 and delay >= 0):
            raise ValueError("beam and delay must not be negative")
        rivals = [self._entries[origin][0] for origin in self._origins_within(beam)]
        if not rivals:
            return ()
        agreed = reduce(History.shared_with, rivals)
        overdue = self._leader().until(self._frames - delay)
        decided = overdue if overdue.count > agreed.count else agreed
        if decided is self._decided:
            return ()
        lost = [o for o, (history, _) in self._entries.items() if history.first(decided.count) is not decided]
        self._search.scores[np.isin(self._search.origins, lost)] = np.inf
        self._boundary[np.isin(self._boundary_origins(), lost)] = np.inf
        words = decided.words()
        decided.make_root()
        self._decided = decided
        return words

    def prune(self, beam: float) -> None:
        """Drop every path more than `beam` behind the best. It saves time, and may lose the optimum."""
        if not beam >= 0:
            raise ValueError("beam must not be negative")
        limits, boundary_limit = self._limits(beam)
        self._search.scores[self._search.scores > limits] = np.inf
        self._boundary[self._boundary > boundary_limit] = np.inf

    def finish(self, *, partial: bool = False) -> WordString:
        """End the string and return its undecided words. Further frames begin a new string.

        If no path reaches an end of the grammar, the total is infinite; with `partial`, the words are then
        those of the best unfinished path instead of none.
        """
        total, state = self._search.best_ending(self._boundary)
        if partial and math.isinf(total):
            state = int(self._boundary.argmin())
        reached = math.isfinite(self._boundary[state] if partial else total)
        words = self._entries[int(self._boundary_origins()[state])][0].words() if reached else ()
        self._begin()
        return WordString(
            words, total, Counts(self._frames * self._search.stack.rows, self._search.steps), state
        )

    def _boundary_origins(self) -> NDArray[np.int64]:
        states = len(self._boundary)
        return self._frames * states + np.arange(states, dtype=np.int64)

    def _limits(self, beam: float) -> tuple[NDArray[np.float64], float]:
        """`beam` above the best score of each frame in the ring, (depth, 1), and of the latest frame."""
        now = (self._frames - 1) % len(self._search.scores)
        best = self._search.scores.min(axis=1, keepdims=True)
        best[now] = min(best[now, 0], self._boundary.min())
        return best + beam, float(best[now, 0] + beam)

    def _origins_within(self, beam: float) -> list[int]:
        """Where the paths within `beam` of their frame's best entered their words."""
        scores, origins = self._search.scores, self._search.origins
        limits, boundary_limit = self._limits(beam)
        inside = origins[np.isfinite(scores) & (scores <= limits)]
        between = self._boundary_origins()[np.isfinite(self._boundary) & (self._boundary <= boundary_limit)]
        return [*np.unique(inside).tolist(), *between.tolist()]

    def _leader(self) -> History:
        now = (self._frames - 1) % len(self._search.scores)
        scores = np.concatenate([self._boundary, self._search.scores[now]])
        origins = np.concatenate([self._boundary_origins(), self._search.origins[now]])
        return self._entries[int(origins[scores.argmin()])][0] if scores.min() < np.inf else self._decided

    def _trace(
        self, origin: int, found: Boundaries, base: int, histories: dict[tuple[int, int], History]
    ) -> tuple[History, float]:
        """The entry for `origin`, from the back-pointers of the block that began at frame `base`."""
        states = len(self._boundary)
        frame, state = divmod(origin, states)
        if frame <= base:
            return self._entries[origin]
        score, end = float(found.scores[frame - base, state]), int(found.word_ends[frame - base, state])
        if end == 0:
            return self._entries[base * states + state][0], score
        if (end, state) not in histories:
            entered = int(found.origins[end, state])
            before, entry_score = self._trace(entered, found, base, histories)
            gained = found.scores[end, state] - entry_score
            word = self._search.word(int(found.units[end, state]), entered, base + end, gained)
            histories[end, state] = History(word, before)
        return histories[end, state], score
