"""Step patterns: tables that compute, print their recurrence and describe their diagram."""

from dtw.patterns.catalogue import FAMILIES, PATTERNS, get_pattern
from dtw.patterns.notation import format_pattern, parse_pattern
from dtw.patterns.table import Move, Pattern

__all__ = ["FAMILIES", "PATTERNS", "Move", "Pattern", "format_pattern", "get_pattern", "parse_pattern"]
