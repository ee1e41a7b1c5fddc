"""Reading ELAN's .eaf."""

from workbench.formats.labels.elan.document import Document, ElanTier
from workbench.formats.labels.model import Labels, Tier, spanning
from workbench.formats.labels.times import checked_interval


def read(text: str) -> Labels:
    """Every tier, dependent ones too, with times from the start of the sound."""
    document = Document(text)
    return spanning(tier_of(tier, document.origin) for tier in document.tiers)


def tier_of(tier: ElanTier, origin: float) -> Tier:
    items = []
    for annotation in tier.annotations:
        start, end = ((time + origin) / 1000 for time in annotation.span)
        items.append(checked_interval(start, start if tier.points else end, annotation.text, None))
    return Tier(tier.name, tuple(items), tier.points)
