"""Which word may follow which, as a finite-state network that every decoder searches."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Arc(NamedTuple):
    source: int
    word: str
    target: int
    cost: float = 0.0


@dataclass(frozen=True)
class Grammar:
    """A string is legal if its words lead along arcs from `start` to a state in which it may end."""

    arcs: tuple[Arc, ...]
    final: tuple[float, ...]
    """The cost of ending in each state; infinite where a string may not end."""
    start: int = 0

    def __post_init__(self) -> None:
        used = {self.start, *(arc.source for arc in self.arcs), *(arc.target for arc in self.arcs)}
        if min(used) < 0 or max(used) >= self.states:
            raise ValueError(f"the grammar's states must lie between 0 and {self.states - 1}")
        if not all(cost > -math.inf for cost in (*self.final, *(arc.cost for arc in self.arcs))):
            raise ValueError("a grammar's costs must not be NaN or minus infinity")

    @property
    def states(self) -> int:
        return len(self.final)

    @staticmethod
    def free(words: Iterable[str]) -> "Grammar":
        """Any number of `words` in any order."""
        return Grammar(tuple(Arc(0, word, 0) for word in dict.fromkeys(words)), (0.0,))

    @staticmethod
    def transcript(words: Sequence[str]) -> "Grammar":
        """Exactly this string, which makes decoding a forced alignment."""
        arcs = tuple(Arc(k, word, k + 1) for k, word in enumerate(words))
        return Grammar(arcs, (math.inf,) * len(words) + (0.0,))

    @staticmethod
    def bigram(pairs: Mapping[tuple[str | None, str | None], float], *, weight: float = 1.0) -> "Grammar":
        """Only these (word, next word) pairs, each at a cost of -`weight` * ln(its probability).

        None stands for the start or the end of the string. If no pair names the start, any word may come
        first; if none names the end, any may come last. Probabilities of 1 give a word-pair grammar.

        Examples
        --------
        >>> Grammar.bigram({(None, "go"): 1, ("go", "left"): 1, ("left", None): 1}).final
        (inf, inf, 0.0)
        """
        if not all(0 <= probability <= 1 for probability in pairs.values()):
            raise ValueError("probabilities must lie between 0 and 1")
        words = list(dict.fromkeys(word for pair in pairs for word in pair if word is not None))
        state = {word: k for k, word in enumerate([None, *words])}
        costs = {pair: weight * abs(math.log(p)) for pair, p in pairs.items() if p > 0}
        if all(before is not None for before, _ in pairs):
            costs |= {(None, word): 0.0 for word in words}
        if all(after is not None for _, after in pairs):
            costs |= {(word, None): 0.0 for word in words}
        arcs = tuple(Arc(state[a], b, state[b], cost) for (a, b), cost in costs.items() if b is not None)
        return Grammar(arcs, tuple(costs.get((word, None), math.inf) for word in state))

    def of_length(self, count: int) -> "Grammar":
        """The strings of this grammar that have exactly `count` words."""
        if count < 0:
            raise ValueError(f"count must not be negative, not {count}")
        n = self.states
        arcs = tuple(
            Arc(k * n + source, word, (k + 1) * n + target, cost)
            for k in range(count)
            for source, word, target, cost in self.arcs
        )
        return Grammar(arcs, (math.inf,) * (count * n) + self.final, self.start)

    def entries(self) -> dict[str, dict[int, dict[int, float]]]:
        """word -> target state -> source state -> cost. Arcs into one target share a search of the word."""
        entries: dict[str, dict[int, dict[int, float]]] = {}
        for source, word, target, cost in self.arcs:
            sources = entries.setdefault(word, {}).setdefault(target, {})
            sources[source] = min(cost, sources.get(source, math.inf))
        return entries
