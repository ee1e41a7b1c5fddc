"""What a word's takes become: themselves, one average, or both."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeVar, cast

import numpy as np

import dsp
from dsp.arrays import Floats, Indices
from dtw import ShiftedAlignment
from dtw.templates import iterative_average, sequential_average, shifted_average
from workbench.cache import Cache
from workbench.progress import Progress
from workbench.project import Take
from workbench.recipe import Recipe
from workbench.recipe.features import FeatureOptions
from workbench.stages.alignment import Comparison, compare
from workbench.stages.embedding import split_embedding
from workbench.stages.token import Token

T = TypeVar("T")

_MOST_AVERAGED = 10


@dataclass(frozen=True, eq=False)
class Template:
    take: Take
    """The take whose timing it has."""
    token: Token
    takes: int = 1
    """How many went into it."""
    mixed: bool = False
    """Whether they were several speakers'."""

    @property
    def label(self) -> str:
        return self.take.label

    @property
    def voice(self) -> str | None:
        """The speaker; None for an average of several."""
        return None if self.mixed else self.take.speaker


Words = dict[str, list[Template]]
"""The takes of each word."""

# When one word of a vocabulary changes, the others need not be averaged again.
_averages: Cache[tuple[int, Token, int]] = Cache(5000)


def by_word(templates: Sequence[Template]) -> Words:
    words: Words = {}
    for template in templates:
        words.setdefault(template.label, []).append(template)
    return words


def make_templates(words: Words, recipe: Recipe, progress: Progress) -> list[Template]:
    """The vocabulary's templates, word by word."""
    kind, templates = recipe.recognition.templates, []
    # An average lies nearer to everything than a take does, so every word's is made of equally many.
    count = min(_MOST_AVERAGED, *map(len, words.values()))
    for done, takes in enumerate(words.values()):
        progress(done, len(words))
        if kind in ("iterative", "sequential"):
            templates.append(_averaged(takes, recipe))
            continue
        templates += takes[:1] if kind == "first" else takes
        if kind == "both" and count > 1:
            templates.append(_averaged(spread(takes, count), recipe))
    return templates


def spread(items: Sequence[T], most: int) -> list[T]:
    """At most so many of the items, evenly spaced."""
    count = min(len(items), most)
    return [items[k * len(items) // count] for k in range(count)]


def _averaged(takes: Sequence[Template], recipe: Recipe) -> Template:
    if len(takes) == 1:
        return takes[0]
    tokens = tuple(take.token for take in takes)
    key = tokens, recipe.recognition.templates, recipe.features, recipe.alignment
    initial, token, count = _averages.get(key, lambda: _average(tokens, recipe))
    return Template(takes[initial].take, token, count, len({take.voice for take in takes}) > 1)


def to_linear(values: Floats, options: FeatureOptions) -> Floats:
    """The frames in a form that may be averaged: LPC as reflection coefficients, which stay stable."""
    return dsp.to_reflection(values) if options.representation == "lpc" else values


def from_linear(values: Floats, options: FeatureOptions) -> Floats:
    return dsp.to_predictor(values) if options.representation == "lpc" else values


def frame_token(values: Floats, duration: float) -> Token:
    """Evenly spaced frames, unsegmented."""
    return Token(values, np.ones(len(values), dtype=np.int64), np.linspace(0, duration, len(values) + 1))


def _average(tokens: Sequence[Token], recipe: Recipe) -> tuple[int, Token, int]:
    options, kind = recipe.features, recipe.recognition.templates
    # Every frame of the template needs frames of each take, so the ends are not left free.
    whole = replace(recipe, alignment=replace(recipe.alignment, ends="fixed", duration="expand"))

    def compared(take: Floats, template: Floats) -> Comparison:
        test, reference = (frame_token(from_linear(v, options), len(v)) for v in (take, template))
        return compare(test, reference, whole)

    def warp(take: Floats, template: Floats) -> Indices:
        return compared(take, template).frame_path

    frames = [to_linear(token.expanded(), options) for token in tokens]
    if kind == "sequential" and recipe.alignment.method == "shift":
        result = shifted_average(
            frames, align=lambda *pair: cast(ShiftedAlignment, compared(*pair).alignment)
        )
    elif kind == "sequential":
        result = sequential_average(frames, warp=warp)
    else:
        # Beside the takes themselves, further rounds gain nothing.
        result = iterative_average(frames, warp=warp, rounds=1 if kind == "both" else 10)
    initial, values = tokens[result.initial], result.template
    if len(initial.lengths) < initial.frames:
        starts = np.concatenate([[0], np.cumsum(initial.lengths)])
        values = np.array([values[start:stop].mean(axis=0) for start, stop in pairwise(starts)])
    if options.shaped and options.unit_length:
        # Where takes disagree their mean is short, and so lenient. That may hold for a frame, but a whole
        # word that had shrunk would attract every noisy or unfamiliar test.
        parts = zip(*(split_embedding(rows, options) for rows in (values, initial.values)), strict=True)
        values = np.hstack([mean * (_size(take) / max(_size(mean), 1e-9)) for mean, take in parts])
    token = replace(initial, values=from_linear(values, options))
    return result.initial, token, len(tokens) - len(result.left_out)


def _size(values: Floats) -> float:
    return float(np.linalg.norm(values, axis=1).mean())
