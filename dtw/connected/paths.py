"""What a view draws. The decoders keep no cell-by-cell back-pointers, so these search again."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dtw.connected.grammar import Grammar
from dtw.connected.search import Search
from dtw.connected.stack import Stack


def word_path(costs: ArrayLike, stack: Stack, template: int) -> NDArray[np.int64]:
    """The best path of one word through one template: (k, 2) cells of `costs`; empty if there is none.

    `costs` is (the word's test frames, the template's rows).

    Examples
    --------
    >>> word_path([[0, 5], [0, 5], [5, 0]], Stack(["a"], [2]), 0).tolist()
    [[0, 0], [1, 0], [2, 1]]
    """
    single = stack.only(template)
    local, no_silence = single.checked(costs, None)
    search = Search(single, None, 0.0, history=len(local) + max(m.origin[0] for m in stack.pattern.moves))
    first_frame_only = np.full((len(local), 1), np.inf)
    first_frame_only[:1] = 0
    if np.isinf(search.advance(local, no_silence, entering=first_frame_only).scores[-1, 0]):
        return np.empty((0, 2), dtype=np.int64)
    scores = search.scores[:, search.columns >= 0]
    i, j = len(local) - 1, single.rows - 1
    cells = []
    while i > 0:
        offers = {
            move: scores[i - move.origin[0], j - move.origin[1]]
            + toll
            + sum(weight * local[i - di, j - dj] for di, dj, weight in move.cells)
            for move, toll in zip(single.pattern.moves, single.tolls[:, j], strict=True)
            if move.origin[0] <= i and move.origin[1] <= j
        }
        best = min(offers, key=offers.__getitem__)
        cells += [(i - di, j - dj) for di, dj in sorted({(0, 0), *(cell[:2] for cell in best.cells)})]
        i, j = i - best.origin[0], j - best.origin[1]
    return np.array([(0, 0), *reversed(cells)], dtype=np.int64)


def trellis(
    costs: ArrayLike,
    stack: Stack,
    *,
    silence: ArrayLike | None = None,
    penalty: float = 0.0,
    grammar: Grammar | None = None,
) -> NDArray[np.float64]:
    """(test frames, stack.rows): the cumulative cost of `one_pass` at each cell; infinite if unreached."""
    local, pause = stack.checked(costs, silence)
    search = Search(stack, grammar, penalty)
    real = search.columns >= 0
    columns, boundary = search.columns[real], search.initial_scores()
    best = np.full(local.shape, np.inf)
    for t in range(len(local)):
        boundary = search.advance(local[t : t + 1], pause[t : t + 1], initial=boundary).scores[-1]
        np.minimum.at(best[t], columns, search.scores[t % len(search.scores), real])
    return best
