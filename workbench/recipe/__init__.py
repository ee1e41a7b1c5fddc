"""The recipe, its options and its presets."""

from workbench.recipe.option import Option
from workbench.recipe.presets import PRESETS, preset
from workbench.recipe.recipe import Recipe, all_options, find_option

__all__ = ["PRESETS", "Option", "Recipe", "all_options", "find_option", "preset"]
