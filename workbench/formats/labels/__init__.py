"""Label files: Praat TextGrid, Audacity, HTK, TIMIT and CSV."""

from workbench.formats.labels.model import (
    Interval,
    Labels,
    Tier,
    labels_from_json,
    labels_report,
    labels_to_json,
    word_tier,
)

__all__ = ["Interval", "Labels", "Tier", "labels_from_json", "labels_report", "labels_to_json", "word_tier"]
