"""The vocabulary as the decoders see it: word models stacked on one axis."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dtw import Pattern
from dtw.connected.patterns import DEFAULT_PATTERN, connected_pattern


class Stack:
    """The layout of a cost matrix's columns: every template's frames (or HMM's states), end to end.

    A word's path starts on its template's first row, with weight 1, and ends on its last.

    Parameters
    ----------
    labels, lengths
        The word and the number of rows of each template. Several templates may share a word.
    pattern
        A `Pattern` or its name; see `CONNECTED_PATTERNS`.
    tolls
        Added to a path for each move it makes: (moves,), or (moves, rows) by the row it arrives at.
        For an HMM they are the transitions' negative log probabilities.
    exits
        (templates,), added for leaving each template.

    Examples
    --------
    >>> Stack(["yes", "no", "no"], [40, 30, 35]).offsets
    (0, 40, 70, 105)
    """

    def __init__(
        self,
        labels: Sequence[str],
        lengths: Sequence[int],
        *,
        pattern: Pattern | str = DEFAULT_PATTERN,
        tolls: ArrayLike = 0.0,
        exits: ArrayLike = 0.0,
    ) -> None:
        if len(labels) == 0 or len(labels) != len(lengths) or min(lengths) < 1:
            raise ValueError("a stack needs at least one template, each with a label and at least one row")
        self.labels = tuple(labels)
        self.lengths = tuple(int(length) for length in lengths)
        self.offsets = (0, *accumulate(self.lengths))
        self.rows = self.offsets[-1]
        self.pattern = connected_pattern(pattern)
        by_move = np.asarray(tolls, dtype=np.float64)
        shape = len(self.pattern.moves), self.rows
        self.tolls = np.broadcast_to(by_move[:, None] if by_move.ndim == 1 else by_move, shape)
        self.exits = np.broadcast_to(np.asarray(exits, dtype=np.float64), len(labels))
        if not ((self.tolls > -np.inf).all() and np.isfinite(self.exits).all()):
            raise ValueError("tolls must not be NaN or minus infinity, and exits must be finite")

    def span(self, template: int) -> slice:
        """The rows of one template."""
        return slice(self.offsets[template], self.offsets[template + 1])

    def only(self, template: int) -> "Stack":
        """A stack of this one template."""
        return Stack(
            [self.labels[template]],
            [self.lengths[template]],
            pattern=self.pattern,
            tolls=self.tolls[:, self.span(template)],
            exits=self.exits[template],
        )

    def checked(
        self, costs: ArrayLike, silence: ArrayLike | None
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """(frames, rows) local costs and (frames,) silence costs, as the kernel takes them."""
        local = np.require(costs, np.float64, ["C", "W"])
        if local.ndim != 2 or local.shape[1] != self.rows:
            raise ValueError(f"costs must be (test frames, {self.rows}), not of shape {local.shape}")
        if not np.isfinite(local).all():
            raise ValueError("costs must be finite")
        pause = np.array(np.inf if silence is None else silence, dtype=np.float64)
        if pause.shape not in ((), (len(local),)) or not (pause > -np.inf).all():
            raise ValueError("silence must be one cost, or one for each test frame, and not NaN")
        return local, np.full(len(local), pause)
