"""Writing labels as CSV."""

from workbench.formats.labels.layers import uniquely_named
from workbench.formats.labels.model import Labels
from workbench.formats.tables import csv_bytes

HEADINGS = ("start", "end", "label", "tier")


def write(labels: Labels, delimiter: str) -> bytes:
    tiers = uniquely_named(labels.tiers)  # only its name keeps a tier's rows apart from another's
    rows = [(float(i.start), float(i.end), i.label, tier.name) for tier in tiers for i in tier.intervals]
    return csv_bytes([HEADINGS, *rows], delimiter)
