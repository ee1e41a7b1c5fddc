"""The recipe's `segmentation` section: how a word's frames are grouped into segments."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from workbench.recipe.option import Value, option


class _Recipe(Protocol):
    @property
    def segmentation(self) -> SegmentationOptions: ...


HIGHEST_THRESHOLD = 1000.0

MEASURES = {"cosh": "Cosh", "itakura": "Itakura", "cepstral": "Cepstral", "features": "Frame distance"}


def _looks_back(recipe: _Recipe) -> bool:
    options = recipe.segmentation
    return options.method == "peaks" or (options.method, options.comparison) == ("threshold", "previous")


@dataclass(frozen=True)
class SegmentationOptions:
    method: str = option(
        "threshold",
        "Boundaries",
        "A segment begins where the contour reaches the threshold; at each peak that stands out by that "
        "much; after each such length of spectral change (trace); or after that many frames (linear). "
        "Phone-sized boundaries are the peaks of the change between longer stretches, over all bands.",
        choices={
            "threshold": "Threshold",
            "peaks": "Peak picking",
            "trace": "Trace segmentation",
            "linear": "Linear",
            "change": "Phone-sized",
        },
        common=True,
    )
    threshold: float = option(
        0.0,
        "Threshold",
        "Higher values give fewer, longer segments; 0 keeps every frame. "
        "It counts frames for linear boundaries, and has the frame distance's unit if that is the measure.",
        unit="dB",
        low=0,
        high=HIGHEST_THRESHOLD,
        step=0.25,
        common=True,
    )
    measure: str = option(
        "cosh",
        "Contour measure",
        "The distance that draws the contour: one of three in dB between the frames' all-pole models, "
        "or the one that recognition uses between their features.",
        choices=MEASURES,
        applies=lambda recipe: recipe.segmentation.has_measure,
    )
    comparison: str = option(
        "previous",
        "Compare with",
        "What each frame is compared with. An earlier frame finds sudden changes; "
        "the segment's first frame or its average so far also finds slow ones.",
        choices={"previous": "An earlier frame", "first": "Segment's first", "average": "Segment's average"},
        applies=lambda recipe: recipe.segmentation.method == "threshold",
    )
    lag: int = option(
        1,
        "Frames back",
        "How far back the earlier frame lies. Further back, slower changes show.",
        unit="frames",
        low=1,
        high=10,
        applies=_looks_back,
    )
    count: int = option(
        0,
        "Segments at most",
        "A word that would have more segments is divided into this many equal parts. 0 sets no limit.",
        low=0,
        high=200,
        applies=lambda recipe: recipe.segmentation.method in ("trace", "linear"),
    )
    representative: str = option(
        "average",
        "Representative",
        "The one vector that is kept for a segment, along with its length.",
        choices={
            "average": "Average",
            "first": "First frame",
            "middle": "Middle frame",
            "last": "Last frame",
        },
    )
    span: float = option(
        25.0,
        "Stretch compared",
        "The mean spectrum over this long before each frame is compared with that after it.",
        unit="ms",
        low=5,
        high=100,
        step=5,
        applies=lambda recipe: recipe.segmentation.method == "change",
    )
    shortest: float = option(
        30.0,
        "Shortest segment",
        "Of two peaks that are nearer than this, only the deeper is a boundary.",
        unit="ms",
        low=5,
        high=200,
        step=5,
        applies=lambda recipe: recipe.segmentation.method == "change",
    )

    @property
    def has_measure(self) -> bool:
        """Whether `measure` draws the contour."""
        return self.method not in ("linear", "change")


# The defaults are Brown's, and the other papers do not segment.
PRESET_VALUES: dict[str, dict[str, Value]] = {
    "brown": {"threshold": 2.5},
    "davis": {},
    "ostrander": {},
    "russell": {},
    "phones": {"method": "change", "threshold": 1.7},
}
