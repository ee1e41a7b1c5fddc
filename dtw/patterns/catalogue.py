"""The patterns of the literature, under dtw-python's names where it has one."""

import difflib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType

from dtw.patterns.notation import parse_pattern
from dtw.patterns.table import Move, Pattern

# Sakoe and Chiba's slope constraint P: the slope it allows, and its symmetric and asymmetric tables.
_SAKOE_CHIBA = {
    "P0": ("any slope", "(1,1)*2; (1,0); (0,1)", "(1,1); (1,0); (0,1)*0"),
    "P05": (
        "slope 3",
        "(1,1)*2; (1,1)*2 (1,0); (1,1)*2 (0,1); (1,1)*2 (1,0) (1,0); (1,1)*2 (0,1) (0,1)",
        "(1,1); (1,1) (1,0); (1,1)*1/2 (0,1)*1/2; (1,1) (1,0) (1,0); (1,1)*1/3 (0,1)*1/3 (0,1)*1/3",
    ),
    "P1": ("slope 2", "(1,1)*2; (1,1)*2 (1,0); (1,1)*2 (0,1)", "(1,1); (1,1) (1,0); (1,1)*1/2 (0,1)*1/2"),
    "P2": (
        "slope 1.5",
        "(1,1)*2; (1,1)*2 (1,1)*2 (1,0); (1,1)*2 (1,1)*2 (0,1)",
        "(1,1); (1,1) (1,1) (1,0); (1,1)*2/3 (1,1)*2/3 (0,1)*2/3",
    ),
}

# Myers's productions (Brown, fig. 3.4), in the order travelled, and his weightings of a step.
_MYERS_TYPES = {
    "I": [[(1, 1)], [(1, 1), (1, 0)], [(1, 1), (0, 1)]],
    "II": [[(1, 1)], [(2, 1)], [(1, 2)]],
    "III": [[(1, rise)] + [(1, 0)] * held for held in range(2) for rise in (1, 2)],
    "IV": [[(1, rise)] + [(1, 0)] * held for held in range(3) for rise in (1, 2, 3)],
}
_MYERS_WEIGHTINGS: dict[str, Callable[[int, int], int]] = {
    "a": min,
    "b": max,
    "c": lambda di, dj: di,
    "d": lambda di, dj: di + dj,
}

_OTHERS = {
    "symmetric1": ("Unit weights", "(1,1); (1,0); (0,1) / N+M"),
    "russell": ("Russell", "(1,1); (1,0); (0,1) / N+M"),
    "asymmetric": ("Hold, step or skip", "(1,1); (1,0); (1,2)"),
    # Tying each held frame to the step before it forbids two in a row, with no greedy test.
    "itakura": ("Itakura", "(1,1); (1,2); (1,1) (1,0); (1,2) (1,0)"),
    "fivePath": (
        "Five paths, timed",
        "(1,1)*2; (1,1)*2 (1,0); (1,1)*2 (0,1); (1,1)*2 (1,0) (1,0) within 2; (1,1)*2 (0,1) (0,1) within 2",
    ),
    # Eq. 9 in grid coordinates: a step off the diagonal is (2,0) or (0,2), and never follows another.
    "davis": ("Davis and Mermelstein", "(1,1); (1,1) (2,0)*1.5; (1,1) (0,2)*1.5 / (N+M)/2"),
}


def _sakoe_chiba() -> Iterator[Pattern]:
    for constraint, (slope, symmetric, asymmetric) in _SAKOE_CHIBA.items():
        name = "symmetric2" if constraint == "P0" else f"symmetric{constraint}"
        yield parse_pattern(symmetric, name=name, label=f"Symmetric, {slope}")
        by_test = parse_pattern(asymmetric, name=f"asymmetric{constraint}", label=f"By test, {slope}")
        yield by_test
        yield replace(
            by_test,
            name=f"vertical{constraint}",
            label=f"By ref., {slope}",
            moves=tuple(move.transposed() for move in by_test.moves),
            normalisation="M",
        )


def _myers() -> Iterator[Pattern]:
    for kind, productions in _MYERS_TYPES.items():
        for letter, weigh in _MYERS_WEIGHTINGS.items():
            moves = tuple(
                Move.from_steps(*((*step, weigh(*step)) for step in steps)) for steps in productions
            )
            normalisation = "N+M" if letter == "d" else "N"
            plain = Pattern(
                f"type{kind}{letter}", f"Myers {kind} {letter}", moves, weigh(1, 1), normalisation
            )
            yield plain
            if any(len(move.cells) > 1 for move in moves):
                smoothed = tuple(map(_smoothed, moves))
                yield replace(plain, name=f"{plain.name}s", label=f"{plain.label}, smooth", moves=smoothed)


def _smoothed(move: Move) -> Move:
    mean = sum(weight for _, _, weight in move.cells) / len(move.cells)
    return Move(move.origin, tuple((di, dj, mean) for di, dj, _ in move.cells))


FAMILIES: Mapping[str, tuple[Pattern, ...]] = MappingProxyType(
    {
        "Sakoe and Chiba": tuple(_sakoe_chiba()),
        "Others": tuple(
            parse_pattern(text, name=name, label=label) for name, (label, text) in _OTHERS.items()
        ),
        "Myers": tuple(_myers()),
    }
)
PATTERNS: Mapping[str, Pattern] = MappingProxyType(
    {pattern.name: pattern for family in FAMILIES.values() for pattern in family}
)


def get_pattern(pattern: str | Pattern) -> Pattern:
    """The pattern of this name, or the pattern itself."""
    if isinstance(pattern, Pattern):
        return pattern
    if not isinstance(pattern, str):
        raise ValueError(f"a step pattern is a name or a dtw.Pattern, not {type(pattern).__name__}")
    if pattern not in PATTERNS:
        near = difflib.get_close_matches(pattern, PATTERNS, n=1)
        hint = f"did you mean {near[0]}?" if near else "dtw.PATTERNS lists them"
        raise ValueError(f"there is no step pattern {pattern!r}; {hint}")
    return PATTERNS[pattern]
