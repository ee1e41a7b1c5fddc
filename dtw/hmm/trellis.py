"""The Viterbi algorithm on a model of any shape, in the log domain (eqs. 7.8-7.10)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class StatePath:
    states: NDArray[np.int64]
    """The best state at each row of `trellis`; empty if no sequence is possible."""
    score: float
    """Its log probability; minus infinity if no sequence is possible."""
    trellis: NDArray[np.float64]
    """(times, states): D_n(i), the best score of reaching each state at each time."""


def viterbi(
    start: ArrayLike, transitions: ArrayLike, outputs: ArrayLike, *, final: ArrayLike = 0.0
) -> StatePath:
    """The most likely state sequence. Every argument is a log probability; minus infinity forbids.

    Parameters
    ----------
    start, final
        (N,): of starting and of ending in each state.
    transitions
        (N, N): a[m, n], from state m to state n.
    outputs
        Of the T observations. (T, N) puts outputs on states, and the path has T states. (T, N, N) puts
        them on transitions as the paper does, b[i, m, n], and the path has T + 1.

    Examples
    --------
    >>> stay = np.log([[0.9, 0.1], [0.1, 0.9]])
    >>> seen = np.log([[0.9, 0.1], [0.4, 0.6], [0.9, 0.1], [0.01, 0.99]])
    >>> viterbi(np.log([0.5, 0.5]), stay, seen).states.tolist()
    [0, 0, 0, 1]
    """
    first, moves, seen, last = (np.asarray(x, dtype=np.float64) for x in (start, transitions, outputs, final))
    n = first.size
    if n == 0 or first.ndim != 1 or moves.shape != (n, n) or last.shape not in ((), (n,)):
        raise ValueError("start and final must be (N,), and transitions (N, N)")
    if seen.shape[1:] not in ((n,), (n, n)) or len(seen) == 0:
        raise ValueError(f"outputs must be (T, {n}) or (T, {n}, {n}) with T > 0, not {seen.shape}")
    if not all((x < np.inf).all() for x in (first, moves, seen, last)):
        raise ValueError("log probabilities must not be NaN or plus infinity")
    if seen.ndim == 2:
        first, seen = first + seen[0], seen[1:, None, :]

    trellis = np.empty((len(seen) + 1, n))
    trellis[0] = first
    came_from = np.empty((len(seen), n), dtype=np.int64)
    for i, output in enumerate(seen):
        offers = trellis[i][:, None] + moves + output
        came_from[i], trellis[i + 1] = offers.argmax(axis=0), offers.max(axis=0)
    endings = trellis[-1] + last
    if endings.max() == -np.inf:
        return StatePath(np.empty(0, dtype=np.int64), -np.inf, trellis)
    states = [int(endings.argmax())]
    for pointers in came_from[::-1]:
        states.append(int(pointers[states[-1]]))
    return StatePath(np.array(states[::-1], dtype=np.int64), float(endings.max()), trellis)


def bigram_sentence(recognition: ArrayLike, bigram: ArrayLike, first: ArrayLike) -> StatePath:
    """The sentence with the largest sum of Q(word | previous word) * P(word, time): eqs. 2.1-2.3.

    This is the paper's introductory measure, a sum of products and not a probability. The result's
    `states` are word numbers.

    Parameters
    ----------
    recognition
        (times, words): P.
    bigram
        (words, words): Q, as [previous word, word].
    first
        (words,): Q after silence.

    Examples
    --------
    >>> bigram_sentence([[0.5, 0.5], [0.6, 0.4]], [[0.1, 0.9], [0.5, 0.5]], [0.8, 0.2]).states.tolist()
    [0, 1]
    """
    heard, follows, opens = (np.asarray(x, dtype=np.float64) for x in (recognition, bigram, first))
    n = opens.size
    if heard.shape[1:] != (n,) or len(heard) == 0 or follows.shape != (n, n):
        raise ValueError("recognition must be (times, words), bigram (words, words) and first (words,)")
    opening = opens * heard[0]
    if len(heard) == 1:
        return viterbi(np.zeros(n), np.zeros((n, n)), opening[None])
    return viterbi(opening, np.zeros((n, n)), follows * heard[1:, None, :])
