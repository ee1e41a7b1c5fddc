import itertools

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import dtw


def in_the_papers_coordinates(test, reference):
    """Really pad with zeros, then try every sequence of offsets q from the diagonal in eq. 9."""
    size = max(len(test), len(reference))

    def paddings(word):
        return [np.pad(word, ((k, size - len(word) - k), (0, 0))) for k in range(size - len(word) + 1)]

    cost = min((cdist(a, b) for a in paddings(test) for b in paddings(reference)), key=np.trace)
    inside, best = dtw.Parallelogram(2).mask(size, size), np.inf
    for turns in itertools.product((-1, 0, 1), repeat=size - 1):
        offsets = np.cumsum([0, *turns])
        if offsets[-1] or any(a and b for a, b in itertools.pairwise((1, *turns))):
            continue
        cells = [(p - q, p + q) for p, q in enumerate(offsets)]
        if all(max(cell) < size and inside[cell] for cell in cells):
            best = min(
                best, sum(cost[c] * (1.5 if t else 1) for c, t in zip(cells, (0, *turns), strict=True))
            )
    return best / size


def test_shift_then_warp_agrees_with_the_paper(monkeypatch):
    monkeypatch.setattr("dtw.banks.stack._CELLS_AT_ONCE", 100)
    rng = np.random.default_rng(0)
    words = [rng.normal(size=(n, 1)) for n in (1, 3, 6, 8, 8, 8, 7)]
    bank, warped = dtw.ShiftBank(words), 0
    for test in words[1:5]:
        expected = [in_the_papers_coordinates(test, word) for word in words]
        results = [dtw.align_shifted(cdist(test, word), (abs(test), abs(word))) for word in words]
        assert [result.distance for result in results] == pytest.approx(expected)
        assert bank.distances(test) == pytest.approx(expected)
        warped += sum((result.path[:, 0] != result.path[:, 1]).any() for result in results)
    assert warped


def test_the_shift_lines_up_a_word_with_its_padded_self():
    word = np.random.default_rng(1).normal(size=(9, 2))
    padded = np.pad(word, ((4, 2), (0, 0)))
    result = dtw.align_shifted(cdist(padded, word), [np.linalg.norm(x, axis=1) for x in (padded, word)])
    assert (result.offsets, result.distance) == ((0, 4), 0)
