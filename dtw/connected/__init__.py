"""Connected words (Silverman and Morgan 1990, section 5). See docs/reference/connected.md.

Every decoder takes a (test frames, rows) matrix of local costs and the `Stack` that lays out its columns.
"""

from dtw.connected.grammar import Arc, Grammar
from dtw.connected.levels import level_building
from dtw.connected.paths import trellis, word_path
from dtw.connected.patterns import CONNECTED_PATTERNS
from dtw.connected.result import Candidate, Counts, Level, Word, WordString
from dtw.connected.single_pass import OnePass, one_pass
from dtw.connected.stack import Stack
from dtw.connected.stretches import two_level

__all__ = [
    "CONNECTED_PATTERNS",
    "Arc",
    "Candidate",
    "Counts",
    "Grammar",
    "Level",
    "OnePass",
    "Stack",
    "Word",
    "WordString",
    "level_building",
    "one_pass",
    "trellis",
    "two_level",
    "word_path",
]
