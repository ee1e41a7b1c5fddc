"""The recipe's `connected` section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ConnectedOptions:
    pass
