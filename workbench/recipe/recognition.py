"""The recipe's `recognition` section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RecognitionOptions:
    pass
