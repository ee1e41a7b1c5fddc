"""The recipe's `endpoints` section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EndpointOptions:
    pass
