"""Where a path may start and stop."""

from dataclasses import astuple, dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Ends:
    """The share of each word, 0 to 1, that a path may leave out at its start and at its end.

    A path starts in the first row or column and stops in the last row or column. Leaving frames out earns
    nothing by itself: those before the start are charged at the first cell's cost, and the total is divided
    by the normaliser of the cell where the path stops.

    A start of 1 means that the word is searched for the other. The frames outside the match are then free,
    and the normaliser is that of the other word against itself.
    """

    test_start: float = 0.0
    test_end: float = 0.0
    reference_start: float = 0.0
    reference_end: float = 0.0

    def __post_init__(self) -> None:
        if not all(0 <= share <= 1 for share in astuple(self)):
            raise ValueError("the share of a word that a path may leave out lies between 0 and 1")
        if self.test_start == self.reference_start == 1:
            raise ValueError("only one of the two words can be searched for the other")

    @staticmethod
    def relaxed(share: float) -> "Ends":
        """Either word may lose up to this share at each end, which forgives misplaced endpoints."""
        return Ends(test_start=share, test_end=share, reference_start=share, reference_end=share)

    @staticmethod
    def open_end() -> "Ends":
        """The test may be only the beginning of the reference."""
        return Ends(reference_end=1)

    @staticmethod
    def subsequence(of: Literal["test", "reference"] = "reference") -> "Ends":
        """The other word, whole, is matched to the best stretch of this one."""
        if of not in ("test", "reference"):
            raise ValueError(f'a subsequence is of the "test" or of the "reference", not {of!r}')
        return Ends(test_start=1, test_end=1) if of == "test" else Ends(reference_start=1, reference_end=1)


FIXED = Ends()
