"""The recipe's `features` section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FeatureOptions:
    pass
