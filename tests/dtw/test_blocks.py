import numpy as np
import pytest

import dtw
from tests.dtw.brute_force import EVERY_PATTERN, random_region


def random_blocks(rng, longest=10):
    lengths = tuple(rng.integers(1, longest, rng.integers(1, 5)) for _ in range(2))
    return rng.random((len(lengths[0]), len(lengths[1]))), lengths


@pytest.mark.parametrize("pattern", EVERY_PATTERN, ids=lambda pattern: pattern.name)
def test_the_block_recursion_gives_method_threes_distance_by_the_patterns_own_moves(pattern):
    rng = np.random.default_rng(0)
    steps = {step[:2] for move in pattern.moves for step in move.steps}
    for longest in (2, 2, 2, 6, 6, *[16] * 12):
        (cost, lengths), region = random_blocks(rng, longest), random_region(rng)
        cost[rng.random(cost.shape) < 0.05] = np.inf
        result = dtw.align_blocks(cost, lengths, pattern, region=region)
        expanded = dtw.align(result.cost, pattern, region=region)
        assert result.distance == pytest.approx(expanded.distance)
        assert {*map(tuple, np.diff(result.path, axis=0).tolist())} <= steps
        assert result.no_path == expanded.no_path


def test_the_slope_holds_across_segments_of_one_frame():
    cost = np.ones((20, 20))
    cost[:, 0] = cost[-1] = 0  # free, for a path that may hold one frame
    ones = np.ones(20, dtype=int)
    path = dtw.align_blocks(cost, (ones, ones), "typeIds").path
    assert np.bincount(path[:, 0]).max() == np.bincount(path[:, 1]).max() == 2


@pytest.mark.parametrize(("pattern", "border"), [("symmetric2", 1), ("typeIds", 2), ("symmetricP05", 3)])
def test_only_the_borders_of_a_block_are_computed(pattern, border):
    result = dtw.align_blocks([[1.0]], ([30], [30]), pattern)
    assert result.distance == pytest.approx(1)
    assert result.computed[border - 1, border - 1] and result.computed[-border, -border]
    inside = np.s_[border:-border, border:-border]
    assert not result.computed[inside].any() and np.isinf(result.accumulated[inside]).all()


def test_blocks_explain_themselves_like_any_grid():
    rng, found = np.random.default_rng(2), 0
    for _ in range(30):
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
    assert found >= 5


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
