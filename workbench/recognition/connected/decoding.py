"""The result of decoding a recording, and what the views draw of it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dsp.arrays import Floats
from dtw.connected import Candidate, Counts, Grammar, Level, Word, WordString, trellis, word_path
from workbench.recognition.connected.front_end import Block
from workbench.recognition.connected.models import WordModels

MOST_DRAWN_CELLS = 10_000_000


@dataclass(frozen=True)
class DecodedWord:
    label: str
    start: float
    end: float
    """Seconds from the start of the input."""
    distance: float
    """Its path's cost per frame: in the frame distance's units, or in nats under an HMM."""

    @staticmethod
    def of(word: Word, edge: Callable[[int], float]) -> "DecodedWord":
        return DecodedWord(word.label, float(edge(word.start)), float(edge(word.end)), word.distance)

    def later(self, seconds: float) -> "DecodedWord":
        """With its times rounded to the microsecond, as a project keeps them."""
        return replace(self, start=round(self.start + seconds, 6), end=round(self.end + seconds, 6))


@dataclass(frozen=True, eq=False)
class Decoding:
    """A grid here is (test frames, rows): a row is a frame of a template, or a state of an HMM."""

    string: WordString
    """The words in frames, each with its template's number."""
    reason: str
    """Why there is no path; empty if there is one."""
    edges: Floats = field(repr=False)
    """(test frames + 1,): where each frame begins, in seconds."""
    _models: WordModels = field(repr=False)
    _frames: Block = field(repr=False)
    _grammar: Grammar = field(repr=False)
    _penalty: float = field(repr=False)
    _pauses: bool = field(repr=False)

    @cached_property
    def words(self) -> tuple[DecodedWord, ...]:
        return tuple(DecodedWord.of(word, self.edges.item) for word in self.string.words)

    @property
    def counts(self) -> Counts:
        return self.string.counts

    @property
    def levels(self) -> tuple[Level, ...]:
        """Level building's regions, in test frames; empty for the other decoders and for long inputs."""
        return self.string.levels

    @property
    def candidates(self) -> tuple[Candidate, ...]:
        """The strings of two-level's third pass; empty without one and for long inputs."""
        return self.string.candidates

    @property
    def labels(self) -> tuple[str, ...]:
        """Of the stacked models: the references in their order, or one HMM for each word."""
        return self._models.stack.labels

    @property
    def offsets(self) -> tuple[int, ...]:
        """(models + 1,): each model's first row, then the number of rows."""
        return self._models.stack.offsets

    @property
    def stochastic(self) -> bool:
        """Whether the rows are HMM states."""
        return self._models.hmms is not None

    @cached_property
    def costs(self) -> Floats | None:
        """The grid of local costs; None if it has more than `MOST_DRAWN_CELLS`."""
        cells = len(self._frames.values) * self.offsets[-1]
        return self._models.costs(self._frames) if cells <= MOST_DRAWN_CELLS else None

    @cached_property
    def trellis(self) -> Floats | None:
        """Cumulative costs less each frame's least, infinite where unreached; None when `costs` is."""
        if self.costs is None:
            return None
        silence = self._models.silence(self._frames, self.costs) if self._pauses else None
        scores = trellis(
            self.costs,
            self._models.stack,
            silence=silence,
            penalty=self._penalty,
            grammar=self._grammar,
        )
        least = scores.min(axis=1, keepdims=True)
        return scores - np.where(np.isfinite(least), least, 0)

    @cached_property
    def paths(self) -> tuple[NDArray[np.int64], ...]:
        """Each word's (k, 2) cells in the grid. Between words the path jumps, or rests in silence."""
        stack, paths = self._models.stack, []
        for word in self.string.words:
            rows = stack.span(word.template)
            costs = self._models.costs(self._frames[word.start : word.end])[:, rows]
            paths.append(word_path(costs, stack, word.template) + np.array([word.start, rows.start]))
        return tuple(paths)

    @cached_property
    def states(self) -> NDArray[np.int64]:
        """(test frames,): the row that the path reaches in each frame, or -1 in silence."""
        states = np.full(len(self.edges) - 1, -1, dtype=np.int64)
        for word, path in zip(self.string.words, self.paths, strict=True):
            frames = np.arange(word.start, word.end)
            states[frames] = path[np.searchsorted(path[:, 0], frames, side="right") - 1, 1]
        return states
