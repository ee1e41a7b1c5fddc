import itertools

import numpy as np
import pytest

import dsp
import dtw
from workbench.errors import RecipeError, WordWarpError
from workbench.recipe import Recipe
from workbench.recipe.alignment import PRESET_VALUES
from workbench.stages.alignment import Matcher, compare, warm_up
from workbench.stages.token import Token

DURATIONS = ("ignore", "weight", "expand", "block")
METHODS = [{"duration": name, "pattern": "typeIds"} for name in DURATIONS] + [
    {},
    {"method": "shift"},
    {"method": "linear"},
]
VARIANTS = [
    {"pattern": "fivePath"},
    {"pattern": "fivePath", "duration": "ignore"},
    {"pattern": "custom", "table": "(1,1)*2; (2,1)*3; (0,1)"},
    {"band": "straight", "band_width": 4, "duration": "block"},
    {"band": "slanted", "band_width": 2, "parallelogram": True, "slope": 1.5},
    {"ends": "relaxed", "slack": 25, "duration": "weight"},
    {"ends": "relaxed", "duration": "block"},
    *({"ends": ends} for ends in ("open", "test-in-reference", "reference-in-test")),
]


def token(rng, segments, longest=4):
    """Small coefficients, so that they also make a stable predictor."""
    lengths = rng.integers(1, longest + 1, segments)
    edges = np.concatenate([[0], rng.uniform(0.004, 0.02, lengths.sum()).cumsum()])
    return Token(rng.uniform(-0.3, 0.3, (segments, 3)), lengths, edges)


def recipe(distance="euclidean", **alignment):
    kind = {"features.kind": "lpc"} if distance in ("cosh", "itakura") else {}
    values = {f"alignment.{name}": value for name, value in alignment.items()}
    return Recipe().with_values({**kind, "features.distance": distance, **values})


@pytest.mark.parametrize("options", METHODS + VARIANTS, ids=str)
@pytest.mark.parametrize("distance", ["euclidean", "cosine", "cosh", "itakura"])
def test_the_matcher_equals_compare(distance, options):
    rng, chosen = np.random.default_rng(0), recipe(distance, **options)
    test, references = token(rng, 8), [token(rng, n) for n in (1, 3, 6, 7, 8, 9, 12, 20)]
    found = [compare(test, reference, chosen).distance for reference in references]
    expected = np.array([np.inf if value is None else value for value in found])
    matcher = Matcher(references, chosen)
    np.testing.assert_allclose(matcher.distances(test), expected, rtol=1e-5)
    assert matcher.nearest(test, 2)[1] == pytest.approx(np.sort(expected[expected < np.inf])[:2], rel=1e-5)
    assert Matcher([], chosen).distances(test).shape == (0,)


def test_browns_three_methods_follow_his_equations():
    rng = np.random.default_rng(1)
    test, reference, cosh = token(rng, 8), token(rng, 9), dsp.get_distance("cosh")
    cost, frames = cosh.pairwise(test.values, reference.values), test.frames + reference.frames
    expected = {
        "ignore": dtw.align(cost, "typeIds").total / 17,
        "weight": dtw.align(cost * np.add.outer(test.lengths, reference.lengths) / 2, "typeIds").total
        / frames,
        "expand": dtw.align(cosh.pairwise(test.expanded(), reference.expanded()), "typeIds").total / frames,
    }
    for duration, distance in expected.items():
        chosen = recipe("cosh", pattern="typeIds", duration=duration)
        assert compare(test, reference, chosen).distance == pytest.approx(distance)


@pytest.mark.parametrize("options", METHODS, ids=str)
def test_every_method_gives_the_grid_what_it_draws(options):
    rng = np.random.default_rng(2)
    test, reference = token(rng, 8), token(rng, 11)
    result = compare(test, reference, recipe(**options))
    alignment = result.alignment
    assert (result.reason, result.remedy) == ("", {})
    assert result.cost.shape == (len(result.test_edges) - 1, len(result.reference_edges) - 1)
    assert result.cost.shape == alignment.accumulated.shape == alignment.corridor.shape == result.legal.shape
    assert result.legal[tuple(result.path.T)].all()
    assert 0 < alignment.cells_computed <= result.cost.size
    for word, edges, blocks in (
        (test, result.test_edges, result.test_blocks),
        (reference, result.reference_edges, result.reference_blocks),
    ):
        assert (np.diff(edges) > 0).all()
        assert edges[blocks] == pytest.approx(word.edges[np.cumsum([0, *word.lengths])])
    assert result.frame_path[[0, -1]].tolist() == [[0, 0], [test.frames - 1, reference.frames - 1]]
    assert (np.diff(result.frame_path, axis=0) >= 0).all()
    last = alignment.backtrack[0]
    assert alignment.explain(last.target).winner == last
    assert alignment.through(result.path[3]).distance == pytest.approx(result.distance)
    dearest = np.unravel_index(np.where(result.legal, alignment.corridor, -1).argmax(), result.cost.shape)
    assert alignment.through(dearest).total == pytest.approx(alignment.total + alignment.corridor[dearest])


def test_every_missing_path_has_a_reason_and_a_remedy_that_works():
    rng, missing = np.random.default_rng(3), 0
    patterns = [{"pattern": "typeIds"}, {"pattern": "custom", "table": "(2,2)"}, {}]
    regions = [{}, {"band": "straight", "band_width": 1}, {"band": "straight", "parallelogram": True}]
    for pattern, region, duration, sizes in itertools.product(
        patterns, regions, DURATIONS, [(1, 9), (14, 6)]
    ):
        test, reference = (token(rng, size) for size in sizes)
        chosen = recipe(**pattern, **region, duration=duration)
        result = compare(test, reference, chosen)
        if result.distance is None:
            missing += 1
            assert result.reason and result.frame_path.shape == (0, 2) and not result.legal.any()
            assert compare(test, reference, chosen.with_values(result.remedy)).distance is not None
    assert missing > 40


def test_the_remedy_is_the_mildest():
    rng = np.random.default_rng(4)
    test, reference = token(rng, 23, 1), token(rng, 10, 1)
    result = compare(test, reference, recipe(**PRESET_VALUES["brown"]))
    assert result.reason == "test is 2.3 times as long as the reference; this pattern allows 2"
    assert result.remedy == {"alignment.pattern": "symmetricP05"}
    assert compare(test, reference, recipe(band="straight")).remedy == {"alignment.band_width": 13}


def test_a_bad_table_is_refused_when_it_is_set():
    with pytest.raises(RecipeError, match=r"alignment\.table: cannot read 'up'"):
        recipe(table="(1,1); up")


def test_a_recording_too_long_for_a_grid_is_the_users_error():
    long = Token(np.zeros((1, 3)), np.array([6000]), np.arange(6001) * 0.01)
    with pytest.raises(WordWarpError, match="too long to align"):
        compare(long, long, recipe())


def test_after_warming_up_no_pattern_or_distance_compiles_anything():
    from dtw.kernels import bank, costs, grid

    warm_up()
    rng = np.random.default_rng(5)
    test, reference = token(rng, 8), token(rng, 8)
    for options in METHODS[:3] + VARIANTS[:3]:
        Matcher([reference], recipe("cosh", **options)).nearest(test)
        assert compare(test, reference, recipe("cosh", **options)).legal.any()
    assert [len(kernel.signatures) for kernel in (bank.match_blocks, costs.pairwise, grid.backward)] == [
        1
    ] * 3
