"""Tokens to distances: one pair with its whole grid, or one test against a vocabulary."""

from workbench.stages.alignment.comparison import Comparison, compare
from workbench.stages.alignment.matcher import Matcher
from workbench.stages.alignment.warm_up import warm_up

__all__ = ["Comparison", "Matcher", "compare", "warm_up"]
