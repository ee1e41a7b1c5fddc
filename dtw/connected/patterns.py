"""The step patterns under which strings of different words can be compared."""

import math
from collections.abc import Mapping
from types import MappingProxyType

from dtw.patterns import PATTERNS, Pattern, get_pattern, parse_pattern

DEFAULT_PATTERN = "fluent"

_FLUENT = parse_pattern(
    "(1,1); (1,0); (1,1)*1/2 (0,1)*1/2; (1,1)*1/3 (0,1)*1/3 (0,1)*1/3",
    name=DEFAULT_PATTERN,
    label="Hold, up to slope 3",
)


def _qualifies(pattern: Pattern) -> bool:
    return (
        pattern.first_weight == 1
        and not pattern.timed
        and all(
            move.origin[0] > 0 and math.isclose(sum(weight for _, _, weight in move.cells), move.origin[0])
            for move in pattern.moves
        )
    )


CONNECTED_PATTERNS: Mapping[str, Pattern] = MappingProxyType(
    {pattern.name: pattern for pattern in (_FLUENT, *PATTERNS.values()) if _qualifies(pattern)}
)
"""`fluent`, and those of `dtw.PATTERNS` in which every move advances the test, and each test frame weighs 1.

Every string's total then has the same normaliser, the test's length, so the least total is the best string.
"""


def connected_pattern(pattern: Pattern | str) -> Pattern:
    """The pattern of this name, or the pattern itself; `ValueError` if it does not qualify."""
    found = _FLUENT if pattern == DEFAULT_PATTERN else get_pattern(pattern)
    if not _qualifies(found):
        raise ValueError(
            f"the pattern {found.name} cannot join words: every move must advance the test, "
            "and the weights must add up to the test length"
        )
    return found
