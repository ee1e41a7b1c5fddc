from itertools import pairwise

import numpy as np
import pytest
from scipy.linalg import solve_toeplitz
from scipy.optimize import minimize
from scipy.spatial.distance import cdist, mahalanobis

from dtw.templates import (
    STEPS,
    StairStep,
    StatisticalTemplate,
    TimescaleModel,
    combined_choice,
    iterative_average,
    lpc_uncertainty,
    plane_map,
    search_templates,
    sequential_average,
)
from dtw.templates.timescale import step_counts


def diagonal(take, template):
    return np.column_stack([np.arange(len(take))] * 2) if len(take) == len(template) else None


@pytest.mark.parametrize("average", [iterative_average, sequential_average])
class TestAveraging:
    def test_without_warping_it_is_the_plain_mean(self, average):
        takes = np.random.default_rng(0).normal(size=(5, 7, 3))
        np.testing.assert_allclose(average(list(takes), warp=diagonal).template, takes.mean(axis=0))

    def test_it_is_nearer_the_clean_word_than_any_take(self, average):
        rng = np.random.default_rng(1)
        sounds = 5 * rng.normal(size=(6, 8))
        takes = [np.repeat(sounds, rng.integers(2, 6, 6), axis=0) for _ in range(8)]
        takes = [take + rng.normal(size=take.shape) for take in takes]

        def error(frames):
            return cdist(frames, sounds).min(axis=1).mean()

        assert error(average(takes).template) < 0.7 * min(map(error, takes))

    def test_the_mean_is_pluggable(self, average):
        takes = [np.full((2, 1), value) for value in (1.0, 4.0, 16.0)]
        result = average(takes, warp=diagonal, mean=lambda values, w: np.exp(w @ np.log(values)))
        np.testing.assert_allclose(result.template, 4)

    def test_a_take_without_a_path_is_named_and_left_out(self, average):
        result = average([np.zeros((3, 1)), np.full((9, 1), 50.0), np.ones((3, 1))], warp=diagonal)
        assert result.left_out == (1,)
        np.testing.assert_allclose(result.template, 0.5)

    def test_a_skipped_frame_takes_its_neighbours(self, average):
        take = np.array([[0.0], [1.0], [2.0]])
        result = average([take, take], warp=lambda *_: np.array([[0, 0], [2, 2]]))
        np.testing.assert_allclose(result.template, take)

    @pytest.mark.parametrize("takes", [[], [np.zeros((0, 2))], [[[1.0]], [[1.0, 2.0]]], [[[np.nan]]]])
    def test_bad_takes(self, average, takes):
        with pytest.raises(ValueError, match="take"):
            average(takes)


def test_iteration_starts_from_the_typical_length_and_is_capped():
    rng = np.random.default_rng(2)
    result = iterative_average([rng.normal(size=(n, 2)) for n in (5, 20, 11, 9)], rounds=1)
    assert (result.initial, len(result.template), result.rounds, result.converged) == (2, 11, 1, False)


def test_plane_map_recovers_a_plane_even_with_pairs_missing():
    points = np.random.default_rng(3).normal(size=(12, 2))
    true = cdist(points, points)
    given = true.copy()
    given[0, 5] = given[5, 0] = given[2, 3] = np.inf
    found = plane_map(given)
    np.testing.assert_allclose(cdist(found.points, found.points), true, atol=1e-3)
    assert found.stress < 1e-4


def test_plane_map_reaches_a_minimum_of_the_error():
    points = np.random.default_rng(4).normal(size=(9, 5))
    true = cdist(points, points)

    def stress(flat):
        return np.linalg.norm(cdist(flat.reshape(-1, 2), flat.reshape(-1, 2)) - true) / np.linalg.norm(true)

    found = plane_map(true)
    assert found.stress == pytest.approx(stress(found.points))
    assert found.stress == pytest.approx(minimize(stress, found.points.ravel()).fun, abs=1e-4)


@pytest.mark.parametrize("n", [0, 1, 3])
def test_plane_map_of_identical_items(n):
    np.testing.assert_array_equal(plane_map(np.zeros((n, n))).points, np.zeros((n, 2)))


def test_statistical_distance_is_mahalanobis_with_singular_scatter():
    rng = np.random.default_rng(5)
    takes, word = rng.normal(size=(3, 4, 6)), rng.normal(size=(4, 6))
    noise = np.diag(rng.uniform(0.1, 1, 6))
    expected = [
        mahalanobis(word[f], takes[:, f].mean(0), np.linalg.inv(np.cov(takes[:, f].T, bias=True) + noise))
        for f in range(4)
    ]
    found = StatisticalTemplate.fit(takes).frame_distances(word, noise)
    np.testing.assert_allclose(found, np.square(expected), rtol=1e-6)


def test_lpc_uncertainty_is_the_scatter_of_simulated_estimates():
    signals = np.random.default_rng(6).normal(size=(1100, 1500))
    for n in range(2, len(signals)):
        signals[n] += 0.9 * signals[n - 1] - 0.5 * signals[n - 2]
    signals = signals[100:]
    lags = np.array([(signals[k:] * signals[: 1000 - k]).sum(axis=0) for k in range(3)]).T
    estimates = np.array([solve_toeplitz(r[:2], r[1:]) for r in lags])
    np.testing.assert_allclose(lpc_uncertainty([lags.mean(0)], 1000)[0], np.cov(estimates.T), rtol=0.15)
    np.testing.assert_allclose(lpc_uncertainty(np.zeros((1, 3)), 10)[0], np.eye(2) / 10)


