"""A preset and changes to it, as a command or a script asks for them."""

from collections.abc import Mapping
from dataclasses import dataclass

from workbench.recipe.presets import preset
from workbench.recipe.recipe import Recipe


@dataclass(frozen=True)
class RecipeChoice:
    preset: str | None
    values: Mapping[str, object]

    def over(self, recipe: Recipe) -> Recipe:
        """`recipe`, which may be a project's own, with this choice made."""
        return (preset(self.preset) if self.preset else recipe).with_values(self.values)
