"""The detectors' building blocks against brute force."""

import numpy as np
import pytest

from dsp.endpoints import nearest_zero_crossing, pulses, score_edges, sliding


@pytest.mark.parametrize("width", [1, 2, 5, 16, 40, 60])
def test_sliding_extremes(width):
    values = np.random.default_rng(width).random(40).astype(np.float32)
    size = min(width, 40)
    opened = [
        max(values[first : first + size].min() for first in range(41 - size) if first <= k < first + size)
        for k in range(40)
    ]
    np.testing.assert_array_equal(sliding.opening(values, width), opened)
    spread = [values[max(k - width, 0) : k + width + 1].max() for k in range(40)]
    np.testing.assert_array_equal(sliding.spread(values, width), spread)


@pytest.mark.parametrize("seed", range(8))
def test_runs(seed):
    rng = np.random.default_rng(seed)
    mask, values = rng.random(50) < seed / 7, rng.integers(0, 4, 50).astype(np.float32)
    runs = pulses.runs_of(mask)
    np.testing.assert_array_equal(pulses.frames_of(runs), np.flatnonzero(mask))
    assert list(pulses.reduce_within(np.add, runs, values)) == [values[a:b].sum() for a, b in runs]
    assert list(pulses.lowest_frames(runs, values)) == [a + values[a:b].argmin() for a, b in runs]
    assert list(pulses.count_within(runs, values > 1)) == [(values[a:b] > 1).sum() for a, b in runs]
    assert list(pulses.gaps(pulses.bridged(runs, 2))) == [gap for gap in pulses.gaps(runs) if gap > 2]


def test_score_matches_one_to_one():
    merged = [(0.0, 2.0)], [(0.0, 0.5), (1.0, 2.03)]
    split = [(0.0, 0.2), (0.5, 1.0)], [(0.0, 1.0)]
    score = score_edges([merged, split])
    np.testing.assert_allclose(score.errors, [(-1.0, -0.03), (0.5, 0.0)])
    assert (score.words, score.missed, score.extra) == (3, 1, 1)
    assert score.within(0.05) == pytest.approx(2 / 6)
    assert score.median_error == pytest.approx(0.265)
    assert (score_edges([]).within(), score_edges([]).median_error) == (0.0, None)


@pytest.mark.parametrize("offset", [0, 2])
def test_zero_crossing_of_a_sine(offset):
    sine = offset + np.sin(2 * np.pi * 100 * np.arange(8000) / 8000 + 1e-3)
    assert nearest_zero_crossing(sine, 8000, 0.5012) == pytest.approx(0.5)
    assert nearest_zero_crossing(sine, 8000, 0.5031) == pytest.approx(0.505)


@pytest.mark.parametrize(("samples", "time"), [([], 0.1), (np.zeros(800), 0.05), (np.ones(80), 5.0)])
def test_no_crossing_leaves_the_time(samples, time):
    assert nearest_zero_crossing(samples, 8000, time) == time
