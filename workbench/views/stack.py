"""A decoding's templates, or its HMMs' states, stacked on one axis."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from dsp.arrays import Floats
from workbench.recognition.connected import Decoding
from workbench.recognition.connected.finder import Found


@dataclass(frozen=True, eq=False)
class StackView:
    """Heights are in rows: a row is a frame of a template, or a state."""

    edges: Floats
    """(test frames + 1,) in seconds of the recording."""
    values: Floats | None
    """(test frames, rows): local costs, or an HMM's trellis; None if the grid is too large to keep."""
    offsets: tuple[int, ...]
    """(models + 1,)."""
    names: tuple[tuple[str, int, int], ...]
    """(label, first row, row past the last) of each word's models."""
    paths: tuple[tuple[Floats, Floats], ...]
    """The times and heights of each decoded word's path."""

    @staticmethod
    def of(decoding: Decoding, start: float, *, everything: bool) -> "StackView":
        """Of all the models, or only of those that the path visits."""
        words, edges = decoding.string.words, decoding.edges + start
        used = sorted({word.template for word in words})
        models = range(len(decoding.labels)) if everything or not used else used
        rows = [np.arange(decoding.offsets[model], decoding.offsets[model + 1]) for model in models]
        offsets = np.cumsum([0, *map(len, rows)]).tolist()
        values = decoding.trellis if decoding.stochastic else decoding.costs
        if values is not None and len(models) < len(decoding.labels):
            values = values[:, np.concatenate(rows)]
        names = []
        for label, group in groupby(range(len(models)), key=lambda place: decoding.labels[models[place]]):
            places = list(group)
            names.append((label, offsets[places[0]], offsets[places[-1] + 1]))
        middles = (edges[:-1] + edges[1:]) / 2
        lifts = {
            model: offset - decoding.offsets[model] for model, offset in zip(models, offsets, strict=False)
        }
        paths = tuple(
            (middles[path[:, 0]], path[:, 1] + lifts[word.template] + 0.5)
            for word, path in zip(words, decoding.paths, strict=True)
        )
        return StackView(edges, values if len(middles) else None, tuple(offsets), tuple(names), paths)


def stack_views(found: Found) -> tuple[StackView, ...]:
    """Of the models on the path, then of all of them; none for spotting."""
    decoding, start = found.decoding, found.request.span[0]
    return tuple(StackView.of(decoding, start, everything=e) for e in (False, True)) if decoding else ()
