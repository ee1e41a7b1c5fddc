import numpy as np
import pytest
from scipy import signal

import dsp
from dsp.segmentation import (
    ContourRule,
    FeedbackRule,
    TraceRule,
    Trajectory,
    compression_curve,
    peak_depths,
    represent,
    threshold_for,
)


def random_contour(seed, frames=50):
    return np.append(0, np.random.default_rng(seed).gamma(3, 1, frames - 1))


@pytest.mark.parametrize("lag", [1, 3, 20])
def test_the_contour_takes_the_later_frame_as_the_test(lag):
    reflection = np.random.default_rng(0).uniform(-0.5, 0.5, (12, 6))
    itakura, predictor = dsp.get_distance("itakura"), dsp.to_predictor(reflection)
    matrix = itakura.pairwise(predictor, predictor)
    expected = [matrix[m, max(m - lag, 0)] for m in range(12)]
    found = Trajectory(reflection, itakura, dsp.to_predictor).contour(lag)
    np.testing.assert_allclose(found, expected, atol=1e-9)


@pytest.mark.parametrize("comparison", ["first", "average"])
def test_feedback_matches_a_frame_by_frame_loop(comparison):
    points = np.tanh(np.random.default_rng(0).normal(0, 0.04, (130, 4)).cumsum(axis=0))
    cosh = dsp.get_distance("cosh")
    path = Trajectory(points, cosh, dsp.to_predictor)
    rule = FeedbackRule(len(path), getattr(path, f"from_{comparison}"))
    for threshold in (3.0, 0.0, 99.0, 1.0, 3.0):
        starts, contour = [0], [0.0]
        for m in range(1, len(points)):
            held = points[starts[-1]] if comparison == "first" else points[starts[-1] : m].mean(axis=0)
            contour.append(cosh.paired(dsp.to_predictor([points[m]]), dsp.to_predictor([held]))[0])
            starts += [m] * bool(contour[-1] >= threshold)
        cut = rule.cut(threshold)
        assert cut.starts.tolist() == starts
        np.testing.assert_allclose(cut.contour, contour, atol=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_hull_depths_are_scipys_peak_prominences(seed):
    contour = random_contour(seed)
    peaks, properties = signal.find_peaks(np.append(contour, 0), prominence=0)
    expected = np.zeros(len(contour))
    expected[peaks] = properties["prominences"]
    np.testing.assert_allclose(peak_depths(contour), expected)


@pytest.mark.parametrize("threshold", [0.7, 5.0, 13.0])
def test_trace_boundaries_are_the_first_frames_past_each_mark(threshold):
    steps = random_contour(0)
    marks = np.arange(0, steps.sum(), threshold)
    expected = sorted({int(np.argmax(steps.cumsum() >= mark)) for mark in marks})
    assert TraceRule(steps).cut(threshold).starts.tolist() == expected


def test_a_limited_trace_has_exactly_that_many_parts():
    assert TraceRule(np.ones(20), at_most=5).cut(0).starts.tolist() == [0, 4, 8, 12, 16]
    for steps in (random_contour(0, 12) ** 6, np.zeros(12), np.eye(12)[-1]):
        for count in range(1, 15):
            starts = TraceRule(steps, at_most=count).cut(0).starts
            assert len(starts) == min(count, 12)
            assert (np.diff([*starts, 12]) > 0).all()
            assert starts[0] == 0


@pytest.mark.parametrize(
    ("by", "expected"),
    [("average", [4, 5, 8]), ("first", [1, 5, 7]), ("middle", [2, 5, 7]), ("last", [9, 5, 9])],
)
def test_representatives(by, expected):
    assert represent(np.c_[[1, 2, 9, 5, 7, 9]], [0, 3, 4], by=by).ravel().tolist() == expected


@pytest.mark.parametrize("starts", [[], [1], [0, 2, 2], [0, 3]])
def test_impossible_starts_are_refused(starts):
    with pytest.raises(ValueError, match="ascend from 0"):
        represent(np.ones((3, 2)), starts)


def test_compression_counts_the_cuts_and_never_falls_as_the_threshold_rises():
    words = [ContourRule(random_contour(seed, 5 + seed)) for seed in range(30)]
    thresholds = np.linspace(0, 20, 101)
    curve = compression_curve(words, thresholds)
    segments = np.array([sum(len(word.cut(level).starts) for word in words) for level in thresholds])
    np.testing.assert_allclose(curve, 100 * (1 - segments / segments[0]))
    assert (np.diff(curve) >= 0).all()


@pytest.mark.parametrize("percent", [0, 1, 33, 50, 75, 90, 100])
def test_no_threshold_comes_nearer_the_wanted_compression(percent):
    words = [ContourRule(random_contour(seed, 20)) for seed in range(2)]
    best = np.abs(compression_curve(words, np.arange(0, 20, 0.001)) - percent).min()
    threshold = threshold_for(words, percent)
    assert abs(compression_curve(words, threshold)[0] - percent) == pytest.approx(best)
    assert threshold < 20


def test_the_search_stays_in_range_and_copes_with_no_words():
    assert threshold_for([ContourRule([0, 3, 50])], 100, highest=10) <= 10
    assert threshold_for([], 50) == 0
    assert compression_curve([], [1.0]).tolist() == [0]
