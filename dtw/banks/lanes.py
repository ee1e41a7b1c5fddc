"""The template bank: dynamic time warping with a template in each vector lane."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dtw.banks.stack import Stack, per_frame
from dtw.banks.threads import check_threads, run_shares, thread_count
from dtw.banks.uncompiled import bank_distances
from dtw.checks import Floats, Integers, as_durations, as_lengths, finite_frames
from dtw.costs import unchecked_costs
from dtw.ends import FIXED, Ends
from dtw.metrics import metric_code
from dtw.patterns import Pattern
from dtw.regions import Region
from dtw.rules import Rules, rules_for
from dtw.uncompiled import stands_in

if TYPE_CHECKING:
    from dtw.banks.packing import Layout

# Less work than this is done sooner than a thread starts.
_CELLS_PER_THREAD = 600_000
_ONE_METHOD = "a segment's length weights its cost (lengths) or repeats it (repeats), not both"


class _Unpacked(NamedTuple):
    """The templates as they were given. Packing them imports numba, so it waits while NumPy stands in."""

    stack: Stack
    rules: Rules
    metric: int
    weights: Floats | None
    times: Floats | None
    repeats: Integers | None
    widths: Integers

    @property
    def is_plain(self) -> bool:
        return self.weights is None and self.times is None

    def layout(self) -> "Layout":
        from dtw.banks.packing import Layout

        return Layout(self.stack, self.rules, self.metric, self.weights, self.times, self.repeats)

    def distances(self, test: Floats, repeats: Integers | None) -> Floats:
        cost = unchecked_costs(test, self.stack.frames, self.metric)
        for axis, counts in enumerate((repeats, self.repeats)):
            cost = cost if counts is None else cost.repeat(counts, axis)
        return bank_distances(cost, self.widths, self.rules)


class TemplateBank:
    """Templates, each (frames, d), ready to be matched against any number of tests, from any thread.

    The options are those of `align` and `local_costs`, with `lengths` and `durations` given as one array
    for each template. Sums are in single precision, and agree with `align` to about six digits. `threads`
    is the most that one call may use; by default, one for each processor when the bank is large enough.

    `repeats` gives the frames that each row of a template stands for (Brown's method 3). The distances
    are those of the expanded words, but only the rows are stored, and a pair of them costs one local
    distance. A test has `repeats` of its own, or none; `durations` stay one for each frame.

    >>> bank = TemplateBank([[0, 1, 2], [2, 1, 0], [0, 2]])
    >>> bank.distances([0, 0, 1, 2]).round(3).tolist()
    [0.0, 1.143, 0.167]
    >>> bank.nearest([0, 0, 1, 2], 2)[0].tolist()
    [0, 2]
    """

    def __init__(
        self,
        templates: Iterable[ArrayLike],
        pattern: str | Pattern = "symmetric2",
        *,
        metric: str = "euclidean",
        region: Region | None = None,
        ends: Ends = FIXED,
        lengths: Sequence[ArrayLike] | None = None,
        durations: Sequence[ArrayLike] | None = None,
        repeats: Sequence[ArrayLike] | None = None,
        threads: int | None = None,
    ) -> None:
        rules = rules_for(pattern, region, ends)
        self._threads, code, stack = check_threads(threads), metric_code(metric), Stack(templates)
        self._count, self._coefficients = len(stack), stack.coefficients
        self._given = lengths is not None, durations is not None
        if lengths is not None and repeats is not None:
            raise ValueError(_ONE_METHOD)
        weights = None if lengths is None else stack.whole_numbers(lengths, "lengths").astype(float)
        counts = None if repeats is None else stack.whole_numbers(repeats, "repeats")
        if counts is not None and (counts == 1).all():
            counts = None
        frames = stack.lengths if counts is None else np.add.reduceat(counts, stack.offsets[:-1])
        times = None if durations is None else per_frame(durations, frames, "durations")
        if times is None and rules.pattern.timed:
            times = np.ones(frames.sum())
        self._packed: Layout | _Unpacked | None = None
        if len(stack):
            self._packed = unpacked = _Unpacked(stack, rules, code, weights, times, counts, frames)
            if not (unpacked.is_plain and stands_in()):
                self._packed = unpacked.layout()

    @property
    def _layout(self) -> "Layout | None":
        if isinstance(packed := self._packed, _Unpacked):
            self._packed = packed = packed.layout()
        return packed

    def __len__(self) -> int:
        return self._count

    @property
    def nbytes(self) -> int:
        """The memory that the templates take, with their padding and tables."""
        return sum(array.nbytes for array in self._layout.packed) if self._layout else 0

    def distances(
        self,
        frames: ArrayLike,
        *,
        lengths: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        repeats: ArrayLike | None = None,
    ) -> Floats:
        """(templates,) the distance from these (N, d) test frames to each; inf where no path exists."""
        if isinstance(unpacked := self._packed, _Unpacked) and lengths is None and durations is None:
            test = finite_frames(frames, "the test", coefficients=self._coefficients)
            counts = as_lengths(repeats, len(test), "the test's repeats") if repeats is not None else None
            n = len(test) if counts is None else int(counts.sum())
            if stands_in(n, int(unpacked.widths.max()), len(self)):
                return unpacked.distances(test, counts)
        return self._match(frames, lengths, durations, repeats, keep=0)[0]

    def costs_computed(
        self,
        frames: ArrayLike,
        *,
        lengths: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        repeats: ArrayLike | None = None,
    ) -> int:
        """How many local costs `distances` computes for this test, with those that only fill a vector."""
        return self._match(frames, lengths, durations, repeats, keep=0)[1]

    def nearest(
        self,
        frames: ArrayLike,
        k: int = 1,
        *,
        lengths: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        repeats: ArrayLike | None = None,
    ) -> tuple[Integers, Floats]:
        """The indices and distances of the `k` best templates, best first; fewer if fewer have a path.

        The result is exactly the head of a stable sort of `distances`, but a template is abandoned as
        soon as it cannot be in it.
        """
        if not isinstance(k, int | np.integer) or k < 1:
            raise ValueError(f"k is a whole number, at least 1, not {k}")
        distances, _ = self._match(frames, lengths, durations, repeats, keep=k if k < len(self) else 0)
        if k < len(self):
            contenders = np.flatnonzero(distances <= np.partition(distances, k - 1)[k - 1])
        else:
            contenders = np.arange(len(self))
        best = contenders[np.argsort(distances[contenders], kind="stable")[:k]]
        best = best[distances[best] < np.inf]
        return best, distances[best]

    def _match(
        self, frames: ArrayLike, lengths: ArrayLike | None, durations: ArrayLike | None,
        repeats: ArrayLike | None, keep: int,
    ) -> tuple[Floats, int]:  # fmt: skip
        """The distances, and how many local costs they took."""
        from dtw.kernels.bank import match_blocks

        test, layout = finite_frames(frames, "the test", coefficients=self._coefficients), self._layout
        if (lengths is not None, durations is not None) != self._given:
            raise ValueError("give lengths or durations for both the templates and the test, or for neither")
        if lengths is not None and repeats is not None:
            raise ValueError(_ONE_METHOD)
        if layout is None:
            return np.empty(0), 0
        counts = None if repeats is None else as_lengths(repeats, len(test), "the test's repeats")
        n = len(test) if counts is None else int(counts.sum())
        times = as_durations(durations, n, "the test's durations")
        weights = times if lengths is None else as_lengths(lengths, n, "the test's lengths").astype(float)
        query = layout.query(test, weights, times, counts)
        # Good matches tend to be of the test's length, and the sooner one is found the more is abandoned.
        blocks = np.argsort(abs(layout.widths - n)) if keep else np.arange(len(layout.widths))
        out = np.full(layout.packed.lengths.shape, np.inf)
        count = thread_count(self._threads, n * layout.frames // _CELLS_PER_THREAD)
        computed = [0] * count

        def match(share: int) -> None:
            mine = blocks[share::count].copy()
            computed[share] = match_blocks(layout.packed, query, layout.method, mine, int(keep), out)

        run_shares(match, count)
        return out.ravel()[layout.slots], sum(computed)
