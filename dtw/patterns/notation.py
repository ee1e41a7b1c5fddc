"""A pattern on one line of text, such as `(1,1)*2; (1,0); (0,1) / N+M`."""

import math
import re

from dtw.patterns.table import NORMALISATIONS, Move, Pattern

MOST_MOVES = 32
LONGEST_MOVE = 16
HEAVIEST_WEIGHT = 1000

_NUMBER = r"\d+(?:\.\d*)?(?:e-?\d+)?|\.\d+"
_STEP = re.compile(rf"\(\s*(\d+)\s*,\s*(\d+)\s*\)(?:\s*\*\s*({_NUMBER})(?:/([1-9]\d*))?)?\s*")
_CONDITION = re.compile(rf"within\s+({_NUMBER})$")
_DIVISOR = re.compile(r"/\s*(\(?\s*[A-Za-z].*|(?<=\s)1)$")


def parse_pattern(text: str, *, name: str = "custom", label: str = "Your own table") -> Pattern:
    """Read a pattern from text; `ValueError` names the part that is wrong.

    Moves are separated by `;`. A move is one or more steps `(test frames, reference frames)`, each with
    an optional `*weight` for the cell it lands on, and may end in `within R` (see `Move.time_ratio`).
    A final `/ N+M`, `/ N`, `/ M`, `/ (N+M)/2` or `/ 1` is the normalisation; without one, it is whichever
    the weights add up to, or else N+M. The first cell weighs what the move `(1,1)` does.

    >>> print(parse_pattern("(1,1); (1,1)(1,0); (1,1)*1/2 (0,1)*1/2"))
    D(i, j) = min of
        D(i-1, j-1) + d(i, j)
        D(i-2, j-1) + d(i-1, j) + d(i, j)
        D(i-1, j-2) + 0.5 d(i, j-1) + 0.5 d(i, j)
    D(0, 0) = d(0, 0)
    distance = D(N-1, M-1) / N
    """
    divisor = _DIVISOR.search(text.strip())
    table = text.strip()[: divisor.start()] if divisor else text
    moves = tuple(_parse_move(part.strip()) for part in re.split(r"[;\n]", table) if part.strip())
    if not 1 <= len(moves) <= MOST_MOVES:
        raise ValueError(f"a table has 1 to {MOST_MOVES} moves, such as (1,1)*2; (1,0); (0,1)")
    normalisation = _normalisation(divisor[1]) if divisor else _implied_normalisation(moves)
    diagonals = (move.cells[0][2] for move in moves if move.origin == (1, 1) and len(move.cells) == 1)
    return Pattern(name, label, moves, next(diagonals, 1.0), normalisation)


def format_pattern(pattern: Pattern) -> str:
    """The text that `parse_pattern` reads back: a starting point for a table of one's own."""
    return f"{'; '.join(map(_format_move, pattern.moves))} / {pattern.normalisation}"


def _parse_move(text: str) -> Move:
    condition = _CONDITION.search(text)
    position, end = 0, condition.start() if condition else len(text)
    steps: list[tuple[int, int, float]] = []
    while position < end or not steps:
        step = _STEP.match(text, position, end)
        if step is None:
            raise ValueError(f"cannot read {text[position:]!r}; a step looks like (1,0) or (1,1)*2")
        steps.append((int(step[1]), int(step[2]), float(step[3] or 1) / float(step[4] or 1)))
        position = step.end()
    try:
        move = Move.from_steps(*steps, time_ratio=float(condition[1]) if condition else math.inf)
    except ValueError as error:
        raise ValueError(f"{text!r}: {error}") from None
    if max(move.origin) > LONGEST_MOVE:
        raise ValueError(f"{text!r}: a move covers at most {LONGEST_MOVE} frames")
    if any(weight > HEAVIEST_WEIGHT for _, _, weight in steps):
        raise ValueError(f"{text!r}: a weight is at most {HEAVIEST_WEIGHT}")
    return move


def _normalisation(text: str) -> str:
    compact = "".join(text.split()).upper()
    return "N+M" if compact == "(N+M)" else compact


def _implied_normalisation(moves: tuple[Move, ...]) -> str:
    paid = [(move.origin, sum(weight for _, _, weight in move.cells)) for move in moves]
    for name, (per_test, per_reference) in NORMALISATIONS.items():
        if all(math.isclose(weight, per_test * di + per_reference * dj) for (di, dj), weight in paid):
            return name
    return "N+M"


def _format_move(move: Move) -> str:
    steps = " ".join(f"({di},{dj}){_format_weight(weight)}" for di, dj, weight in move.steps)
    return steps if move.time_ratio == math.inf else f"{steps} within {move.time_ratio:g}"


def _format_weight(weight: float) -> str:
    if weight == 1:
        return ""
    thirds = round(3 * weight)
    return f"*{thirds}/3" if thirds % 3 and thirds / 3 == weight else f"*{weight:.12g}"
