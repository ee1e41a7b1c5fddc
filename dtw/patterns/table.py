"""A step pattern as a table. Offsets are (test frames, reference frames)."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

NORMALISATIONS = {"N+M": (1.0, 1.0), "N": (1.0, 0.0), "M": (0.0, 1.0), "(N+M)/2": (0.5, 0.5), "1": (0.0, 0.0)}


@dataclass(frozen=True)
class Move:
    """One way into a cell. Every offset counts back from that cell, the target."""

    origin: tuple[int, int]
    """The cell whose accumulated cost the move extends."""
    cells: tuple[tuple[int, int, float], ...]
    """(di, dj, weight) of each local cost paid, in the order travelled; the last is the target."""
    time_ratio: float = math.inf
    """The move is barred if the time it covers in one word exceeds this multiple of that in the other."""

    def __post_init__(self) -> None:
        if not self.cells or self.cells[-1][:2] != (0, 0):
            raise ValueError("a move's last cell is its target, at offset (0, 0)")
        if any(di < 0 or dj < 0 or di + dj == 0 for di, dj, _ in self.steps):
            raise ValueError("every step of a move goes forward in at least one word, and back in neither")
        if not all(0 <= weight < math.inf for _, _, weight in self.cells):
            raise ValueError("a weight is a finite number, zero or more")
        if not self.time_ratio >= 1:
            raise ValueError(f"a move's time ratio is at least 1, not {self.time_ratio:g}")

    @staticmethod
    def from_steps(*steps: tuple[int, int, float], time_ratio: float = math.inf) -> "Move":
        """The move made of these forward steps, each (di, dj, weight of the cell it lands on).

        >>> Move.from_steps((1, 1, 2), (0, 1, 1)).cells
        ((0, 1, 2.0), (0, 0, 1.0))
        """
        back_i = back_j = 0
        cells = []
        for di, dj, weight in reversed(steps):
            cells.append((back_i, back_j, float(weight)))
            back_i, back_j = back_i + di, back_j + dj
        return Move((back_i, back_j), tuple(reversed(cells)), time_ratio)

    @property
    def points(self) -> tuple[tuple[int, int], ...]:
        """The line to draw in a diagram: origin first, ending at the target (0, 0); none is positive."""
        return tuple((-di, -dj) for di, dj in (self.origin, *(cell[:2] for cell in self.cells)))

    @property
    def steps(self) -> tuple[tuple[int, int, float], ...]:
        """Each leg of `points`, as (di, dj, weight)."""
        legs = zip(pairwise(self.points), self.cells, strict=True)
        return tuple((b[0] - a[0], b[1] - a[1], cell[2]) for (a, b), cell in legs)

    @property
    def slope(self) -> float:
        """Reference frames for each test frame."""
        return self.origin[1] / self.origin[0] if self.origin[0] else math.inf

    def transposed(self) -> "Move":
        cells = tuple((dj, di, weight) for di, dj, weight in self.cells)
        return Move((self.origin[1], self.origin[0]), cells, self.time_ratio)

    def __str__(self) -> str:
        terms = [f"D{_indices(*self.origin)}"]
        for di, dj, weight in self.cells:
            if weight:
                terms.append(f"{'' if weight == 1 else f'{weight:.3g} '}d{_indices(di, dj)}")
        condition = f", if the times are within {self.time_ratio:g}:1" if self.time_ratio < math.inf else ""
        return " + ".join(terms) + condition


@dataclass(frozen=True)
class Pattern:
    """The moves a path is made of, and what its total is divided by. The earlier move wins a tie."""

    name: str
    label: str
    moves: tuple[Move, ...]
    first_weight: float
    normalisation: str = "N+M"
    """One of "N+M", "N", "M" and "(N+M)/2", for N test frames and M reference frames; or "1", for none."""

    def __post_init__(self) -> None:
        if not self.moves:
            raise ValueError("a pattern needs at least one move")
        if not 0 <= self.first_weight < math.inf:
            raise ValueError("the first cell's weight is a finite number, zero or more")
        if self.normalisation not in NORMALISATIONS:
            raise ValueError(f"divide by one of {', '.join(NORMALISATIONS)}; not {self.normalisation!r}")

    def normaliser(self, n: int, m: int) -> float:
        per_test, per_reference = NORMALISATIONS[self.normalisation]
        return per_test * n + per_reference * m if per_test or per_reference else 1.0

    @cached_property
    def reach(self) -> tuple[int, int]:
        """The furthest that any move looks back in each word: the size of the diagram."""
        return max(move.origin[0] for move in self.moves), max(move.origin[1] for move in self.moves)

    @cached_property
    def slopes(self) -> tuple[float, float]:
        """The least and greatest slope of any move; (0, inf) is no limit."""
        return min(move.slope for move in self.moves), max(move.slope for move in self.moves)

    @cached_property
    def sure_slopes(self) -> tuple[float, float]:
        """`slopes`, counting only the moves that are allowed however long the frames last."""
        slopes = [move.slope for move in self.moves if move.time_ratio == math.inf] or self.slopes
        return min(slopes), max(slopes)

    @cached_property
    def timed(self) -> bool:
        """Whether any move depends on how long the frames last."""
        return any(move.time_ratio < math.inf for move in self.moves)

    @cached_property
    def run_moves(self) -> tuple[Move, ...]:
        """Moves by rising slope, of which two neighbours make up any run within `slopes`.

        There are none unless all paths between two cells weigh the same, as under Myers's c and d.
        """
        shortest = {move.origin: move for move in self.moves if math.gcd(*move.origin) == 1}
        moves = sorted(shortest.values(), key=lambda move: move.slope)
        per_i, per_j = NORMALISATIONS[self.normalisation]
        even = all(
            math.isclose(
                sum(weight for _, _, weight in move.cells), per_i * move.origin[0] + per_j * move.origin[1]
            )
            for move in self.moves
        )
        if self.timed or not even or len(moves) < 2 or (moves[0].slope, moves[-1].slope) != self.slopes:
            return ()
        gapless = all(a * d - b * c == 1 for (a, b), (c, d) in pairwise(move.origin for move in moves))
        return tuple(moves) if gapless else ()

    def recurrence(self) -> str:
        """The equations, one move to a line, with D the accumulated cost and d the local cost."""
        lines = ["D(i, j) = min of", *(f"    {move}" for move in self.moves)]
        divisor = self.normalisation if len(self.normalisation) == 1 else f"({self.normalisation})"
        first = "" if self.first_weight == 1 else f"{self.first_weight:g} "
        return "\n".join([*lines, f"D(0, 0) = {first}d(0, 0)", f"distance = D(N-1, M-1) / {divisor}"])

    def __str__(self) -> str:
        return self.recurrence()


def _indices(di: int, dj: int) -> str:
    return f"({f'i-{di}' if di else 'i'}, {f'j-{dj}' if dj else 'j'})"
