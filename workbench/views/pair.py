"""Two words laid along the axes of their grid, in the times of their own recordings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import dsp
from dsp.arrays import Floats, Samples
from workbench.formats.audio import Audio
from workbench.project import Span, Take
from workbench.recipe import Recipe
from workbench.recipe.alignment import AlignmentOptions
from workbench.stages.alignment import Comparison, compare
from workbench.stages.analyser import Analyser
from workbench.stages.features import Features
from workbench.stages.token import Token
from workbench.views.shares import CostShares, cost_shares

Cell = tuple[int, int]

# Shares of a word's length: the audio shown on each side, and the least room for an edge's handle.
_MARGIN, _LEAST_MARGIN = 0.1, 0.025
_WINDOW, _COLUMNS, _HIGHEST_RATE = 0.006, 500, 11_000


@dataclass(frozen=True, eq=False)
class Picture:
    """A wide-band spectrogram."""

    span: Span
    top: float
    """The highest frequency, in Hz."""
    levels: Floats
    """(columns, bins) in dB."""

    @staticmethod
    def of(samples: Samples, rate: int, start: float = 0.0) -> "Picture":
        samples, rate = dsp.downsample(samples, rate, at_most=_HIGHEST_RATE)
        levels = dsp.spectrogram(samples, rate, window=_WINDOW, columns=_COLUMNS, emphasis=0.95)
        return Picture((start, start + len(samples) / rate), rate / 2, levels)


@dataclass(frozen=True, eq=False)
class WordAxis:
    take: Take
    audio: Audio
    name: str
    features: Features
    """The take's own, even where a template made from several takes stands in for it."""
    clip_edges: Floats
    """(cells + 1,) in seconds of the cut-out word; cells of added silence lie outside it."""
    edges: Floats
    """The same in seconds of the recording."""
    span: Span
    """What is shown: the cells, and a margin."""
    picture: Picture

    @cached_property
    def centres(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def cell_span(self, cell: int) -> Span:
        return float(self.edges[cell]), float(self.edges[cell + 1])

    def nearest_cell(self, time: float) -> int:
        return int(np.clip(np.searchsorted(self.edges, time) - 1, 0, len(self.edges) - 2))

    def holds(self, time: float) -> bool:
        return bool(self.edges[0] <= time <= self.edges[-1])

    def clip_time(self, cell: int) -> float | None:
        """The middle of a cell in the cut-out word; None for added silence."""
        time = float(self.clip_edges[cell : cell + 2].mean())
        return time if 0 <= time <= self.features.edges[-1] else None


@dataclass(frozen=True, eq=False)
class OtherPath:
    """The same two words under another step pattern."""

    pattern: str
    distance: float | None
    times: tuple[Floats, Floats]
    """Each step's place on the two axes."""


@dataclass(frozen=True, eq=False)
class Pair:
    test: WordAxis
    reference: WordAxis
    comparison: Comparison
    others: tuple[OtherPath, ...]
    shares: CostShares | None = None
    """None without the speech embedding."""

    @property
    def axes(self) -> tuple[WordAxis, WordAxis]:
        return self.test, self.reference

    def cell_on_path(self, axis: int, time: float) -> Cell | None:
        """Where the path is at a time of the test's recording (axis 0) or of the reference's (1)."""
        path, word = self.comparison.path, self.axes[axis]
        if not len(path) or not word.holds(time):
            return None
        away = np.abs(path[:, axis] - word.nearest_cell(time))
        steps = np.flatnonzero(away == away.min())
        i, j = path[steps[len(steps) // 2]].tolist()
        return i, j


def lay_out(
    test: tuple[Take, Token],
    reference: tuple[Take, Token],
    recipe: Recipe,
    analyser: Analyser,
    *,
    patterns: Sequence[str] = (),
    before: Pair | None = None,
    still: bool = False,
) -> Pair:
    """Do all the work that showing a pair needs, so that drawing it compiles and searches nothing.

    The pictures of the pair shown `before` are used again where they fit. With `still`, a word that was
    there keeps its span, which grows only where an edge has left it.
    """
    comparison = compare(test[1], reference[1], recipe)
    _ = comparison.legal, comparison.path, comparison.remedy
    axes = []
    for index, (take, token) in enumerate((test, reference)):
        features = analyser.features(take, recipe.features)
        cells = (comparison.test_edges, comparison.reference_edges)[index]
        clip_edges = cells * (features.edges[-1] / token.edges[-1])
        edges, audio = _in_recording(take, clip_edges), analyser.audio(take.recording)
        span = _with_margin((float(edges[0]), float(edges[-1])), audio.duration)
        old = before.axes[index] if before else None
        if old and (old.take.word.id != take.word.id or old.audio is not audio):
            old = None
        if old and still:
            span = (
                span[0] if edges[0] < old.span[0] else old.span[0],
                span[1] if edges[-1] > old.span[1] else old.span[1],
            )
        if old and old.span == span:
            picture = old.picture
        else:
            picture = Picture.of(audio.read(*span), audio.rate, max(span[0], 0.0))
        own = np.array_equal(token.values, analyser.token(take, recipe).values)
        name = take.title if own else f"average of {take.label}, timed as {take.title}"
        axes.append(WordAxis(take, audio, name, features, clip_edges, edges, span, picture))
    others = []
    for pattern in patterns:
        other = compare(test[1], reference[1], replace(recipe, alignment=_warped(recipe.alignment, pattern)))
        x, y = (
            _in_recording(axis.take, (cells[steps] + cells[steps + 1]) / 2 * axis.features.edges[-1] / length)
            for axis, cells, steps, length in zip(
                axes,
                (other.test_edges, other.reference_edges),
                other.path.T,
                (test[1].edges[-1], reference[1].edges[-1]),
                strict=True,
            )
        )
        others.append(OtherPath(pattern, other.distance, (x, y)))
    shares = cost_shares(test[1], reference[1], comparison, recipe.features)
    return Pair(axes[0], axes[1], comparison, tuple(others), shares)


def _warped(options: AlignmentOptions, pattern: str) -> AlignmentOptions:
    return replace(options, method="warp", pattern=pattern)


def _in_recording(take: Take, clip_times: Floats) -> Floats:
    """Times before or after the word carry on from its edges."""
    spans = np.array(take.word.kept_spans())
    starts = np.concatenate([[0], np.cumsum(spans[:, 1] - spans[:, 0])[:-1]])
    part = (np.searchsorted(starts, clip_times) - 1).clip(0)
    times: Floats = spans[part, 0] + clip_times - starts[part]
    return times


def _with_margin(cells: Span, duration: float) -> Span:
    start, end = cells
    margin, least = _MARGIN * (end - start), _LEAST_MARGIN * (end - start)
    return min(max(start - margin, 0.0), start - least), max(min(end + margin, duration), end + least)
