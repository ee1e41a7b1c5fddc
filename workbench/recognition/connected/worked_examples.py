"""Two searches small enough to follow by hand: Silverman and Morgan (1990), sections 2 and 7."""

from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from dsp.arrays import Floats
from dtw.hmm import bigram_sentence, viterbi
from workbench.errors import WordWarpError

MOST_OUTPUTS = 12


@dataclass(frozen=True)
class Probabilities:
    """A table of them, with its names."""

    title: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    values: tuple[tuple[float, ...], ...]

    def with_value(self, row: int, column: int, value: float) -> "Probabilities":
        if not 0 <= value <= 1:
            raise WordWarpError(f"a probability lies between 0 and 1, which {value:g} does not")
        values = np.array(self.values)
        values[row, column] = value
        return replace(self, values=tuple(map(tuple, values.tolist())))


class Offer(NamedTuple):
    """One way into a node: a row of the paper's Table III."""

    source: int
    before: float
    transition: float
    output: float
    total: float


@dataclass(frozen=True, eq=False)
class Trellis:
    states: tuple[str, ...]
    times: tuple[str, ...]
    """What to call each time; the first is the start."""
    scores: Floats
    """(times, states): D, or minus infinity where no path leads."""
    path: tuple[int, ...]
    """The best state at each time; empty if no path reaches the last."""
    terms: tuple[str, str, str]
    """The names of an offer's `before`, `transition` and `output`."""
    operator: str
    """How the last two combine: "·" or "+"."""
    _transitions: Floats
    _outputs: Floats
    """(states, states) as [from, to], and (times - 1, states, states)."""

    @property
    def score(self) -> float | None:
        return float(self.scores[-1, self.path[-1]]) if self.path else None

    def offers(self, time: int, state: int) -> list[Offer]:
        """The ways into a node after the start, of which D is the greatest."""
        parts = self.scores[time - 1], self._transitions[:, state], self._outputs[time - 1, :, state]
        return [
            Offer(source, before, a, b, before + (a * b if self.operator == "·" else a + b))
            for source, (before, a, b) in enumerate(np.column_stack(parts).tolist())
            if np.isfinite([before, a, b]).all()
        ]


_WORDS = ("cat", "fat", "sat", "that")


@dataclass(frozen=True)
class SentenceExample:
    """The best four-word sentence, from a recogniser's doubts and a bigram grammar: eqs. 2.1-2.3."""

    title: ClassVar = "The best sentence (bigram DP)"
    recurrence: ClassVar = "D(n, word) = max over the word before of D(n − 1, before) + Q · P"
    tables: tuple[Probabilities, ...] = (
        Probabilities(
            "P: the word was said at this time (Table I)",
            _WORDS,
            ("1", "2", "3", "4"),
            (
                (0.229, 0.242, 0.300, 0.226),
                (0.257, 0.253, 0.200, 0.290),
                (0.243, 0.227, 0.267, 0.290),
                (0.271, 0.273, 0.233, 0.194),
            ),
        ),
        Probabilities(
            "Q: the word follows this one (Table II)",
            _WORDS,
            ("silence", *_WORDS),
            (
                (0.10, 0.05, 0.50, 0.10, 0.45),
                (0.40, 0.10, 0.20, 0.30, 0.45),
                (0.10, 0.50, 0.10, 0.30, 0.05),
                (0.40, 0.35, 0.20, 0.30, 0.05),
            ),
        ),
    )

    def solve(self) -> Trellis:
        heard, follows = (np.transpose(table.values) for table in self.tables)
        found = bigram_sentence(heard, follows[1:], follows[0])
        # Silence, w(0) in the paper, is where every sentence starts, and no word leads back to it.
        scores = np.pad(found.trellis, ((1, 0), (1, 0)), constant_values=-np.inf)
        scores[0, 0] = 0
        follows, heard = (np.pad(p, ((0, 0), (1, 0)), constant_values=-np.inf) for p in (follows, heard))
        return Trellis(
            ("silence", *_WORDS),
            ("start", *(f"time {n}" for n in self.tables[0].columns)),
            scores,
            (0, *(found.states + 1).tolist()),
            ("D", "Q", "P"),
            "·",
            follows,
            np.repeat(heard[:, None], len(follows), axis=1),
        )


SOUNDS = {"F": "fricative", "V": "vowel", "N": "nasal"}
_STATES = ("1 (s)", "2 (e)", "3 (v)", "4 (ə)", "5 (n)")
_LINKS = {
    (0, 0): (0.6, 0.90, 0.05, 0.05),
    (0, 1): (0.4, 0.20, 0.75, 0.05),
    (1, 1): (0.6, 0.05, 0.85, 0.10),
    (1, 2): (0.4, 0.70, 0.20, 0.10),
    (2, 2): (0.3, 0.70, 0.15, 0.15),
    (2, 3): (0.5, 0.10, 0.80, 0.10),
    (2, 4): (0.2, 0.10, 0.10, 0.80),
    (3, 3): (0.4, 0.05, 0.75, 0.20),
    (3, 4): (0.6, 0.05, 0.15, 0.80),
    (4, 4): (1.0, 0.05, 0.10, 0.85),
}


@dataclass(frozen=True)
class ViterbiExample:
    """Eqs. 7.8-7.10, on a made-up model of "seven". The paper gives no numbers for its five states."""

    title: ClassVar = "Viterbi, outputs on transitions"
    recurrence: ClassVar = "D(i, n) = max over the state m before of D(i − 1, m) + log a + log b"
    outputs: str = "F F V V F V N N"
    """The classes of sound that were heard, as keys of `SOUNDS`."""
    tables: tuple[Probabilities, ...] = (
        Probabilities(
            "A made-up “seven”. a: the transition is taken. b: it then gives a fricative, vowel or nasal.",
            ("a", *(f"b({sound})" for sound in SOUNDS)),
            tuple(f"{m + 1}→{n + 1}" for m, n in _LINKS),
            tuple(zip(*_LINKS.values(), strict=True)),
        ),
    )

    def solve(self) -> Trellis:
        heard = "".join(self.outputs.upper().replace(",", " ").split())
        if not 0 < len(heard) <= MOST_OUTPUTS or set(heard) - set(SOUNDS):
            choices = ", ".join(f"{key} ({name})" for key, name in SOUNDS.items())
            raise WordWarpError(f"The outputs must be 1 to {MOST_OUTPUTS} of {choices}.")
        links = np.zeros((1 + len(SOUNDS), len(_STATES), len(_STATES)))
        sources, targets = np.transpose(list(_LINKS))
        links[:, sources, targets] = self.tables[0].values
        with np.errstate(divide="ignore"):
            start, logs = np.log(np.eye(len(_STATES))[0]), np.log(links)
        outputs = logs[[1 + list(SOUNDS).index(sound) for sound in heard]]
        found = viterbi(start, logs[0], outputs)
        times, path = ("start", *heard), tuple(found.states.tolist())
        return Trellis(_STATES, times, found.trellis, path, ("D", "log a", "log b"), "+", logs[0], outputs)


WorkedExample = SentenceExample | ViterbiExample
WORKED_EXAMPLES: dict[str, WorkedExample] = {"sentence": SentenceExample(), "viterbi": ViterbiExample()}
