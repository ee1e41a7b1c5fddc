"""The recipe's `segmentation` section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SegmentationOptions:
    pass
