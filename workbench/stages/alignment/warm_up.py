"""Compiling ahead of need."""

import numpy as np

import dtw


def warm_up() -> None:
    """Compile, or load from disk, what ranking and the grid need under any pattern, region and distance."""
    word = np.eye(2)
    dtw.TemplateBank([word]).distances(word)
    dtw.align(dtw.local_costs(word, word)).through((0, 0))
