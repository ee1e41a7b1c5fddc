"""Label files: Praat TextGrid, ELAN, Audacity, HTK, TIMIT, CTM, tables, and the cues of WAV files."""

from workbench.formats.labels.finding import LABEL_SUFFIXES, find_labels
from workbench.formats.labels.model import (
    Interval,
    Labels,
    Tier,
    labels_from_json,
    labels_report,
    labels_to_json,
)
from workbench.formats.labels.reading import parse_labels, read_labels
from workbench.formats.labels.words import choose_word_tier, is_pause, word_intervals, word_tier
from workbench.formats.labels.writing import LABEL_FORMATS, LabelFormat, format_of, label_bytes, write_labels

__all__ = [
    "LABEL_FORMATS",
    "LABEL_SUFFIXES",
    "Interval",
    "LabelFormat",
    "Labels",
    "Tier",
    "choose_word_tier",
    "find_labels",
    "format_of",
    "is_pause",
    "label_bytes",
    "labels_from_json",
    "labels_report",
    "labels_to_json",
    "parse_labels",
    "read_labels",
    "word_intervals",
    "word_tier",
    "write_labels",
]
