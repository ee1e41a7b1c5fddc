"""Hearing an alignment: the test, the reference, then both at once in the test's timing."""

from dataclasses import dataclass

import numpy as np

import dsp
from dsp.arrays import Floats, Samples
from workbench.errors import WordWarpError
from workbench.stages.analyser import Analyser
from workbench.views.pair import Cell, Pair

_PAUSE = 0.35
_HOP, _SEARCH = 0.0125, 0.006  # seconds; the search covers a period of a low voice
_PEAK = 0.7


@dataclass(frozen=True, eq=False)
class AlignedSound:
    pair: Pair
    samples: Samples
    rate: int
    starts: tuple[float, float, float]
    """Of the three parts, in seconds."""

    def at(self, time: float) -> tuple[str, Cell | None]:
        """What is heard, and where on the path."""
        part = max(int(np.searchsorted(self.starts, time, side="right")) - 1, 0)
        word = self.pair.axes[part % 2].take.word
        cell = self.pair.cell_on_path(part % 2, word.recording_time(time - self.starts[part]))
        return ("the test", "the reference", "both, the reference warped to the test")[part], cell


def aligned_sound(pair: Pair, analyser: Analyser) -> AlignedSound:
    path = pair.comparison.path
    if not len(path):
        raise WordWarpError("There is no path, so the words cannot be played aligned.")
    rates = [analyser.audio(axis.take.recording).rate for axis in pair.axes]
    rate = min(rates)
    test, reference = (
        _level(dsp.downsample(analyser.clip(axis.take), own, at_most=rate)[0])
        for axis, own in zip(pair.axes, rates, strict=True)
    )
    x, y = ((a.clip_edges[:-1] + a.clip_edges[1:]) / 2 for a in pair.axes)
    rows, step_rows = np.unique(path[:, 0], return_inverse=True)
    partners = np.bincount(step_rows, y[path[:, 1]]) / np.bincount(step_rows)
    both = _level(test + warp(reference, rate, x[rows], partners, len(test)))
    pause = np.zeros(round(_PAUSE * rate), np.float32)
    second = (len(test) + len(pause)) / rate
    starts = (0.0, second, second + (len(reference) + len(pause)) / rate)
    return AlignedSound(pair, np.concatenate([test, pause, reference, pause, both]), rate, starts)


def warp(samples: Samples, rate: int, times: Floats, sources: Floats, length: int) -> Samples:
    """`length` samples that have at each of `times` the sound from `sources`, at its own pitch.

    This is overlap-add in which each piece slides to where it best continues the one before (WSOLA).
    """
    hop, reach = max(round(_HOP * rate), 1), round(_SEARCH * rate)
    margin = 3 * hop + reach
    padded, taper = np.pad(samples, margin), np.hanning(2 * hop + 1)[:-1]
    result = np.zeros(length + 3 * hop, np.float32)
    previous = None
    for centre in range(0, length + hop, hop):
        source = float(np.interp(centre / rate, times, sources)) * rate
        start = margin + round(min(max(source, 0), len(samples))) - hop
        if previous is not None:
            natural = padded[previous + hop : previous + 3 * hop]
            start += int(np.correlate(padded[start - reach : start + 2 * hop + reach], natural).argmax())
            start -= reach
        result[centre : centre + 2 * hop] += taper * padded[start : start + 2 * hop]
        previous = start
    return result[hop : hop + length]


def _level(samples: Samples) -> Samples:
    return samples * np.float32(_PEAK / max(float(np.abs(samples).max()), 1e-3))
