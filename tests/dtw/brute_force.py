"""Every path of a small grid, found by trying every move: the yardstick for the recursions."""

import math

import numpy as np

import dtw

ODD_TABLES = [
    "(1,1)*2; (0,1)*0.5 (0,1); (1,0)*0; (2,3)*4 / M",
    "(1,2); (2,1)*3; (0,3)",
    "(1,1); (5,1); (1,0) (0,1) within 1.5; (0,1) within 2",
    "(1,1); (1,0)*0; (0,1)*3",
    "(1,1); (1,0); (0,1) / 1",
    "(1,0)",
    "(0,1); (1,1)",
]
EVERY_PATTERN = [*dtw.PATTERNS.values(), *(dtw.parse_pattern(text, name=text) for text in ODD_TABLES)]


def random_region(rng):
    band, slanted = dtw.Band(int(rng.integers(6))), dtw.SlantedBand(int(rng.integers(4)))
    lozenge = dtw.Parallelogram(float(rng.choice([1, 1.5, 2, 3])))
    return [None, None, None, band, slanted, lozenge, band & lozenge, slanted & band][rng.integers(8)]


def random_ends(rng):
    free = [dtw.Ends.relaxed(0.3), dtw.Ends.open_end(), dtw.Ends.subsequence(), dtw.Ends.subsequence("test")]
    return [*free, *[dtw.Ends()] * 4][rng.integers(8)]


def every_path(cost, pattern, region=None, ends=dtw.Ends(), durations=None):  # noqa: B008
    """Yield (cells, total, normaliser) for each legal path."""
    n, m = cost.shape
    inside = np.isfinite(cost) & (region.mask(n, m) if region else True)
    test_times, reference_times = durations or (np.ones(n), np.ones(m))

    def normaliser(rows, columns):
        if ends.reference_start == 1:
            return pattern.normaliser(rows, rows)
        return pattern.normaliser(columns if ends.test_start == 1 else rows, columns)

    def within(frames, share, length):
        return frames <= share * (length - 1) + 1e-9

    def extend(cells, total):
        i, j = cells[-1]
        if (i == n - 1 and within(m - 1 - j, ends.reference_end, m)) or (
            j == m - 1 and within(n - 1 - i, ends.test_end, n)
        ):
            yield cells, total, normaliser(i + 1, j + 1)
        for move in pattern.moves:
            a, b = i + move.origin[0], j + move.origin[1]
            paid = [((a - di, b - dj), weight) for di, dj, weight in move.cells]
            if a >= n or b >= m or not all(inside[cell] for cell, _ in paid):
                continue
            times = sum(test_times[i + 1 : a + 1]), sum(reference_times[j + 1 : b + 1])
            if move.time_ratio == math.inf or max(times) <= move.time_ratio * min(times):
                more = sum(weight * cost[cell] for cell, weight in paid)
                yield from extend(cells + [cell for cell, _ in paid], total + more)

    for i, j in np.ndindex(n, m):
        starts = (j == 0 and within(i, ends.test_start, n)) or (i == 0 and within(j, ends.reference_start, m))
        if starts and inside[i, j]:
            yield from extend(
                [(i, j)], (pattern.first_weight + normaliser(i, j) - normaliser(0, 0)) * cost[i, j]
            )
