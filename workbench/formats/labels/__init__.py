"""Label files: Praat TextGrid, Audacity, HTK, TIMIT and CSV."""

from workbench.formats.labels.finding import find_labels
from workbench.formats.labels.model import (
    Interval,
    Labels,
    Tier,
    labels_from_json,
    labels_report,
    labels_to_json,
    word_tier,
)
from workbench.formats.labels.reading import read_labels
from workbench.formats.labels.writing import LABEL_FORMATS, LabelFormat, write_labels

__all__ = [
    "LABEL_FORMATS",
    "Interval",
    "LabelFormat",
    "Labels",
    "Tier",
    "find_labels",
    "labels_from_json",
    "labels_report",
    "labels_to_json",
    "read_labels",
    "word_tier",
    "write_labels",
]
