"""Whole-word left-to-right HMMs, trained by segmental k-means."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dtw.connected import Grammar, Stack, one_pass, word_path
from dtw.hmm.outputs import CodebookOutputs, Floats, GaussianOutputs, Ints, train_codebook

# Stay, advance, or skip a state.
_PATTERN = "asymmetric"
# Counts added to each. They keep skipping possible, which slow takes never show and fluent speech needs.
_TRANSITION_PRIOR = np.array([2.0, 2.0, 1.0])


@dataclass(frozen=True, eq=False)
class WordHmms:
    """One model for each word. A row of `stack` is a state, and its tolls are the transitions."""

    stack: Stack
    outputs: GaussianOutputs | CodebookOutputs
    transitions: Floats
    """(states, 3): the probability of staying, advancing and skipping. A last state advances by ending."""
    coefficients: int
    assignment: Ints = field(default_factory=lambda: np.empty(0, np.int64), repr=False)
    """The state that each training frame ended in, word by word and take by take."""

    def costs(self, frames: ArrayLike) -> Floats:
        """(frames, states): the local costs that the decoders of `dtw.connected` take, in nats."""
        return self.outputs.costs(_checked(frames, self.coefficients))

    def distances(self, frames: ArrayLike) -> Floats:
        """(words,): an isolated word's Viterbi cost per frame under each model; infinite if too short."""
        costs = self.costs(frames)
        distances = np.full(len(self.stack.labels), np.inf)
        for k, label in enumerate(self.stack.labels):
            found = one_pass(
                costs[:, self.stack.span(k)], self.stack.only(k), grammar=Grammar.transcript([label])
            )
            distances[k] = found.total / max(len(costs), 1)
        return distances


def train_word_hmms(
    takes: Mapping[str, Sequence[ArrayLike]],
    *,
    frames_per_state: float = 2.0,
    codebook: int | None = None,
    rounds: int = 8,
) -> WordHmms:
    """Cut each take evenly into states, then re-estimate and realign by Viterbi until nothing moves.

    Parameters
    ----------
    takes
        Each word's takes, each (frames, d).
    frames_per_state
        Sets a word's number of states from its mean length, up to the length of its shortest take.
    codebook
        The number of codewords for discrete outputs. None gives Gaussian outputs.
    rounds
        The most realignments.

    Examples
    --------
    >>> ramp = np.linspace(0, 1, 12)[:, None]
    >>> models = train_word_hmms({"up": [ramp, ramp[::2]], "down": [ramp[::-1]]})
    >>> models.stack.labels[models.distances(ramp[1:]).argmin()]
    'up'
    """
    if not takes or not all(len(group) and all(np.size(take) for take in group) for group in takes.values()):
        raise ValueError("every word needs at least one take, and every take a frame")
    if not frames_per_state >= 1 or rounds < 0 or (codebook is not None and codebook < 1):
        raise ValueError("frames_per_state and codebook must be at least 1, and rounds at least 0")
    coefficients = np.shape(next(iter(takes.values()))[0])[-1]
    words = [[_checked(take, coefficients) for take in group] for group in takes.values()]
    lengths = [_state_count(group, frames_per_state) for group in words]
    offsets = [0, *accumulate(lengths)]
    examples = [(k, take) for k, group in enumerate(words) for take in group]
    frames = np.concatenate([take for _, take in examples])
    codewords = None if codebook is None else train_codebook(frames, codebook)

    def estimate(paths: list[Ints]) -> WordHmms:
        states = np.concatenate(paths)
        outputs = (
            GaussianOutputs.fit(frames, states, offsets[-1])
            if codewords is None
            else CodebookOutputs.fit(frames, states, offsets[-1], codewords)
        )
        transitions = _transitions(paths, lengths)
        return WordHmms(_stack(list(takes), lengths, transitions), outputs, transitions, coefficients, states)

    paths = [
        offsets[k] + np.arange(len(take), dtype=np.int64) * lengths[k] // len(take) for k, take in examples
    ]
    models = estimate(paths)
    for _ in range(rounds):
        realigned = [
            offsets[k] + word_path(models.costs(take)[:, models.stack.span(k)], models.stack, k)[:, 1]
            for k, take in examples
        ]
        # A state that every take skips could not be estimated, so its word keeps the alignment it had.
        visits = np.bincount(np.concatenate(realigned), minlength=offsets[-1])
        realigned = [
            new if visits[models.stack.span(k)].all() else old
            for (k, _), new, old in zip(examples, realigned, paths, strict=True)
        ]
        if all(map(np.array_equal, realigned, paths)):
            break
        paths = realigned
        models = estimate(paths)
    return models


def _checked(frames: ArrayLike, coefficients: int) -> Floats:
    values = np.asarray(frames, dtype=np.float64)
    if values.ndim != 2 or values.shape[1] != coefficients or not np.isfinite(values).all():
        raise ValueError(f"frames must be finite and (frames, {coefficients}), not of shape {values.shape}")
    return values


def _state_count(takes: Sequence[Floats], frames_per_state: float) -> int:
    lengths = [len(take) for take in takes]
    return min(max(round(sum(lengths) / len(lengths) / frames_per_state), 1), *lengths)


def _transitions(paths: Sequence[Ints], lengths: Sequence[int]) -> Floats:
    states_left = np.concatenate([np.arange(length)[::-1] for length in lengths])
    counts = np.tile(_TRANSITION_PRIOR, (len(states_left), 1))
    counts[states_left < 2, 2] = 0
    for path in paths:
        np.add.at(counts, (path, np.diff(path, append=path[-1] + 1)), 1)
    transitions: Floats = counts / counts.sum(axis=1, keepdims=True)
    return transitions


def _stack(labels: Sequence[str], lengths: Sequence[int], transitions: NDArray[np.float64]) -> Stack:
    with np.errstate(divide="ignore"):
        leaving = -np.log(transitions)
    jumps = [move.origin[1] for move in Stack(labels, lengths, pattern=_PATTERN).pattern.moves]
    # Tolls are indexed by the state arrived at. Those that roll in from another word are never used.
    tolls = [np.roll(leaving[:, jump], jump) for jump in jumps]
    return Stack(labels, lengths, pattern=_PATTERN, tolls=tolls, exits=leaving[np.cumsum(lengths) - 1, 1])
