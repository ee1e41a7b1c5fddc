import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from dsp.segmentation import BoundaryScore, match_boundaries, peak_depths, separate_peaks, spectral_change


@pytest.mark.parametrize("seed", range(3))
def test_matching_finds_as_many_hits_as_can_be(seed):
    random = np.random.default_rng(seed)
    for _ in range(200):
        found, marked = (np.sort(random.uniform(0, 0.25, random.integers(1, 12))) for _ in range(2))
        match = match_boundaries(found.tolist(), marked.tolist())
        near = np.abs(found[:, None] - marked) <= 0.02
        assert len(match.hits) == (maximum_bipartite_matching(csr_array(near)) >= 0).sum()
        assert sorted([*match.extras, *(f for f, _ in match.hits)]) == found.tolist()
        assert sorted([*match.misses, *(m for _, m in match.hits)]) == marked.tolist()
        assert all(abs(f - m) <= 0.02 for f, m in match.hits)


def test_the_r_value_follows_its_definition():
    for hits, misses, extras in np.random.default_rng(0).integers(1, 50, (30, 3)):
        score = BoundaryScore(hits, misses, extras)
        hit_rate, over = 100 * score.recall, 100 * (score.recall / score.precision - 1)
        r1, r2 = np.hypot(100 - hit_rate, over), (-over + hit_rate - 100) / np.sqrt(2)
        assert score.r_value == pytest.approx(1 - (r1 + abs(r2)) / 200)
    assert (BoundaryScore(5).r_value, BoundaryScore().r_value, BoundaryScore().precision) == (1, 0, 0)


@pytest.mark.parametrize("frames", [1, 2, 7, 40])
def test_spectral_change_equals_its_definition(frames):
    levels = np.random.default_rng(frames).normal(size=(frames, 5))
    steps = [levels[k : k + 4].mean(0) - levels[max(k - 4, 0) : k].mean(0) for k in range(1, frames)]
    assert spectral_change(levels, 4) == pytest.approx([0, *(np.sqrt(np.mean(s**2)) for s in steps)])


@pytest.mark.parametrize("frames", [1, 4, 60])
def test_peaks_keep_apart_and_off_the_ends(frames):
    contour = np.random.default_rng(1).uniform(size=frames)
    depths, kept = peak_depths(contour), separate_peaks(contour, apart=5, margins=(3, 6))
    peaks = np.flatnonzero(kept)
    assert (np.diff(peaks) >= 5).all() and (peaks >= 3).all() and (peaks <= frames - 6).all()
    for dropped in set(np.flatnonzero(depths)) & set(range(3, frames - 5)) - set(peaks):
        assert any(abs(dropped - peak) < 5 and kept[peak] >= depths[dropped] for peak in peaks)
