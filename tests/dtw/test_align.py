import json
import math
import tracemalloc

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import dtw
from tests.dtw.brute_force import EVERY_PATTERN, every_path, random_ends, random_region

each_pattern = pytest.mark.parametrize("pattern", EVERY_PATTERN, ids=lambda pattern: pattern.name)


def test_totals_agree_with_dtw_python(shared):
    checked = 0
    for case in json.loads((shared / "reference" / "dtw.json").read_text()):
        for key, region in (("full", None), ("band_3", dtw.Band(3))):
            for name, expected in case[key].items():
                result = dtw.align(case["cost"], name, region=region)
                total = result.total - result.pattern.first_weight * case["cost"][0][0]
                assert total == pytest.approx(math.inf if expected is None else expected, abs=1e-5), name
                checked += 1
    assert checked == 7 * 24


@each_pattern
def test_every_layer_agrees_with_brute_force(pattern):
    rng = np.random.default_rng(list(pattern.name.encode()))
    for _ in range(14):
        n, m = rng.integers(1, 7, 2)
        cost = np.where(rng.random((n, m)) < 0.04, np.inf, rng.random((n, m)))
        times = rng.integers(1, 5, n), rng.integers(1, 5, m)
        options = {"region": random_region(rng), "ends": random_ends(rng), "durations": times}
        paths = list(every_path(cost, pattern, **options))
        result = dtw.align(cost, pattern, **options)
        best = min((total / divisor for _, total, divisor in paths), default=math.inf)
        assert result.distance == pytest.approx(best)
        assert result.found == bool(paths) == (result.no_path is None)

        corridor = np.full((n, m), np.inf)
        for cells, total, divisor in paths:
            for cell in cells:
                corridor[cell] = min(corridor[cell], total - best * divisor)
        np.testing.assert_allclose(result.corridor, corridor, atol=1e-9)
        assert (result.legal == np.isfinite(corridor)).all()
        assert not (result.legal & ~result.computed).any()
        if not paths:
            assert result.path.shape == (0, 2) and result.backtrack == ()
            continue

        assert [*map(tuple, result.path.tolist())] in [cells for cells, _, _ in paths]
        assert result.path_weights @ result.path_costs == pytest.approx(result.total)
        for cell in np.ndindex(n, m):
            winner = result.explain(cell).winner
            assert (winner.total if winner else math.inf) == pytest.approx(result.accumulated[cell])
            detour = result.through(cell)
            assert (detour is not None) == result.legal[cell]
            if detour:
                cells = [*map(tuple, detour.path.tolist())]
                divisor = next(divisor for other, _, divisor in paths if other == cells)
                assert cell in cells
                assert detour.distance == pytest.approx(best + corridor[cell] / divisor)


@each_pattern
def test_distance_alone_equals_align(pattern):
    rng = np.random.default_rng(1)
    for _ in range(6):
        test, reference = (rng.normal(size=(rng.integers(55, 80), 3)) for _ in range(2))
        options = {"region": random_region(rng), "ends": random_ends(rng)}
        expected = dtw.align(cdist(test, reference), pattern, **options).distance
        assert dtw.distance(test, reference, pattern, **options) == pytest.approx(expected)


@each_pattern
def test_widening_a_region_never_loses_a_path(pattern):
    cost = np.random.default_rng(2).random((17, 21))
    for shape, sizes in (
        (dtw.Band, range(9)),
        (dtw.SlantedBand, range(6)),
        (dtw.Parallelogram, (1, 1.3, 2, 4)),
    ):
        distances = [
            dtw.align(cost, pattern, region=region).distance for region in [*map(shape, sizes), None]
        ]
        assert distances == sorted(distances, reverse=True)


def test_distance_alone_needs_linear_memory():
    long = np.arange(6000.0)
    dtw.distance([1], [1])
    tracemalloc.start()
    assert dtw.distance(long, long + 0.25, region=dtw.Band(20)) == pytest.approx(0.25)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1000 * len(long)


def test_the_backtrack_chains_from_the_end_to_the_start():
    result = dtw.align(np.random.default_rng(3).random((9, 12)), "typeIds")
    steps = result.backtrack
    assert (steps[0].target, steps[0].total) == ((8, 11), pytest.approx(result.total))
    assert [step.origin for step in steps] == [*(step.target for step in steps[1:]), None]
    on_path = [result.accumulated[step.target] + result.remaining[step.target] for step in steps]
    assert on_path == pytest.approx([result.total] * len(steps))


def test_a_recurrence_prints_its_numbers():
    assert str(dtw.align([[1, 2], [4, 3]]).explain((1, 1))).splitlines() == [
        "  from (0, 0): 2.00 + 2 × 3.00 = 8.00",
        "* from (0, 1): 4.00 + 1 × 3.00 = 7.00",
        "  from (1, 0): 6.00 + 1 × 3.00 = 9.00",
    ]


def test_a_slope_limit_leaves_most_cells_uncomputed():
    assert dtw.align(np.ones((60, 60)), "typeIds").cells_computed < 0.38 * 3600


