"""The template bank: dynamic time warping with a template in each vector lane."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from dtw.banks.stack import Stack
from dtw.banks.threads import check_threads, run_shares, thread_count
from dtw.checks import Floats, Integers, as_durations, as_lengths
from dtw.ends import FIXED, Ends
from dtw.metrics import metric_code
from dtw.patterns import Pattern
from dtw.regions import Region
from dtw.rules import rules_for

# Less work than this is done sooner than a thread starts.
_CELLS_PER_THREAD = 600_000


class TemplateBank:
    """Templates, each (frames, d), ready to be matched against any number of tests, from any thread.

    The options are those of `align` and `local_costs`, with `lengths` and `durations` given as one array
    for each template. Sums are in single precision, and agree with `align` to about six digits. `threads`
    is the most that one call may use; by default, one for each processor when the bank is large enough.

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
        threads: int | None = None,
    ) -> None:
        from dtw.banks.packing import Layout

        rules = rules_for(pattern, region, ends)
        self._metric, self._threads = metric_code(metric), check_threads(threads)
        self._stack = stack = Stack(templates)
        self._given = lengths is not None, durations is not None
        weights = None if lengths is None else stack.per_frame(lengths, "lengths")
        if weights is not None:
            as_lengths(weights, len(weights), "the lengths")
        times = None if durations is None else stack.per_frame(durations, "durations")
        if times is None and rules.pattern.timed:
            times = np.ones(len(stack.frames))
        self._layout = Layout(stack, rules, self._metric, weights, times) if len(stack) else None

    def __len__(self) -> int:
        return len(self._stack)

    def distances(
        self, frames: ArrayLike, *, lengths: ArrayLike | None = None, durations: ArrayLike | None = None
    ) -> Floats:
        """(templates,) the distance from these (N, d) test frames to each; inf where no path exists."""
        return self._match(frames, lengths, durations, keep=0)

    def nearest(
        self,
        frames: ArrayLike,
        k: int = 1,
        *,
        lengths: ArrayLike | None = None,
        durations: ArrayLike | None = None,
    ) -> tuple[Integers, Floats]:
        """The indices and distances of the `k` best templates, best first; fewer if fewer have a path.

        The result is exactly the head of a stable sort of `distances`, but a template is abandoned as
        soon as it cannot be in it.
        """
        if not isinstance(k, int | np.integer) or k < 1:
            raise ValueError(f"k is a whole number, at least 1, not {k}")
        distances = self._match(frames, lengths, durations, keep=k if k < len(self) else 0)
        if k < len(self):
            contenders = np.flatnonzero(distances <= np.partition(distances, k - 1)[k - 1])
        else:
            contenders = np.arange(len(self))
        best = contenders[np.argsort(distances[contenders], kind="stable")[:k]]
        best = best[distances[best] < np.inf]
        return best, distances[best]

    def _match(
        self, frames: ArrayLike, lengths: ArrayLike | None, durations: ArrayLike | None, keep: int
    ) -> Floats:
        from dtw.kernels.bank import match_blocks

        test, layout = self._stack.checked_test(frames), self._layout
        if (lengths is not None, durations is not None) != self._given:
            raise ValueError("give lengths or durations for both the templates and the test, or for neither")
        if layout is None:
            return np.empty(0)
        n = len(test)
        times = as_durations(durations, n, "the test's durations")
        weights = times if lengths is None else as_lengths(lengths, n, "the test's lengths").astype(float)
        query = layout.query(test, weights, times)
        # Good matches tend to be of the test's length, and the sooner one is found the more is abandoned.
        blocks = np.argsort(abs(layout.widths - n)) if keep else np.arange(len(layout.widths))
        out = np.full(layout.packed.lengths.shape, np.inf)
        count = thread_count(self._threads, n * int(self._stack.offsets[-1]) // _CELLS_PER_THREAD)

        def match(share: int) -> None:
            mine = blocks[share::count].copy()
            match_blocks(layout.packed, query, layout.method, mine, layout.scratch(keep), out)

        run_shares(match, count)
        return out.ravel()[layout.slots]
