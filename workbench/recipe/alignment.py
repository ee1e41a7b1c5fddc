"""The recipe's `alignment` section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AlignmentOptions:
    pass
