"""How a grid's cost divides between the cepstra and the speech embedding."""

from dataclasses import dataclass

import numpy as np

import dsp
from dsp.arrays import Floats, Indices
from workbench.recipe.features import FeatureOptions
from workbench.stages.alignment import Comparison
from workbench.stages.embedding import split_embedding
from workbench.stages.token import Token


@dataclass(frozen=True, eq=False)
class CostShares:
    """The two parts add up to the grid's cost, each in proportion to its part of the squared distance."""

    cepstra: Floats
    embedding: Floats
    """(N, M) each. The pitch counts with the cepstra."""
    embedding_percent: float | None
    """Of the best path's total; None if there is no path, or it costs nothing."""


def cost_shares(
    test: Token, reference: Token, comparison: Comparison, options: FeatureOptions
) -> CostShares | None:
    """None for tokens without the embedding."""
    tests, references = (split_embedding(_rows(token, options), options) for token in (test, reference))
    if not tests[1].size:
        return None
    own, embedded = map(_squared_distances, tests, references)
    rows, columns = comparison.cost.shape
    cells = np.ix_(_segments(comparison.test_blocks, rows), _segments(comparison.reference_blocks, columns))
    embedding = comparison.cost * (embedded / np.maximum(own + embedded, 1e-12))[cells]
    alignment, percent = comparison.alignment, None
    if alignment.found and (total := alignment.path_weights @ alignment.path_costs) > 1e-6:
        percent = float(100 * (alignment.path_weights @ embedding[tuple(alignment.path.T)]) / total)
    return CostShares(comparison.cost - embedding, embedding, percent)


def _rows(token: Token, options: FeatureOptions) -> Floats:
    """The segments, and last a row of zeros, which stands for added silence."""
    values = dsp.unit_length(token.values) if options.distance == "cosine" else token.values
    return np.pad(values, ((0, 1), (0, 0)))


def _segments(blocks: Indices, cells: int) -> Indices:
    """Each cell's row of `_rows`. Cells before the first segment get -1, which is the last row too."""
    return np.searchsorted(blocks, np.arange(cells), side="right") - 1


def _squared_distances(x: Floats, y: Floats) -> Floats:
    squares: Floats = np.square(x).sum(axis=1)[:, None] + np.square(y).sum(axis=1) - 2 * x @ y.T
    return np.maximum(squares, 0)
