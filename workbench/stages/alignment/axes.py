"""A token as one axis of the grid."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from threading import Lock
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

import dtw
from workbench.errors import WordWarpError
from workbench.stages.token import Token

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Embedding = Callable[[Floats], Floats]

# When one word of a vocabulary changes, the others need not be embedded again.
_embedded: WeakKeyDictionary[Token, dict[Embedding, Floats]] = WeakKeyDictionary()
_embedded_lock = Lock()


@dataclass(frozen=True, eq=False)
class Axis:
    edges: Floats
    """(cells + 1,) in seconds from the word's start."""
    frames: Integers
    """(cells + 1,) the frame at each edge."""
    segments: Integers
    """(segments + 1,) the edges at which segments meet, in cells."""

    @staticmethod
    def of(token: Token, *, by_segment: bool) -> "Axis":
        starts = np.concatenate([[0], np.cumsum(token.lengths)])
        if by_segment:
            return Axis(token.edges[starts], starts, np.arange(len(starts)))
        return Axis(token.edges, np.arange(token.frames + 1), starts)

    @property
    def durations(self) -> Floats:
        return np.maximum(np.diff(self.edges), 1e-9)

    def padded(self, before: int, cells: int) -> "Axis":
        """With cells of silence added, each as long as a typical frame, to make `cells` in all."""
        after = cells + 1 - len(self.edges) - before
        hop = float(np.median(self.durations))
        earlier, later = np.arange(-before, 0) * hop, np.arange(1, after + 1) * hop
        edges = np.concatenate([self.edges[0] + earlier, self.edges, self.edges[-1] + later])
        return Axis(edges, np.pad(self.frames, (before, after), mode="edge"), self.segments + before)


def embed(tokens: Sequence[Token], embedding: Embedding) -> list[Floats]:
    """Each token's segments as a metric needs them, kept for as long as the token lives."""
    with _embedded_lock:
        known = [_embedded.setdefault(token, {}) for token in tokens]
    new = [(token, kept) for token, kept in zip(tokens, known, strict=True) if embedding not in kept]
    if new:
        if len({token.values.shape[1] for token, _ in new}) > 1:
            raise WordWarpError("these words were analysed into different numbers of coefficients")
        rows = embedding(np.concatenate([token.values for token, _ in new]))
        offsets = np.cumsum([0, *(len(token.values) for token, _ in new)]).tolist()
        for (_, kept), (start, stop) in zip(new, pairwise(offsets), strict=True):
            kept[embedding] = rows[start:stop].copy()
    return [kept[embedding] for kept in known]


def silence_like(token: Token) -> Floats:
    """(1, coefficients) zeros, as in Davis and Mermelstein: a flat spectrum, as cepstrum or as predictor."""
    return np.zeros((1, token.values.shape[1]))


@contextmanager
def user_errors() -> Iterator[None]:
    try:
        yield
    except dtw.GridTooLargeError as error:
        raise WordWarpError(f"too long to align: {error}; cut the recording into words first") from error
    except (dtw.EmptyInputError, dtw.NotFiniteError) as error:
        raise WordWarpError(f"cannot align: {error}") from error
