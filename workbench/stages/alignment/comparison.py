"""One test against one reference, with everything that the grid shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

import dsp
import dtw
from dtw.checks import check_size
from workbench.recipe import Recipe
from workbench.recipe.alignment import AlignmentOptions
from workbench.recipe.option import Value
from workbench.stages.alignment.axes import Axis, Floats, Integers, embed, silence_like, user_errors
from workbench.stages.alignment.remedy import find_remedy
from workbench.stages.token import Token


@dataclass(frozen=True, eq=False)
class Comparison:
    """A grid of N test cells by M reference cells.

    A cell is a segment under duration methods 1 and 2, and otherwise a frame. Shift-then-warp adds cells
    of silence, whose edges lie before 0 or past the word's end. `alignment` has the rest: the accumulated
    cost, the corridor, the backtrack, a cell's recurrence and the path forced through a cell.
    """

    alignment: dtw.Alignment
    options: AlignmentOptions
    unit: str
    """Of the distance and the local costs."""
    _pair: "_Pair"
    _test: Axis
    _reference: Axis

    @property
    def distance(self) -> float | None:
        return self.alignment.distance if self.alignment.found else None

    @property
    def path(self) -> Integers:
        """(k, 2) in cells."""
        return self.alignment.path

    @cached_property
    def frame_path(self) -> Integers:
        """(k, 2) in frames. It crosses each pair of segments straight, and waits out any silence."""
        rows, columns = self._test.frames, self._reference.frames
        if not self.by_segment or not len(self.path):
            frames = np.column_stack([rows[self.path[:, 0]], columns[self.path[:, 1]]])
            return _without_repeats(np.minimum(frames, [rows[-1] - 1, columns[-1] - 1]))
        shares = zip(_shares(self.path[:, 0], rows), _shares(self.path[:, 1], columns), strict=True)
        runs = [dtw.linear_path(n, m) + np.array([i, j]) for (i, n), (j, m) in shares]
        return _without_repeats(np.concatenate(runs))

    @property
    def cost(self) -> Floats:
        """(N, M), already weighted by length under method 2."""
        return self.alignment.cost

    @property
    def legal(self) -> NDArray[np.bool_]:
        return self.alignment.legal

    @property
    def by_segment(self) -> bool:
        """Whether a cell is a segment rather than a frame."""
        return self.options.duration_method() in ("ignore", "weight")

    @property
    def test_edges(self) -> Floats:
        """(N + 1,) in seconds from the word's start."""
        return self._test.edges

    @property
    def reference_edges(self) -> Floats:
        return self._reference.edges

    @property
    def test_frames(self) -> Integers:
        """(N + 1,): row i covers the frames from `test_frames[i]` to before the next; none if silence."""
        return self._test.frames

    @property
    def test_blocks(self) -> Integers:
        """(segments + 1,) the segments' edges, as indices into `test_edges`."""
        return self._test.segments

    @property
    def reference_blocks(self) -> Integers:
        return self._reference.segments

    @property
    def reason(self) -> str:
        """Why there is no path; empty if there is one."""
        no_path = self.alignment.no_path
        if no_path is None:
            return ""
        counted = self.by_segment and self.cost.shape != (self._pair.test.frames, self._pair.reference.frames)
        return f"{no_path.reason} (lengths in segments)" if counted else no_path.reason

    @cached_property
    def remedy(self) -> Mapping[str, Value]:
        """The mildest change to the recipe that has been seen to give a path; empty if there is one."""
        no_path = self.alignment.no_path
        if no_path is None:
            return {}

        def gives_path(change: Mapping[str, Value]) -> bool:
            return self._pair.compare(replace(self.options, **change)).alignment.found  # type: ignore[arg-type]

        change = find_remedy(self.options, no_path.cause, max(self.cost.shape), gives_path)
        return {f"alignment.{name}": value for name, value in change.items()}


def compare(test: Token, reference: Token, recipe: Recipe) -> Comparison:
    """Align two words. No path is a result; only words too long for a grid raise `WordWarpError`."""
    with user_errors():
        return _Pair(test, reference, dsp.get_distance(recipe.features.distance)).compare(recipe.alignment)


class _Pair:
    """Two tokens and the costs between their segments, which no alignment option changes."""

    def __init__(self, test: Token, reference: Token, distance: dsp.Distance) -> None:
        self.test, self.reference, self._distance = test, reference, distance
        (self._rows,), (self._columns,) = (
            embed([test], distance.as_test),
            embed([reference], distance.as_reference),
        )
        self._cost = self._costs(self._rows, self._columns)

    def compare(self, options: AlignmentOptions) -> Comparison:
        duration, pattern, region = options.duration_method(), options.step_pattern(), options.region()
        by_segment = duration in ("ignore", "weight")
        test, reference = (
            Axis.of(self.test, by_segment=by_segment),
            Axis.of(self.reference, by_segment=by_segment),
        )
        lengths = self.test.lengths, self.reference.lengths
        alignment: dtw.Alignment
        if options.method == "shift":
            alignment = shifted = dtw.align_shifted(self._expanded_cost(), self._silence_costs())
            test = test.padded(shifted.offsets[0], len(shifted.cost))
            reference = reference.padded(shifted.offsets[1], len(shifted.cost))
        elif duration == "block":
            alignment = dtw.align_blocks(self._cost, lengths, pattern, region=region)
        else:
            alignment = dtw.align(
                self._cost if by_segment else self._expanded_cost(),
                pattern,
                region=region,
                ends=options.path_ends(),
                lengths=lengths if duration == "weight" else None,
                durations=(test.durations, reference.durations) if pattern.timed else None,
            )
        return Comparison(alignment, options, self._distance.unit, self, test, reference)

    def _costs(self, rows: Floats, columns: Floats) -> Floats:
        return self._distance.scale * dtw.local_costs(rows, columns, metric=self._distance.metric)

    def _expanded_cost(self) -> Floats:
        check_size(self.test.frames, self.reference.frames)
        return self._cost.repeat(self.test.lengths, axis=0).repeat(self.reference.lengths, axis=1)

    def _silence_costs(self) -> tuple[Floats, Floats]:
        silence = silence_like(self.test)
        test = self._costs(self._rows, self._distance.as_reference(silence))
        reference = self._costs(self._distance.as_test(silence), self._columns)
        return test.repeat(self.test.lengths), reference.repeat(self.reference.lengths)


def _shares(cells: Integers, starts: Integers) -> list[tuple[int, int]]:
    """For each step of a path, its first frame and how many: a segment is shared among the steps in it."""
    shares = []
    for cell, visits in zip(*np.unique(cells, return_counts=True), strict=True):
        start, length = starts[cell], starts[cell + 1] - starts[cell]
        for visit in range(visits):
            first, last = length * visit // visits, length * (visit + 1) // visits
            shares.append((int(start + first), max(int(last - first), 1)))
    return shares


def _without_repeats(path: Integers) -> Integers:
    return path[np.diff(path, axis=0, prepend=-1).any(axis=1)] if len(path) else path
