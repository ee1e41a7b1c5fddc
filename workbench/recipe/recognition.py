"""The recipe's `recognition` section: from distances to a decision."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from workbench.recipe.option import Value, option


class _Recipe(Protocol):
    @property
    def recognition(self) -> RecognitionOptions: ...


def _for(*kinds: str) -> Callable[[_Recipe], bool]:
    return lambda recipe: recipe.recognition.templates in kinds


@dataclass(frozen=True)
class RecognitionOptions:
    references: int = option(
        1,
        "Reference takes",
        "How many of a speaker's first takes of each word are references, unless you mark some yourself.",
        unit="per word",
        low=1,
        high=1000,
        common=True,
    )
    templates: str = option(
        "both",
        "Templates",
        "What a word's reference takes become: a template each, one average (Davis and Mermelstein), both, "
        "the first alone, with the others teaching its timing (Russell), or a mean and a covariance for each "
        "of a fixed number of frames (Ostrander).",
        choices={
            "both": "Takes and average",
            "takes": "Every take",
            "first": "First take only",
            "iterative": "Iterative average",
            "sequential": "Sequential average",
            "statistical": "Statistical",
        },
        common=True,
    )
    neighbours: int = option(
        1,
        "Nearest templates",
        "A word's distance is the mean over this many of its nearest templates, so that one stray take "
        "cannot win alone. The grid shows the nearest.",
        low=1,
        high=20,
        applies=_for("takes", "both"),
    )
    abandoning: str = option(
        "none",
        "Abandoning",
        "Saves work by dropping a template once its cumulative distance passes the third best so far, "
        "or also once it passes a threshold that rises with each frame, which may lose the right word.",
        choices={"none": "None", "best-so-far": "Best so far", "stair-step": "Stair-step"},
        applies=_for("statistical"),
    )
    headroom: float = option(
        1.5,
        "Stair headroom",
        "How far the stair-step threshold lies above the references' own matches. Less abandons sooner.",
        unit="×",
        low=0.1,
        high=10,
        step=0.1,
        applies=lambda recipe: _for("statistical")(recipe) and recipe.recognition.abandoning == "stair-step",
    )
    validity: str = option(
        "off",
        "Path validity",
        "Settles a close call by which word the test is timed like (Russell). "
        "It learns that from the word's other takes, so it needs two or more of each.",
        choices={"off": "Off", "lambda1": "Λ1: mean frequency", "lambda2": "Λ2: likelihood ratio"},
    )
    closeness: float = option(
        5.0,
        "Close call (K)",
        "Path validity decides when the runner-up's distance is within this much of the best.",
        unit="%",
        low=0,
        high=1000,
        step=1,
        applies=lambda recipe: recipe.recognition.validity != "off",
    )
    strictness: float = option(
        50.0,
        "Strictness",
        'Raise it if words outside the vocabulary get an answer; lower it if good words get "not sure". '
        "50 is the threshold calibrated from the references, and 0 accepts everything.",
        low=0,
        high=100,
        step=5,
    )
    voices: str = option(
        "nearest",
        "Several voices",
        "Where several speakers have said a word: the nearest template alone decides, or every speaker's "
        "nearest counts, and the nearer ones most. Pooling suits a voice that is not among them.",
        choices={"nearest": "Nearest decides", "pooled": "Pooled"},
        applies=_for("takes", "both"),
    )
    rejection: str = option(
        "references",
        "“Not sure” goes by",
        "The threshold is a share of the usual distance between different words. That is measured among "
        "the references, and may also be measured from each spoken word to the words that it is not. "
        "The threshold then follows a new voice or room.",
        choices={"references": "References alone", "rivals": "Rival words too"},
        applies=lambda recipe: recipe.recognition.strictness > 0,
    )


PRESET_VALUES: dict[str, dict[str, Value]] = {
    "default": {"voices": "pooled", "rejection": "rivals"},
    "brown": {"templates": "takes"},
    "davis": {"templates": "sequential"},
    "ostrander": {"templates": "statistical", "abandoning": "stair-step"},
    "russell": {"templates": "first", "validity": "lambda2"},
}
