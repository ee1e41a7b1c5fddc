"""The recipe: every choice on the way from audio to a ranking."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any

from workbench.errors import RecipeError
from workbench.recipe.alignment import AlignmentOptions
from workbench.recipe.connected import ConnectedOptions
from workbench.recipe.endpoints import EndpointOptions
from workbench.recipe.features import FeatureOptions
from workbench.recipe.option import Option, Value
from workbench.recipe.recognition import RecognitionOptions
from workbench.recipe.segmentation import SegmentationOptions


@dataclass(frozen=True)
class Recipe:
    """Options are addressed as `section.key`, such as `segmentation.threshold`."""

    endpoints: EndpointOptions = field(default_factory=EndpointOptions)
    features: FeatureOptions = field(default_factory=FeatureOptions)
    segmentation: SegmentationOptions = field(default_factory=SegmentationOptions)
    alignment: AlignmentOptions = field(default_factory=AlignmentOptions)
    recognition: RecognitionOptions = field(default_factory=RecognitionOptions)
    connected: ConnectedOptions = field(default_factory=ConnectedOptions)

    def get(self, key: str) -> Value:
        find_option(key)
        section, name = key.split(".")
        value: Value = getattr(getattr(self, section), name)
        return value

    def with_values(self, values: Mapping[str, object]) -> "Recipe":
        """A copy with these options set; `RecipeError` if a value or a combination is not allowed.

        An option that is not named here and no longer suits the others takes a choice that does.
        """
        recipe = self
        for key, given in values.items():
            recipe = recipe._replaced(key, find_option(key).parse(key, given))
        for key, spec in all_options().items():
            if spec.offered is None or recipe.get(key) in (offered := spec.offered(recipe)):
                continue
            if key in values:
                reason = spec.why_not(recipe) if spec.why_not else "it does not suit the other options"
                raise RecipeError(f"{key}={values[key]}: {reason}; choose from {', '.join(offered)}")
            recipe = recipe._replaced(key, next(iter(offered)))
        return recipe

    def limited_to(self, rate: int) -> "Recipe":
        """A copy that analyses at no more than `rate` Hz, so that words of mixed rates compare."""
        return self if self.features.rate <= rate else self._replaced("features.rate", rate)

    def to_dict(self) -> dict[str, dict[str, Any]]:
        return {name: dict(vars(section)) for name, section in vars(self).items()}

    @staticmethod
    def from_dict(sections: Mapping[str, Mapping[str, object]]) -> "Recipe":
        values = {f"{section}.{k}": v for section, options in sections.items() for k, v in options.items()}
        return Recipe().with_values(values)

    def _replaced(self, key: str, value: Value) -> "Recipe":
        section, name = key.split(".")
        return replace(self, **{section: replace(getattr(self, section), **{name: value})})


@cache
def all_options() -> Mapping[str, Option]:
    """Every option by its `section.key`, in the order of the data flow."""
    recipe = Recipe()
    return {
        f"{section.name}.{member.name}": member.metadata["option"]
        for section in fields(recipe)
        for member in fields(getattr(recipe, section.name))
    }


def find_option(key: str) -> Option:
    options = all_options()
    if key not in options:
        near = difflib.get_close_matches(key, options, n=1)
        hint = f"did you mean {near[0]}?" if near else "`wordwarp options` lists them"
        raise RecipeError(f"there is no option {key!r}; {hint}")
    return options[key]
