"""One test against every reference."""

from collections.abc import Sequence

import numpy as np

import dsp
import dtw
from workbench.recipe import Recipe
from workbench.stages.alignment.axes import (
    Axis,
    Embedding,
    Floats,
    Integers,
    embed,
    silence_like,
    user_errors,
)
from workbench.stages.token import Token


class Matcher:
    """Gives `compare`'s distances, to about six digits, without its grids. Any thread may use it.

    Making one is cheap when most of the tokens have been in another, so when a reference changes, make a
    new matcher.
    """

    def __init__(self, references: Sequence[Token], recipe: Recipe) -> None:
        options = recipe.alignment
        self._distance = distance = dsp.get_distance(recipe.features.distance)
        self._duration, pattern = options.duration_method(), options.step_pattern()
        self._timed, self._shifts = pattern.timed, options.method == "shift"
        self._bank: dtw.TemplateBank | dtw.BlockBank | dtw.ShiftBank
        metric, lengths = distance.metric, [token.lengths for token in references]
        with user_errors():
            templates = self._rows(references, distance.as_reference)
            if self._shifts and references:
                silence = silence_like(references[0])
                frames = distance.as_test(silence), distance.as_reference(silence)
                self._bank = dtw.ShiftBank(templates, metric=metric, silence=frames)
            elif self._duration == "block":
                self._bank = dtw.BlockBank(
                    templates, lengths, pattern, metric=metric, region=options.region()
                )
            else:
                self._bank = dtw.TemplateBank(
                    templates,
                    pattern,
                    metric=metric,
                    region=options.region(),
                    ends=options.path_ends(),
                    lengths=lengths if self._duration == "weight" else None,
                    repeats=lengths if self._duration == "expand" else None,
                    durations=[self._durations(token) for token in references] if self._timed else None,
                )

    def distances(self, test: Token) -> Floats:
        """(references,) inf where no path exists."""
        bank = self._bank
        with user_errors():
            (rows,) = self._rows([test], self._distance.as_test)
            if isinstance(bank, dtw.ShiftBank):
                distances = bank.distances(rows)
            elif isinstance(bank, dtw.BlockBank):
                distances = bank.distances(rows, lengths=test.lengths)
            else:
                distances = bank.distances(rows, **self._timing(test))
        return self._distance.scale * distances

    @property
    def nbytes(self) -> int:
        """The memory that the references take in the bank."""
        return self._bank.nbytes

    def local_distances(self, test: Token) -> int:
        """How many of them `distances` computes for this test."""
        (rows,) = self._rows([test], self._distance.as_test)
        if isinstance(self._bank, dtw.TemplateBank):
            return self._bank.costs_computed(rows, **self._timing(test))
        return self._bank.costs_computed(rows)

    def nearest(self, test: Token, k: int = 1) -> tuple[Integers, Floats]:
        """The indices and distances of the `k` best references that have a path, best first."""
        if not isinstance(self._bank, dtw.TemplateBank):
            distances = self.distances(test)
            best = np.argsort(distances, kind="stable")[: min(k, np.isfinite(distances).sum())]
            return best, distances[best]
        with user_errors():
            (rows,) = self._rows([test], self._distance.as_test)
            best, distances = self._bank.nearest(rows, k, **self._timing(test))
        return best, self._distance.scale * distances

    def _rows(self, tokens: Sequence[Token], embedding: Embedding) -> list[Floats]:
        embedded = embed(tokens, embedding)
        if not self._shifts:
            return embedded
        pairs = zip(embedded, tokens, strict=True)
        return [rows if len(rows) == token.frames else rows.repeat(token.lengths, 0) for rows, token in pairs]

    def _durations(self, token: Token) -> Floats:
        return Axis.of(token, by_segment=self._duration != "expand").durations

    def _timing(self, test: Token) -> dict[str, Floats | Integers | None]:
        return {
            "lengths": test.lengths if self._duration == "weight" else None,
            "durations": self._durations(test) if self._timed else None,
            "repeats": test.lengths if self._duration == "expand" and not self._shifts else None,
        }
