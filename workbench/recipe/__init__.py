"""The recipe, its options and its presets."""

from workbench.recipe.option import Option
from workbench.recipe.recipe import Recipe, all_options, find_option

__all__ = ["Option", "Recipe", "all_options", "find_option"]
