import math

import numpy as np
import pytest

import dtw
from tests.dtw.brute_force import random_region


def random_blocks(rng, longest=6):
    lengths = tuple(rng.integers(1, longest, rng.integers(1, 5)) for _ in range(2))
    return rng.random((len(lengths[0]), len(lengths[1]))), lengths


def every_entry_to_every_exit(cost, lengths, slopes, inside):
    """The block recursion as it is defined, with no sliding minimum."""
    rows, columns = (np.repeat(np.arange(len(each)), each) for each in lengths)
    cells = [*map(tuple, np.argwhere(inside).tolist())]
    block = {(i, j): (rows[i], columns[j]) for i, j in np.ndindex(inside.shape)}
    total = {(-1, -1): 0.0}
    for i, j in cells:
        for a, b in cells:
            di, dj = i - a, j - b
            if block[a, b] != block[i, j] or min(di, dj) < 0:
                continue
            if not slopes[0] <= (dj + 1) / (di + 1) <= slopes[1]:
                continue
            for p, q in ((1, 1), (1, 0), (0, 1)):
                if block.get((a - p, b - q)) != block[i, j]:
                    value = total.get((a - p, b - q), math.inf) + cost[block[i, j]] * (p + q + di + dj)
                    total[i, j] = min(total.get((i, j), math.inf), value)
    return total.get((len(rows) - 1, len(columns) - 1), math.inf)


@pytest.mark.parametrize("name", ["typeIds", "symmetricP05", "symmetricP2", "asymmetric", "symmetric2"])
def test_the_block_recursion_agrees_with_its_definition(name):
    rng = np.random.default_rng(0)
    for _ in range(40):
        (cost, lengths), region = random_blocks(rng), random_region(rng)
        result = dtw.align_blocks(cost, lengths, name, region=region)
        inside = dtw.align(result.cost, name, region=region).computed
        expected = every_entry_to_every_exit(cost, lengths, dtw.PATTERNS[name].slopes, inside)
        assert result.total == pytest.approx(expected)
        assert result.distance == pytest.approx(expected / sum(result.cost.shape))
        assert result.legal.any() == result.found == (result.no_path is None)


def test_with_no_slope_limit_it_is_method_three():
    rng = np.random.default_rng(1)
    for _ in range(50):
        result = dtw.align_blocks(*random_blocks(rng, 15), "symmetric2")
        assert result.distance == pytest.approx(dtw.align(result.cost).distance)


def test_it_keeps_every_path_of_browns_method_three():
    rng = np.random.default_rng(4)
    for _ in range(100):
        result = dtw.align_blocks(*random_blocks(rng, 12))
        expanded = dtw.align(result.cost, "symmetricP1")
        assert result.distance <= expanded.distance + 1e-9
        assert result.cells_computed <= expanded.cells_computed


def test_blocks_explain_themselves_like_any_grid():
    rng, found = np.random.default_rng(2), 0
    for _ in range(80):
        result = dtw.align_blocks(*random_blocks(rng), region=random_region(rng))
        if not result.found:
            continue
        found += 1
        assert result.path_weights @ result.path_costs == pytest.approx(result.total)
        assert result.backtrack[-1].origin is None
        assert result.corridor[tuple(result.path.T)] == pytest.approx(0)
        for cell in np.ndindex(result.cost.shape):
            if result.computed[cell]:
                totals = [step.total for step in result.explain(cell).steps]
                assert min(totals) == pytest.approx(result.accumulated[cell])
            if detour := result.through(cell):
                assert list(cell) in detour.path.tolist()
                assert detour.path[[0, -1]].tolist() == result.path[[0, -1]].tolist()
                assert {*map(tuple, np.diff(detour.path, axis=0).tolist())} <= {(1, 1), (1, 0), (0, 1)}
                assert detour.total == pytest.approx(result.total + result.corridor[cell])
    assert found > 10


def test_the_block_bank_equals_single_alignments(monkeypatch):
    monkeypatch.setattr("dtw.banks.stack._CELLS_AT_ONCE", 100)
    rng = np.random.default_rng(3)
    words = [rng.normal(size=(rng.integers(2, 9), 3)) for _ in range(20)]
    lengths = [rng.integers(1, 7, len(word)) for word in words]
    for region in (None, dtw.SlantedBand(2)):
        bank = dtw.BlockBank(words, lengths, region=region)
        expected = [
            dtw.align_blocks(dtw.local_costs(words[0], word), (lengths[0], own), region=region).distance
            for word, own in zip(words, lengths, strict=True)
        ]
        assert bank.distances(words[0], lengths=lengths[0]) == pytest.approx(expected)
