import numpy as np
import pytest
from scipy.spatial.distance import cdist

import dsp

DB = 10 / np.log(10)


def models(seed, count):
    return dsp.AllPole(np.random.default_rng(seed).uniform(-0.6, 0.6, (count, 10)), np.ones(count))


TEST, REFERENCE = models(1, 4), models(2, 3)


@pytest.fixture(scope="module")
def log_ratio():
    """Brown's V (eq. 4.23) at equal gains, round the unit circle: (test, reference, angle)."""
    delays = np.exp(-1j * np.outer(np.arange(1, 11), np.linspace(-np.pi, np.pi, 20_000, endpoint=False)))
    test, reference = (-2 * np.log(np.abs(1 - model.predictor @ delays)) for model in (TEST, REFERENCE))
    return test[:, None] - reference


def test_itakura_is_the_integral_of_the_spectral_ratio(log_ratio):
    found = dsp.get_distance("itakura").pairwise(TEST.predictor, REFERENCE.predictor)
    np.testing.assert_allclose(found, DB * np.log(np.exp(log_ratio).mean(axis=-1)), rtol=1e-6)


def test_the_residual_ratio_is_that_integral_without_the_logarithm(log_ratio):
    found = dsp.get_distance("residual").pairwise(TEST.predictor, REFERENCE.predictor)
    np.testing.assert_allclose(found, np.exp(log_ratio).mean(axis=-1), rtol=1e-6)


def test_cosh_is_the_integral_of_the_cosh_of_the_log_ratio(log_ratio):
    found = dsp.get_distance("cosh").pairwise(TEST.predictor, REFERENCE.predictor)
    np.testing.assert_allclose(found, DB * np.arccosh(np.cosh(log_ratio).mean(axis=-1)), rtol=1e-6)


def test_cepstral_distance_rises_to_the_rms_log_ratio(log_ratio):
    few, many = (
        dsp.get_distance("cepstral").pairwise(TEST.cepstrum(count)[:, 1:], REFERENCE.cepstrum(count)[:, 1:])
        for count in (10, 2000)
    )
    np.testing.assert_allclose(many, DB * np.sqrt((log_ratio**2).mean(axis=-1)), rtol=1e-5)
    assert (few < many).all()


@pytest.mark.parametrize(
    ("name", "metric"),
    [("euclidean", "euclidean"), ("absolute", "cityblock"), ("chebyshev", "chebyshev"), ("cosine", "cosine")],
)
def test_geometric_distances_match_scipy(name, metric):
    rng = np.random.default_rng(0)
    test, reference = rng.standard_normal((300, 13)), rng.standard_normal((400, 13))
    found = dsp.get_distance(name).pairwise(test, reference)
    np.testing.assert_allclose(found, cdist(test, reference, metric), atol=1e-12)


@pytest.mark.parametrize("name", dsp.DISTANCES)
def test_embeddings_and_the_named_metric_give_the_distance(name):
    distance = dsp.get_distance(name)
    x, y = distance.as_test(TEST.predictor), distance.as_reference(REFERENCE.predictor)
    of_dot = {
        "one_minus_dot": lambda dot: 1 - dot,
        "dot": lambda dot: dot,
        "log_dot": np.log,
        "acosh_dot": np.arccosh,
    }.get(distance.metric)
    expected = distance.scale * (of_dot(x @ y.T) if of_dot else cdist(x, y, distance.metric))
    np.testing.assert_allclose(distance.pairwise(TEST.predictor, REFERENCE.predictor), expected)
    np.testing.assert_allclose(distance.paired(TEST.predictor[:3], REFERENCE.predictor), expected.diagonal())


@pytest.mark.parametrize("name", dsp.DISTANCES)
def test_a_frame_is_at_no_distance_from_itself_even_if_it_is_zero(name):
    frames = np.vstack([TEST.predictor, np.zeros(10)])
    distances = dsp.get_distance(name).pairwise(frames, frames)
    distances -= name == "residual"  # a ratio
    np.testing.assert_allclose(distances.diagonal(), 0, atol=1e-4)
    assert distances[~np.eye(5, dtype=bool)].min() > 0.01
    assert np.allclose(distances, distances.T) == (name not in ("itakura", "residual"))


def test_bad_input_is_explained():
    with pytest.raises(ValueError, match="one of euclidean"):
        dsp.get_distance("manhattan")
    with pytest.raises(ValueError, match="3 coefficients, reference frames 2"):
        dsp.get_distance("euclidean").pairwise(np.ones((1, 3)), np.ones((1, 2)))
