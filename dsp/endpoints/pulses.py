"""Runs of frames, as (k, 2) arrays of first frame and one past the last, and words made of them."""

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints.contours import Contours, Curve, Settings, Span

Runs = NDArray[np.intp]

_LONG_WORD = 100


def runs_of(mask: NDArray[np.bool_]) -> Runs:
    padded = np.zeros(len(mask) + 2, bool)
    padded[1:-1] = mask
    changes: Runs = (padded[1:] != padded[:-1]).nonzero()[0]
    return changes.reshape(-1, 2)


def lengths(runs: Runs) -> NDArray[np.intp]:
    return runs[:, 1] - runs[:, 0]


def gaps(runs: Runs) -> NDArray[np.intp]:
    return runs[1:, 0] - runs[:-1, 1]


def between(runs: Runs) -> Runs:
    """The gaps, as runs."""
    return runs.ravel()[1:-1].reshape(-1, 2)


def frames_of(runs: Runs) -> NDArray[np.intp]:
    """Every frame of every run, in order."""
    sizes = lengths(runs)
    return np.arange(int(sizes.sum()), dtype=np.intp) + np.repeat(runs[:, 1] - np.cumsum(sizes), sizes)


def lowest_frames(runs: Runs, values: Curve) -> NDArray[np.intp]:
    """Where each run, none of which may be empty, first takes its minimum."""
    frames = frames_of(runs)
    lowest = frames[values[frames] == np.repeat(reduce_within(np.minimum, runs, values), lengths(runs))]
    return np.take(lowest, np.searchsorted(lowest, runs[:, 0]))


def count_within(runs: Runs, mask: NDArray[np.bool_]) -> NDArray[np.intp]:
    """How many frames of each run are set in `mask`."""
    before = mask.nonzero()[0].searchsorted(runs)
    return lengths(before)


def merged(runs: Runs, joins: NDArray[np.bool_]) -> Runs:
    """Join run k to run k + 1 wherever `joins[k]` is set."""
    keep = np.ones(runs.size, bool)
    keep[1:-1] = np.repeat(~joins, 2)
    return runs.ravel()[keep].reshape(-1, 2)


def bridged(runs: Runs, longest_gap: int) -> Runs:
    return merged(runs, gaps(runs) <= longest_gap) if len(runs) > 1 else runs


def widened(runs: Runs, outer: Runs, energy: Curve) -> Runs:
    """Each run out to the ends of the `outer` runs that hold its own; two in one meet at its minimum."""
    starts = outer[np.searchsorted(outer[:, 0], runs[:, 0], side="right") - 1, 0]
    ends = outer[np.searchsorted(outer[:, 1], runs[:, 1]), 1]
    shared = np.flatnonzero(ends[:-1] > starts[1:])
    ends[shared] = starts[shared + 1] = lowest_frames(between(runs)[shared], energy)
    return np.column_stack([starts, ends])


def strengths(runs: Runs, energy: Curve) -> Curve:
    """Each run's mean loudness (the cube root of power) times its length, up to a second.

    So a word outweighs both a louder knock and a longer murmur.
    """
    total = reduce_within(np.add, runs, np.exp(energy * np.float32(np.log(10) / 30)))
    return total * np.minimum(1, _LONG_WORD / lengths(runs), dtype=np.float32)


def strongest(runs: Runs, energy: Curve) -> Runs:
    """The main run alone, or none if there are none."""
    return runs[[np.argmax(strengths(runs, energy))]] if len(runs) > 1 else runs


def to_spans(runs: Runs, contours: Contours, settings: Settings) -> tuple[Span, ...]:
    """Seconds, padded. Padding stops half-way to the next word, and leaves at least a frame of each."""
    if not len(runs):
        return ()
    starts, ends = np.minimum(runs.T * contours.hop, contours.duration)
    limits = np.concatenate([[0.0], (ends[:-1] + starts[1:]) / 2, [contours.duration]])
    slack = np.maximum(ends - starts - contours.hop, 0) / 2
    starts = np.maximum(starts + np.minimum(-settings.pad_start, slack), limits[:-1])
    ends = np.minimum(ends - np.minimum(-settings.pad_end, slack), limits[1:])
    ends = np.minimum(ends.round(9), contours.duration)
    return tuple(zip(starts.round(9).tolist(), ends.tolist(), strict=True))


def reduce_within(operation: np.ufunc, runs: Runs, values: Curve) -> Curve:
    """`np.maximum`, `np.add` or the like over each run, none of which may be empty."""
    edges = runs.ravel()
    if len(edges) and edges[-1] == len(values):
        edges = edges[:-1]
    reduced: Curve = operation.reduceat(values, edges)[::2]
    return reduced