@pytest.fixture
def vocabulary():
    rng = np.random.default_rng(7)
    words = rng.normal(size=(20, 25, 4))
    templates = [StatisticalTemplate.fit(word + 0.3 * rng.normal(size=(5, 25, 4))) for word in words]
    return templates, words + 0.3 * rng.normal(size=words.shape)


@pytest.mark.parametrize("keep", [1, 3])
def test_best_so_far_saves_work_and_keeps_the_best(vocabulary, keep):
    templates, words = vocabulary
    full = search_templates(templates, words[4], 0.1)
    quick = search_templates(templates, words[4], 0.1, keep=keep)
    assert full.frames_compared == 20 * 25 > quick.frames_compared
    assert quick.ranking[:keep] == full.ranking[:keep]
    for k, curve in enumerate(quick.cumulative):
        np.testing.assert_allclose(curve, full.cumulative[k][: len(curve)])
        assert (curve[:-1] <= quick.bounds[k]).all()
        assert (curve[-1] > quick.bounds[k]) == (quick.abandoned[k] == "best-so-far")


def test_a_fitted_stair_passes_only_the_right_word(vocabulary):
    templates, words = vocabulary
    stair = StairStep.fit([templates[k].frame_distances(words[k], 0.1) for k in range(10)])
    found = search_templates(templates, words[15], 0.1, stair=stair)
    assert found.ranking == [15]
    assert set(found.abandoned) == {"", "stair-step"}
    assert found.frames_compared < 100
    np.testing.assert_allclose(found.stair[:2], [stair.offset + stair.step, stair.offset + 2 * stair.step])
    assert search_templates(templates[:10], words[15], 0.1, stair=stair).ranking == []


def test_statistical_templates_refuse_what_they_cannot_score():
    template = StatisticalTemplate.fit(np.zeros((1, 3, 2)))
    with pytest.raises(ValueError, match="shape"):
        template.frame_distances(np.zeros((4, 2)), 1.0)
    with pytest.raises(ValueError, match="positive definite"):
        template.frame_distances(np.zeros((3, 2)), 0.0)


def all_paths(i, j):
    if (i, j) == (0, 0):
        return [[(0, 0)]]
    return [[*path, (i, j)] for p, q in STEPS if i >= p and j >= q for path in all_paths(i - p, j - q)]


@pytest.mark.parametrize("tolerance", [0.0, 0.7])
@pytest.mark.parametrize("shape", [(5, 4), (1, 3), (3, 1), (1, 1)])
def test_step_counts_against_every_path(shape, tolerance):
    cost = np.random.default_rng(8).random(shape)
    totals = [(sum(cost[cell] for cell in path), path) for path in all_paths(shape[0] - 1, shape[1] - 1)]
    through = {}
    for total, path in sorted(totals, reverse=True):
        for step in pairwise(path):
            through[step] = total - min(totals)[0]
    expected = np.zeros((shape[1], 3))
    for ((a, b), (i, j)), excess in through.items():
        expected[j, STEPS.index((i - a, j - b))] += (
            max(1 - excess / tolerance, 0) if tolerance else not excess
        )
    np.testing.assert_allclose(step_counts(cost, tolerance=tolerance), expected, atol=1e-7)


def test_validity_follows_the_formulas():
    inside = np.array([[0.5, 0.3, 0.2], [0.1, 0.6, 0.3], [0.2, 0.4, 0.4]])
    found = TimescaleModel(inside, np.full((3, 3), 1 / 3)).validity([[0, 9, 9], [0, 9, 9], [9, 0, 0.0]])
    assert found.mean_frequency == pytest.approx((0.5 + 0.6 + 0.4) / 3)
    assert found.log_ratio == pytest.approx(np.log(1.5 * 1.8 * 1.2))


def test_validity_separates_a_pair_that_differs_only_in_the_length_of_one_part():
    """Synthetic "league" and "leak": the same three sounds, with a long or a short vowel."""
    rng = np.random.default_rng(9)
    sounds = 3 * rng.normal(size=(3, 6))

    def say(word):
        frames = np.repeat(sounds, np.array([6, (18, 8)[word], 6]) + rng.integers(-1, 2, 3), axis=0)
        return frames + 0.3 * rng.normal(size=frames.shape)

    references = [say(0), say(1)]
    training = [[say(word) for _ in range(10)] for word in (0, 1)]
    models = [
        TimescaleModel.fit(*([cdist(take, references[k]) for take in training[c]] for c in (k, 1 - k)))
        for k in (0, 1)
    ]
    errors = np.zeros(3)
    for word in [0, 1] * 50:
        test = say(word)
        costs = [cdist(test, reference) for reference in references]
        found = [model.validity(cost) for model, cost in zip(models, costs, strict=True)]
        distances = [cost[tuple(v.path.T)].sum() for cost, v in zip(costs, found, strict=True)]
        ratios = [v.log_ratio for v in found]
        choices = np.argmin(distances), np.argmax(ratios), combined_choice(distances, ratios, threshold=20)
        errors += np.array(choices) != word
    by_distance, by_validity, combined = errors
    assert by_distance >= 15
    assert by_validity <= 2
    assert combined <= 2


def test_combined_rule_ignores_a_class_without_a_path():
    assert combined_choice([np.inf, 2.0], [9.0, 0.0], threshold=np.inf) == 1
    assert combined_choice([2.0], [0.0], threshold=1) == 0
