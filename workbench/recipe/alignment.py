"""The recipe's `alignment` section."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import dtw
from workbench.recipe.option import Value, option

WIDEST_BAND = 5000

# Davis and Mermelstein's table crosses only the square grids that their own method makes.
_PATTERNS = {name: pattern.label for name, pattern in dtw.PATTERNS.items() if name != "davis"}
_parsed = lru_cache(maxsize=16)(dtw.parse_pattern)


def _warping(recipe: Any) -> bool:
    return bool(recipe.alignment.method == "warp")


def _free_ends(recipe: Any) -> bool:
    return _warping(recipe) and recipe.alignment.duration != "block"


@dataclass(frozen=True)
class AlignmentOptions:
    method: str = option(
        "warp",
        "Alignment",
        "How the two words are lined up: by dynamic time warping, by Davis and Mermelstein's padding with "
        "silence and warping near the diagonal, or by stretching one evenly over the other.",
        choices={"warp": "Time warping", "shift": "Shift, then warp", "linear": "Linear"},
    )
    pattern: str = option(
        "symmetric2",
        "Step pattern",
        "The moves a path is made of. A slope limit rules out wild warps, but leaves no path between words "
        "that differ too much in length.",
        choices={**_PATTERNS, "custom": "Your own table"},
        common=True,
        applies=_warping,
    )
    table: str = option(
        "(1,1)*2; (1,0); (0,1) / N+M",
        "Your table",
        "Moves separated by semicolons, each one or more steps (test frames, reference frames) with an "
        "optional *weight. End with / N+M, / N, / M or / 1 to say what the total is divided by.",
        check=_parsed,
        applies=lambda recipe: _warping(recipe) and recipe.alignment.pattern == "custom",
    )
    duration: str = option(
        "expand",
        "Segment lengths",
        "What a segment's length counts for: nothing, a weight on its cost, or that many frames (Brown's "
        "methods 1 to 3). The block recursion gives method 3's result from the segments' borders alone.",
        choices={
            "ignore": "1: Ignore",
            "weight": "2: Weight by length",
            "expand": "3: Expand to frames",
            "block": "Block recursion",
        },
        common=True,
        applies=_warping,
    )
    band: str = option(
        "none",
        "Band",
        "Keeps the path near the diagonal. A straight band has no path if the lengths differ by more than "
        "its width; a slanted one runs from corner to corner.",
        choices={"none": "None", "straight": "Straight", "slanted": "Slanted"},
        applies=_warping,
    )
    band_width: int = option(
        10,
        "Band width",
        "How far the path may stray to each side of the band's centre. A cell is a frame, or a segment "
        "under methods 1 and 2.",
        unit="cells",
        low=0,
        high=WIDEST_BAND,
        step=1,
        applies=lambda recipe: _warping(recipe) and recipe.alignment.band != "none",
    )
    parallelogram: bool = option(
        False,
        "Parallelogram",
        "Limits the path's overall slope from each corner, whatever its single moves may do. With a band "
        "as well, the path keeps inside both.",
        applies=_warping,
    )
    slope: float = option(
        2.0,
        "Parallelogram slope",
        "The steepest side of the parallelogram, and so the most that one word may be longer than the other.",
        unit="×",
        low=1,
        high=10,
        step=0.1,
        applies=lambda recipe: _warping(recipe) and recipe.alignment.parallelogram,
    )
    ends: str = option(
        "fixed",
        "Ends",
        "Where the path may start and stop. Relaxed ends forgive misplaced endpoints, an open end matches a "
        "word that was cut short, and the last two search one word for the other.",
        choices={
            "fixed": "Fixed",
            "relaxed": "Relaxed",
            "open": "Open end",
            "test-in-reference": "Test in reference",
            "reference-in-test": "Reference in test",
        },
        applies=_free_ends,
    )
    slack: float = option(
        10.0,
        "Slack at the ends",
        "How much of either word the path may leave out at each end.",
        unit="%",
        low=0,
        high=45,
        step=1,
        applies=lambda recipe: _free_ends(recipe) and recipe.alignment.ends == "relaxed",
    )
    normalise: bool = option(
        True,
        "Divide by length",
        "Divides a path's total cost by the words' lengths. Without that it is Russell's cumulative "
        "distance, which favours the shorter of two references.",
        applies=_warping,
    )

    def step_pattern(self) -> dtw.Pattern:
        """The pattern in force, which `method` may decide."""
        if self.method != "warp":
            return dtw.PATTERNS["davis" if self.method == "shift" else "symmetric2"]
        pattern = _parsed(self.table) if self.pattern == "custom" else dtw.PATTERNS[self.pattern]
        return pattern if self.normalise else replace(pattern, normalisation="1")

    def region(self) -> dtw.Region | None:
        if self.method != "warp":
            return dtw.Parallelogram(2) if self.method == "shift" else dtw.SlantedBand(0)
        shape = {"none": None, "straight": dtw.Band, "slanted": dtw.SlantedBand}[self.band]
        band = shape(self.band_width) if shape else None
        if not self.parallelogram:
            return band
        return band & dtw.Parallelogram(self.slope) if band else dtw.Parallelogram(self.slope)

    def path_ends(self) -> dtw.Ends:
        match self.ends if self.method == "warp" and self.duration != "block" else "fixed":
            case "relaxed":
                return dtw.Ends.relaxed(self.slack / 100)
            case "open":
                return dtw.Ends.open_end()
            case "test-in-reference":
                return dtw.Ends.subsequence("reference")
            case "reference-in-test":
                return dtw.Ends.subsequence("test")
        return dtw.Ends()

    def duration_method(self) -> str:
        """`duration`, except that shifting and linear alignment always work on frames.

        So does a timed pattern in place of blocks, whose frames would all have to last equally long.
        """
        timed_blocks = self.duration == "block" and self.step_pattern().timed
        return self.duration if self.method == "warp" and not timed_blocks else "expand"


PRESET_VALUES: dict[str, dict[str, Value]] = {
    "marks": {"pattern": "symmetric1"},
    "brown": {"pattern": "typeIds"},
    "davis": {"method": "shift"},
    "ostrander": {"method": "linear"},
    "russell": {"pattern": "russell", "normalise": False},
}
