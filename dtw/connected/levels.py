"""Level building, after Myers and Rabiner (eqs. 5.14-5.17): level l holds the l-th word."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dtw.connected.grammar import Grammar
from dtw.connected.result import Counts, Level, Word, WordString
from dtw.connected.search import Boundaries, Search
from dtw.connected.stack import Stack


def level_building(
    costs: ArrayLike,
    stack: Stack,
    *,
    silence: ArrayLike | None = None,
    penalty: float = 0.0,
    grammar: Grammar | None = None,
    count: int | None = None,
    on_level: Callable[[], None] | None = None,
) -> WordString:
    """The best string of `count` words, or of any number, with each level's region and best string.

    The arguments are those of `one_pass`; `on_level` is called before each level, and may raise to stop.
    Silence does not use up a level. With the count unknown, building stops at the first level that improves
    on no boundary, since no later one can; the optimum is then that of `one_pass`.

    Examples
    --------
    >>> costs = abs(np.array([1, 2, 1, 2])[:, None] - np.array([1, 2]))
    >>> found = level_building(costs, Stack(["up"], [2]))
    >>> found.labels, [level.total for level in found.levels]
    (['up', 'up'], [1.0, 0.0])
    """
    if count is not None and count < 0:
        raise ValueError(f"count must not be negative, not {count}")
    local, pause = stack.checked(costs, silence)
    search = Search(stack, grammar, penalty)
    leading_silence = np.concatenate([[0.0], np.cumsum(pause)])
    scores = [leading_silence[:, None] + search.initial_scores()]
    best_so_far = scores[0]
    tops: list[Boundaries] = []
    levels: list[Level] = []
    while count is None or len(levels) < count:
        if on_level:
            on_level()
        starts = _extent(np.isfinite(scores[-1][:-1]))
        if not starts:
            break
        top = _build_level(search, local, pause, scores[-1], starts.start)
        ends = _extent(top.units >= 0)
        if not ends:
            break
        tops.append(top)
        scores.append(top.scores)
        total, state = search.best_ending(top.scores[-1])
        levels.append(Level(starts, ends, total, _backtrack(search, tops, scores, state, total)))
        if count is None and not (top.scores < best_so_far).any():
            break
        best_so_far = np.minimum(best_so_far, top.scores)

    counts = Counts(local.size, search.steps)
    if count is not None and len(levels) < count:
        return WordString((), np.inf, counts, levels=tuple(levels))
    endings = [search.best_ending(level[-1]) for level in scores]
    chosen = int(np.argmin([total for total, _ in endings])) if count is None else count
    total, state = endings[chosen]
    return WordString(levels[chosen - 1].words if chosen else (), total, counts, state, tuple(levels))


def _extent(cells: NDArray[np.bool_]) -> range:
    rows = np.flatnonzero(cells.any(axis=1))
    return range(rows[0], rows[-1] + 1) if len(rows) else range(0)


def _build_level(
    search: Search,
    costs: NDArray[np.float64],
    silence: NDArray[np.float64],
    below: NDArray[np.float64],
    first: int,
) -> Boundaries:
    search.restart(first)
    top = search.advance(costs[first:], silence[first:], entering=below[first:])
    unreached = ((first, 0), (0, 0))
    return Boundaries(
        np.pad(top.scores, unreached, constant_values=np.inf),
        np.pad(top.units, unreached, constant_values=-1),
        np.pad(top.origins, unreached),
    )


def _backtrack(
    search: Search, tops: list[Boundaries], scores: list[NDArray[np.float64]], state: int, total: float
) -> tuple[Word, ...]:
    if np.isinf(total):
        return ()
    words = []
    frame = len(scores[0]) - 1
    for top, below in zip(reversed(tops), reversed(scores[:-1]), strict=True):
        end = int(top.word_ends[frame, state])
        unit, origin, score = int(top.units[end, state]), int(top.origins[end, state]), top.scores[end, state]
        frame, state = divmod(origin, search.grammar.states)
        words.append(search.word(unit, origin, end, score - below[frame, state]))
    return tuple(reversed(words))
