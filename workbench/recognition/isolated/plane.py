"""Takes, templates and a test as points on a plane, as far apart as their distances."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from dtw.templates import plane_map
from workbench.project import Take
from workbench.recipe import Recipe
from workbench.recognition.isolated.templates import Template, by_word
from workbench.stages.alignment import Matcher
from workbench.stages.token import Token

Kind = Literal["take", "template", "test"]

_MOST_TAKES = 150


@dataclass(frozen=True)
class PlanePoint:
    kind: Kind
    """A "template" is made of several takes."""
    label: str
    """Empty for the test."""
    take: Take | None
    x: float
    y: float


@dataclass(frozen=True)
class Plane:
    points: tuple[PlanePoint, ...]
    stress: float
    """The map's relative error in the distances: 0 is exact."""
    left_out: int
    """Takes that would have crowded the map."""


def plane_of(
    takes: Sequence[Template], averages: Sequence[Template], test: Token | None, recipe: Recipe
) -> Plane:
    words = by_word(takes)
    each = max(_MOST_TAKES // max(len(words), 1), 1)
    shown = [take for ts in words.values() for take in ts[:each]][:_MOST_TAKES]
    labels = {take.label for take in shown}
    items: list[tuple[Kind, Take | None, Token]] = [("take", t.take, t.token) for t in shown]
    items += [("template", t.take, t.token) for t in averages if t.label in labels]
    if test is not None:
        items.append(("test", None, test))
    if not items:
        return Plane((), 0.0, 0)
    matcher = Matcher([token for _, _, token in items], recipe)
    mapped = plane_map(np.array([matcher.distances(token) for _, _, token in items]))
    points = tuple(
        PlanePoint(kind, take.label if take else "", take, x, y)
        for (kind, take, _), (x, y) in zip(items, mapped.points.tolist(), strict=True)
    )
    return Plane(points, mapped.stress, len(takes) - len(shown))
