"""What each state of an HMM is likely to emit, estimated from the frames assigned to it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

# A few takes give a state a handful of frames. These weigh general knowledge against them, in frames.
_VARIANCE_PRIOR = 20.0
_CODE_PRIOR = 0.1
# The share of the variance of all speech that every state has at least, for what one take cannot show.
_VARIANCE_FLOOR = 0.1
_LLOYD_ROUNDS = 10


@dataclass(frozen=True, eq=False)
class GaussianOutputs:
    """One Gaussian with a diagonal covariance for each state."""

    means: Floats
    """(states, d)."""
    variances: Floats
    """(states, d)."""

    @staticmethod
    def fit(frames: Floats, states: Ints, count: int) -> "GaussianOutputs":
        """Estimate `count` states from (n, d) frames and the (n,) state of each; none may be empty."""
        sizes = np.bincount(states, minlength=count)[:, None]
        means = _sums(frames, states, count) / sizes
        squares = (frames - means[states]) ** 2
        variances = (_sums(squares, states, count) + _VARIANCE_PRIOR * squares.mean(axis=0)) / (
            sizes + _VARIANCE_PRIOR
        )
        overall = frames.var(axis=0)
        # A coefficient that never varied, such as the leading 1 of an LPC vector, says nothing.
        floor = np.where(overall > 1e-12 * overall.max(), _VARIANCE_FLOOR * overall, overall.max() or 1.0)
        return GaussianOutputs(means, variances + floor)

    def costs(self, frames: Floats) -> Floats:
        """(frames, states): minus the log density, less the constant that makes its least value 0."""
        precisions = 1 / self.variances
        spreads = np.log(self.variances).sum(axis=1)
        constant = (self.means**2 * precisions).sum(axis=1) + spreads - spreads.min()
        terms = np.hstack([precisions, -2 * self.means * precisions])
        costs: Floats = (np.hstack([frames**2, frames]) @ terms.T + constant) / 2
        return costs


@dataclass(frozen=True, eq=False)
class CodebookOutputs:
    """Discrete outputs: a frame is observed only as the number of its nearest codeword."""

    codebook: Floats
    """(codes, d)."""
    probabilities: Floats
    """(states, codes): b(k)."""

    @staticmethod
    def fit(frames: Floats, states: Ints, count: int, codebook: Floats) -> "CodebookOutputs":
        """Estimate `count` states from (n, d) frames and the (n,) state of each.

        A frame also counts towards the codewords near its own, or a few takes would leave most at zero.
        """
        squares = _squared_distances(frames, codebook)
        nearest = squares.min(axis=1, keepdims=True)
        shares = np.exp((nearest - squares) / max(float(nearest.mean()), 1e-12))
        counts = _sums(shares / shares.sum(axis=1, keepdims=True), states, count) + _CODE_PRIOR / len(
            codebook
        )
        return CodebookOutputs(codebook, counts / counts.sum(axis=1, keepdims=True))

    def costs(self, frames: Floats) -> Floats:
        """(frames, states): minus the log probability of each frame's codeword."""
        codes = _squared_distances(frames, self.codebook).argmin(axis=1)
        costs: Floats = -np.log(self.probabilities.T[codes])
        return costs


def train_codebook(frames: Floats, size: int) -> Floats:
    """At most `size` codewords for (n, d) frames, by k-means from a seeded k-means++ start."""
    rng = np.random.default_rng(0)
    chosen = [int(rng.integers(len(frames)))]
    gaps = ((frames - frames[chosen[0]]) ** 2).sum(axis=1)
    while len(chosen) < size and gaps.any():
        chosen.append(int(rng.choice(len(frames), p=gaps / gaps.sum())))
        gaps = np.minimum(gaps, ((frames - frames[chosen[-1]]) ** 2).sum(axis=1))
    codebook = frames[chosen]
    for _ in range(_LLOYD_ROUNDS):
        codes = _squared_distances(frames, codebook).argmin(axis=1)
        sizes = np.bincount(codes, minlength=len(codebook))[:, None]
        np.divide(_sums(frames, codes, len(codebook)), sizes, out=codebook, where=sizes > 0)
    return codebook


def _sums(values: Floats, groups: Ints, count: int) -> Floats:
    sums = np.zeros((count, values.shape[1]))
    np.add.at(sums, groups, values)
    return sums


def _squared_distances(frames: Floats, codebook: Floats) -> Floats:
    squares: Floats = (frames**2).sum(axis=1)[:, None] - 2 * frames @ codebook.T + (codebook**2).sum(axis=1)
    return np.maximum(squares, 0)
