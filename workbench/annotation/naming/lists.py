"""A list with its repeats, and what naming a recording from it gives."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from workbench.annotation.naming.trellis import Kind
from workbench.errors import WordWarpError
from workbench.formats.word_lists import Item
from workbench.project import Recording
from workbench.project.names import name_words

Order = Literal["row", "list"]
ORDERS: dict[Order, str] = {"row": "each word in a row", "list": "the whole list over"}
MOST_REPEATS = 100


class Finding(NamedTuple):
    """A place where the recording departs from the list."""

    kind: Kind
    time: float
    name: str
    """Empty for a noise."""
    word_id: int | None
    """None for a skipped word."""

    def __str__(self) -> str:
        what = {
            Kind.SKIPPED: f"“{self.name}” was skipped",
            Kind.EXTRA: f"“{self.name}” was said once more",
            Kind.SPLIT: f"“{self.name}” was found in two parts, which are joined",
            Kind.NOISE: "a sound that is not on the list gets no name",
        }
        return f"at {self.time:.2f} s, {what[self.kind]}"


@dataclass(frozen=True)
class Naming:
    recording: Recording
    """With its words named."""
    order: Order
    findings: tuple[Finding, ...] = ()
    doubt: str = ""
    """Why many of the names may be wrong, if there is such a reason."""

    @property
    def summary(self) -> str:
        """Such as "2 skipped, 1 noise"; empty if the recording follows the list."""
        counts = Counter(finding.kind for finding in self.findings)
        return ", ".join(
            f"{n:,} {kind}{'s' * (n > 1 and kind is not Kind.SKIPPED)}" for kind, n in counts.items()
        )


def repeated(items: Sequence[Item], repeats: int, order: Order) -> list[Item]:
    """The items in the order in which they were to be read."""
    if not 1 <= repeats <= MOST_REPEATS:
        raise WordWarpError(f"a list is repeated between 1 and {MOST_REPEATS} times, not {repeats}")
    if order not in ORDERS:
        raise WordWarpError(f"the order of the repeats is {' or '.join(ORDERS)}, not {order!r}")
    return [item for item in items for _ in range(repeats)] if order == "row" else list(items) * repeats


def name_in_order(
    recording: Recording, items: Sequence[Item], *, repeats: int = 1, order: Order = "row", first: int = 0
) -> Naming:
    """The words from position `first` take the list's names one after another."""
    return Naming(name_words(recording, repeated(items, repeats, order), first), order)
