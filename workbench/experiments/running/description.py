"""How a run was made, in a line."""

from collections.abc import Sequence

from workbench.experiments.design import REFERENCES, Request
from workbench.experiments.protocols import PROTOCOLS
from workbench.experiments.results import Condition
from workbench.experiments.running.plan import Plan
from workbench.recipe import Recipe, all_options, preset
from workbench.recipe.presets import nearest_preset
from workbench.wording import plural


def varied_options(conditions: Sequence[Condition]) -> set[str]:
    varied = {key for condition in conditions for key in condition.values}
    if any(condition.compression is not None for condition in conditions):
        varied.add("segmentation.threshold")
    return varied


def describe_recipe(recipe: Recipe, conditions: Sequence[Condition]) -> str:
    name = nearest_preset(recipe)
    usual, apart = preset(name), {REFERENCES, *varied_options(conditions)}
    keys = [key for key in all_options() if key not in apart and recipe.get(key) != usual.get(key)]
    changes = [f"{key}={recipe.get(key)}" for key in keys] if len(keys) < 3 else [f"{len(keys)} changes"]
    return ", ".join([f"{name} preset", *changes])


def describe_run(request: Request, base: Recipe, plans: Sequence[Plan]) -> str:
    folds = plans[0].folds
    labels = dict.fromkeys(take.label for fold in folds for take in fold.split.references)
    counts = {plan.recipe.recognition.references for plan in plans}
    rate = min(fold.rate for fold in folds)
    parts = (
        " / ".join(labels) if len(labels) == 2 else f"{len(labels)} words",
        "altered speech" if request.slowed else "",
        plural(len({fold.speaker for fold in folds}), "speaker"),
        PROTOCOLS[request.protocol].label.lower(),
        f"{plural(min(counts), 'take')} a word" if len(counts) == 1 else "",
        describe_recipe(base, [plan.condition for plan in plans])
        + (f" at {rate} Hz" if rate < base.features.rate else ""),
    )
    return " · ".join(filter(None, parts))
