"""Sakoe's two-level DP (eqs. 5.3-5.4): match every stretch with every template, then join stretches."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

import dtw
from dtw.connected.grammar import Arc, Grammar
from dtw.connected.history import History
from dtw.connected.result import Candidate, Counts, Word, WordString
from dtw.connected.search import Search
from dtw.connected.stack import Stack


def two_level(
    costs: ArrayLike,
    stack: Stack,
    *,
    silence: ArrayLike | None = None,
    penalty: float = 0.0,
    grammar: Grammar | None = None,
    longest: int | None = None,
    third_pass: int = 0,
    on_frame: Callable[[int], None] | None = None,
) -> WordString:
    """The best string by word-level, then phrase-level matching.

    The arguments are those of `one_pass`, and:

    Parameters
    ----------
    longest
        The most test frames in a word: the paper's M. Unlimited, the optimum is that of `one_pass`, and
        time and memory grow with the square of the input's length.
    third_pass
        Match this many of the best distinct strings again, each as one concatenated template under the
        `symmetric2` pattern, and choose the nearest. They are returned as `candidates`.
    on_frame
        Called with each start frame of word-level matching; it may raise to stop.

    Examples
    --------
    >>> costs = abs(np.array([7, 8, 1, 2, 2])[:, None] - np.array([1, 2, 7, 8]))
    >>> two_level(costs, Stack(["low", "high"], [2, 2])).labels
    ['high', 'low']
    """
    if (longest is not None and longest < 1) or third_pass < 0:
        raise ValueError("longest must be at least 1, and third_pass must not be negative")
    local, pause = stack.checked(costs, silence)
    grammar = grammar or Grammar.free(stack.labels)
    stretches = _match_words(local, stack, grammar, min(longest or len(local), len(local)), on_frame)
    strings, steps = _match_phrase(stretches, stack, grammar, pause, penalty, max(third_pass, 1))
    counts = Counts(local.size, stretches.steps + steps)
    if not strings:
        return WordString((), np.inf, counts)
    candidates = []
    for total, _, words in strings[:third_pass]:
        distance, cells = _rematch(local, pause, stack, words)
        spent = sum(word.cost for word in words) + pause[_silent_frames(words, len(local))].sum()
        # The penalties and the grammar count in this pass as they did in the second.
        candidates.append(Candidate(words, total, distance + float(total - spent) / max(len(local), 1)))
        counts += Counts(steps=cells)
    total, state, words = strings[int(np.argmin([c.rescored for c in candidates])) if candidates else 0]
    return WordString(words, total, counts, state, candidates=tuple(candidates))


@dataclass(frozen=True, eq=False)
class _Stretches:
    """The best template of each class for each stretch: (end, frames - 1, class) arrays.

    A class is the words that the grammar treats alike; without a grammar there is one, as in the paper.
    """

    costs: NDArray[np.float64]
    templates: NDArray[np.int32]
    arcs: list[tuple[int, int, int, float]]
    """(source state, class, target state, cost)."""
    steps: int


def _match_words(
    costs: NDArray[np.float64],
    stack: Stack,
    grammar: Grammar,
    longest: int,
    on_frame: Callable[[int], None] | None,
) -> _Stretches:
    classes: dict[tuple[tuple[int, int, float], ...], int] = {}
    sorting = []
    for word, targets in grammar.entries().items():
        role = tuple(sorted((s, t, cost) for t, sources in targets.items() for s, cost in sources.items()))
        sorting.append(Arc(0, word, classes.setdefault(role, len(classes))))
    count = max(len(classes), 1)
    search = Search(stack, Grammar(tuple(sorting), (0.0,) * count), penalty=0.0)
    shape = len(costs) + 1, longest, count
    best, templates = np.full(shape, np.inf), np.zeros(shape, dtype=np.int32)
    no_silence, first_frame_only = np.full(longest, np.inf), np.full((longest, count), np.inf)
    first_frame_only[:1, 0] = 0
    for start in range(len(costs) if classes else 0):
        if on_frame:
            on_frame(start)
        search.restart()
        top = search.advance(costs[start : start + longest], no_silence, entering=first_frame_only)
        extra = np.arange(len(top.scores) - 1)
        best[start + 1 + extra, extra] = top.scores[1:]
        templates[start + 1 + extra, extra] = search.templates[top.units[1:]]
    arcs = [(source, k, target, cost) for role, k in classes.items() for source, target, cost in role]
    return _Stretches(best, templates, arcs, search.steps)


def _match_phrase(
    stretches: _Stretches,
    stack: Stack,
    grammar: Grammar,
    silence: NDArray[np.float64],
    penalty: float,
    keep: int,
) -> tuple[list[tuple[float, int, tuple[Word, ...]]], int]:
    """The `keep` best distinct strings as (total, state, words), and the steps taken."""
    frames, longest = len(silence), stretches.costs.shape[1]
    scores = np.full((frames + 1, grammar.states, keep), np.inf)
    scores[0, grammar.start, 0] = 0
    # By (frame, state, rank): the words, and a number that is equal for strings that read the same.
    paths = {(0, grammar.start, 0): (History(), 0)}
    readings: dict[tuple[int, str], int] = {}
    into = []
    for state in range(grammar.states):
        arcs = np.array([arc for arc in stretches.arcs if arc[2] == state]).reshape(-1, 4)
        into.append((arcs[:, 0].astype(np.int64), arcs[:, 1].astype(np.int64), arcs[:, 3] + penalty))

    steps = 0
    for end in range(1, frames + 1):
        reach = min(end, longest)
        for state, (sources, classes, prices) in enumerate(into):
            word_costs = stretches.costs[end, :reach][:, classes]
            by_word = scores[end - reach : end][::-1, sources] + (word_costs + prices)[:, :, None]
            offers = np.concatenate([scores[end - 1, state] + silence[end - 1], by_word.ravel()])
            steps += word_costs.size
            seen: set[int] = set()
            for offer in np.argsort(offers, kind="stable").tolist() if keep > 1 else [int(offers.argmin())]:
                if len(seen) == keep or offers[offer] == np.inf:
                    break
                if offer < keep:
                    history, reading = paths[end - 1, state, offer]
                else:
                    stretch, rank = divmod(offer - keep, keep)
                    extra, arc = divmod(stretch, len(sources))
                    start, template = end - 1 - extra, int(stretches.templates[end, extra, classes[arc]])
                    word = Word(stack.labels[template], template, start, end, float(word_costs[extra, arc]))
                    history, reading = paths[start, int(sources[arc]), rank]
                    history = History(word, history)
                    reading = readings.setdefault((reading, word.label), len(readings) + 1)
                if reading not in seen:
                    scores[end, state, len(seen)] = offers[offer]
                    paths[end, state, len(seen)] = history, reading
                    seen.add(reading)

    totals = scores[-1] + np.array(grammar.final)[:, None]
    best = sorted((float(total), state, rank) for (state, rank), total in np.ndenumerate(totals))[:keep]
    return [(t, state, paths[frames, state, rank][0].words()) for t, state, rank in best if t < np.inf], steps


def _silent_frames(words: tuple[Word, ...], frames: int) -> NDArray[np.bool_]:
    silent = np.ones(frames, dtype=np.bool_)
    for word in words:
        silent[word.start : word.end] = False
    return silent


def _rematch(
    costs: NDArray[np.float64], silence: NDArray[np.float64], stack: Stack, words: tuple[Word, ...]
) -> tuple[float, int]:
    """The distance from the string as one template, with one row for each pause; and the cells searched."""
    if len(costs) == 0:
        return 0.0, 0
    pause = np.where(np.isfinite(silence), silence, costs.max())[:, None]
    parts, reached = [], 0
    for word in words:
        parts += [pause] * (word.start > reached) + [costs[:, stack.span(word.template)]]
        reached = word.end
    whole = np.hstack(parts + [pause] * (reached < len(costs)))
    # Costs may be negative here. Under this pattern, a shift of every cost shifts the distance alike.
    lowest = float(whole.min())
    return float(dtw.align(whole - lowest, pattern="symmetric2").distance) + lowest, whole.size
