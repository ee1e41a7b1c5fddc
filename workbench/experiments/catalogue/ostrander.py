"""Ostrander, Hopmann and Delp's (1982) statistical templates, against warped takes and averages."""

from workbench.experiments.catalogue.charts import by_category
from workbench.experiments.columns import PUBLISHED
from workbench.experiments.design import Experiment, Request
from workbench.experiments.results import Column, Condition
from workbench.recipe import Recipe

_PUBLISHED_ERROR = 11.0

# (templates, alignment): the values of recognition.templates, recognition.abandoning and alignment.method.
_ROWS = {
    ("Statistical, stair-step", "linear"): ("statistical", "stair-step", "linear"),
    ("Statistical", "linear"): ("statistical", "none", "linear"),
    ("Every take", "linear"): ("takes", "none", "linear"),
    ("Every take", "DTW"): ("takes", "none", "warp"),
    ("Iterative average", "DTW"): ("iterative", "none", "warp"),
    ("Sequential average", "DTW"): ("sequential", "none", "warp"),
}


def _templates(recipe: Recipe, request: Request) -> list[Condition]:
    return [
        Condition(
            {"Templates": name, "Alignment": alignment},
            {
                "recognition.templates": templates,
                "recognition.abandoning": abandoning,
                "alignment.method": method,
                "features.framing": "count" if method == "linear" else "fixed",
            },
            published={PUBLISHED: _PUBLISHED_ERROR} if abandoning == "stair-step" else {},
        )
        for (name, alignment), (templates, abandoning, method) in _ROWS.items()
    ]


TEMPLATES = Experiment(
    "Templates",
    "Ostrander's statistical templates on linearly normalised words, against time warping with every take "
    "and with Davis and Mermelstein's two averages.",
    "ostrander",
    _templates,
    lambda rows: [by_category(rows, "Error by kind of template", "Templates", "Alignment")],
    (Column(PUBLISHED, "Their %*", "Ostrander, Hopmann and Delp's error, on another corpus."),),
    references=5,
    source="Ostrander, Hopmann and Delp 1982, section 7: 100 words, one test of each",
)