def test_subsequence_search_finds_a_planted_word():
    recording = np.random.default_rng(4).normal(size=(60, 4))
    cost = dtw.local_costs(recording[20:31], recording)
    found = dtw.align(cost, ends=dtw.Ends.subsequence())
    assert (found.distance, found.path[[0, -1], 1].tolist()) == (0, [20, 30])
    assert dtw.align(cost.T, ends=dtw.Ends.subsequence("test")).path[[0, -1], 0].tolist() == [20, 30]


def test_five_paths_are_three_unless_durations_differ():
    cost = np.random.default_rng(5).random((10, 13))
    assert dtw.align(cost, "fivePath").distance == dtw.align(cost, "symmetricP1").distance
    high_pitched = np.ones((10, 26))
    assert not dtw.align(high_pitched, "fivePath").found
    assert dtw.align(high_pitched, "fivePath", durations=([10] * 10, [4] * 26)).found


def test_lengths_give_browns_second_method():
    cost, test, reference = np.random.default_rng(6).random((3, 4)), [1, 4, 2], [3, 1, 1, 5]
    weighted = cost * np.add.outer(test, reference) / 2
    best = min(total for _, total, _ in every_path(weighted, dtw.PATTERNS["typeIds"]))
    assert dtw.align(cost, "typeIds", lengths=(test, reference)).distance == pytest.approx(best / 17)


@pytest.mark.parametrize(
    ("shape", "pattern", "region", "cause", "reason"),
    [
        (
            (10, 23),
            "typeIds",
            None,
            "pattern",
            "reference is 2.3 times as long as the test; this pattern allows 2",
        ),
        ((20, 10), "typeIds", None, "pattern", "stretches 10 to at most 19"),
        ((40, 10), "symmetricP05", dtw.Band(1), "pattern", "this pattern allows 3"),
        ((10, 11), "davis", None, "pattern", "no sequence of this pattern's moves"),
        ((10, 15), "typeIds", dtw.Band(3), "region", "5 off the diagonal, outside the band of 3"),
        ((30, 10), "symmetric2", dtw.Parallelogram(2), "region", "the parallelogram allows 2"),
        ((10, 16), "typeIIa", dtw.SlantedBand(9) & dtw.Band(2), "region", "outside the band of 2"),
    ],
)
def test_no_path_explains_itself(shape, pattern, region, cause, reason):
    no_path = dtw.align(np.ones(shape), pattern, region=region).no_path
    assert no_path.cause == cause and reason in no_path.reason


def test_a_wall_of_infinite_costs_is_not_blamed_on_the_pattern():
    assert dtw.align([[1, 1], [np.inf, np.inf], [1, 1]]).no_path.cause == "cost"


def test_each_kind_of_bad_input_has_its_own_error():
    with pytest.raises(dtw.NotFiniteError, match="NaN at row 1, column 0"):
        dtw.align([[1, 2], [np.nan, 3]])
    with pytest.raises(dtw.NotFiniteError, match="the reference holds inf in frame 1"):
        dtw.local_costs([1], [1, np.inf])
    with pytest.raises(dtw.EmptyInputError):
        dtw.align(np.empty((0, 3)))
    with pytest.raises(dtw.GridTooLargeError, match="100,000 by 100,000"):
        dtw.align(np.broadcast_to(1.0, (100_000, 100_000)))
    with pytest.raises(ValueError, match="3 coefficients a frame, not 2"):
        dtw.distance(np.ones((4, 2)), np.ones((4, 3)))
    with pytest.raises(ValueError, match="real numbers"):
        dtw.align([[1j]])
    with pytest.raises(ValueError, match="outside the grid"):
        dtw.align([[1]]).explain((0, -1))


def test_the_input_is_neither_changed_nor_kept():
    cost = np.random.default_rng(7).random((4, 5))
    before = cost.copy()
    result = dtw.align(cost, lengths=([2] * 4, [3] * 5))
    assert (cost == before).all() and not np.shares_memory(cost, result.cost)


def test_local_costs_agree_with_scipy():
    x, y = np.random.default_rng(8).normal(size=(2, 9, 5))
    expected = {name: cdist(x, y, name) for name in ("euclidean", "cityblock", "chebyshev")} | {
        "one_minus_dot": np.maximum(1 - x @ y.T, 0),
        "log_dot": np.log(np.maximum(x @ y.T, 1)),
        "dot": np.maximum(x @ y.T, 1),
        "acosh_dot": np.arccosh(np.maximum(x @ y.T, 1)),
    }
    for metric in dtw.METRICS:
        np.testing.assert_allclose(dtw.local_costs(x, y, metric=metric), expected[metric], atol=1e-12)


def test_misplaced_arguments_are_named():
    cost = np.ones((2, 2))
    with pytest.raises(ValueError, match="a step pattern is a name"):
        dtw.align(cost, cost)
    with pytest.raises(ValueError, match="the lengths are a pair"):
        dtw.align(cost, lengths=[[1, 1]])
    with pytest.raises(ValueError, match="k is a whole number"):
        dtw.TemplateBank([cost, cost]).nearest(cost, 1.5)
