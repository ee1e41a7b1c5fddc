"""All the takes of a word as spectrograms, and the grid that carried marks to one of them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

import dsp
from dsp.arrays import Floats, Samples
from workbench.annotation.carrying import MarkedTake, align_takes, carry, marked_takes, marks_in, time_map
from workbench.errors import FileError, WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Take
from workbench.recipe import preset
from workbench.stages.alignment import Comparison
from workbench.stages.analyser import Analyser

TOP = 5000
"""Hz."""
MARGIN = 0.06
"""Seconds shown on each side of a word, so that its edges can be judged and pulled outwards."""

_COLUMNS = 480
_WINDOW = 0.005


@dataclass(frozen=True, eq=False)
class TakeStrip:
    """Its own time is its recording's. The sheet's time is 0 at the start of the word."""

    take: Take
    levels: Samples
    """(columns, bins) in dB below the loudest, evenly over `extent` and from 0 Hz to `top`."""
    top: float
    own: Floats
    shown: Floats
    """Corresponding times, both ascending."""

    @property
    def extent(self) -> tuple[float, float]:
        return float(self.shown[0]), float(self.shown[-1])

    def to_sheet(self, times: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(times, float), self.own, self.shown))

    def to_own(self, time: float) -> float:
        return float(np.interp(time, self.shown, self.own))


@dataclass(frozen=True, eq=False)
class CarryGrid:
    source: MarkedTake
    comparison: Comparison
    """Of the target, as the test, with the source."""
    sources: int
    """How many takes voted."""


def take_strips(
    takes: Sequence[Take], model: Take | None, analyser: Analyser, progress: Progress = silent
) -> list[TakeStrip]:
    """Each in its own time, or warped to that of `model`. One that cannot be read is left out."""
    strips = []
    for done, take in enumerate(takes):
        progress(done, len(takes))
        with suppress(FileError):
            strips.append(_strip(take, model, analyser))
    return strips


def carry_grid(target: Take, takes: Sequence[Take], tier: str, analyser: Analyser) -> CarryGrid:
    """Against the most alike of the other takes that are marked on `tier`."""
    others = [take for take in takes if take.word.id != target.word.id]
    sources = marked_takes(others, tier).get(target.label, [])
    count = len(marks_in(target, tier))
    if not (sources := [source for source in sources if len(source.intervals) == count] or sources):
        raise WordWarpError(
            "No other take has marks of yours on this tier, so none were carried to this one."
        )
    used = carry(target, sources, preset("marks"), analyser).sources
    return CarryGrid(used[0], align_takes(target, used[0].take, preset("marks"), analyser), len(used))


def _strip(take: Take, model: Take | None, analyser: Analyser) -> TakeStrip:
    audio, word = analyser.audio(take.recording), take.word
    start, end = max(word.start - MARGIN, 0), min(word.end + MARGIN, audio.duration)
    own = np.array(word.span)
    shown = own - word.start
    if model is not None and model.word.id != word.id:
        shown, within = time_map(align_takes(take, model, preset("marks"), analyser))
        own = np.array([word.recording_time(time) for time in within.tolist()])
    own, shown = np.r_[start, own, end], np.r_[start - word.start, shown, shown[-1] + end - word.end]
    samples, rate = dsp.downsample(audio.read(start, end), audio.rate, at_most=2 * TOP)
    levels = dsp.spectrogram(samples, rate, window=_WINDOW, columns=_COLUMNS, emphasis=0.95)
    times = np.interp(shown[0] + (np.arange(_COLUMNS) + 0.5) / _COLUMNS * (shown[-1] - shown[0]), shown, own)
    columns = ((times - start) / (end - start) * len(levels)).astype(int).clip(0, len(levels) - 1)
    return TakeStrip(take, levels[columns] - levels.max(), rate / 2, own, shown)
