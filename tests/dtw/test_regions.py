import itertools

import numpy as np
import pytest

import dtw

SHAPES = list(itertools.product([1, 2, 5, 8, 13], repeat=2))


@pytest.mark.parametrize(("n", "m"), SHAPES)
def test_masks_match_their_definitions(n, m):
    i, j = np.indices((n, m))
    band = abs(i - j) <= 2
    corners = [(i + 1, j + 1), (n - i, m - j)]
    lozenge = np.all([(a <= 1.5 * b) & (b <= 1.5 * a) for a, b in corners], axis=0)
    assert (dtw.Band(2).mask(n, m) == band).all()
    assert (dtw.Parallelogram(1.5).mask(n, m) == lozenge).all()
    assert ((dtw.Band(2) & dtw.Parallelogram(1.5)).mask(n, m) == band & lozenge).all()


@pytest.mark.parametrize(("n", "m"), SHAPES)
def test_a_slanted_band_grows_from_the_linear_path(n, m):
    line = dtw.align(np.ones((n, m)), region=dtw.SlantedBand(0))
    assert line.path.tolist() == np.argwhere(line.computed).tolist() == line.linear_path.tolist()
    for shape in (dtw.Band, dtw.SlantedBand):
        needed = np.array([[shape.through((i, j), n, m).width for j in range(m)] for i in range(n)])
        for width in range(4):
            assert (shape(width).mask(n, m) == (needed <= width)).all()


def test_the_parallelogram_takes_nothing_from_a_pattern_of_the_same_slope():
    for n, m in SHAPES:
        free = dtw.align(np.ones((n, m)), "typeIds")
        assert not (free.legal & ~dtw.Parallelogram(2).mask(n, m)).any()


@pytest.mark.parametrize(
    "make",
    [
        lambda: dtw.Band(-1),
        lambda: dtw.SlantedBand(1.5),
        lambda: dtw.Parallelogram(0.5),
        lambda: dtw.Ends.relaxed(2),
        lambda: dtw.Ends.relaxed(1),
        lambda: dtw.align([[1]], region=3),
    ],
)
def test_senseless_constraints_are_refused(make):
    with pytest.raises(ValueError, match=r"width|slope|share|searched|region"):
        make()
