"""Russell's timescale variability for a vocabulary: step profiles, path validity and the combined rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import dsp
import dtw
from dsp.arrays import Floats
from dtw.checks import check_size
from dtw.templates import TimescaleModel, combined_choice
from workbench.project import Take
from workbench.recipe import Recipe
from workbench.recognition.isolated.ranking import Candidate, Ranking
from workbench.recognition.isolated.templates import Template, Words, spread
from workbench.stages.alignment.axes import user_errors
from workbench.stages.token import Token

_JUDGED = 3
_MOST_TRAINING_WORDS = 30


@dataclass(frozen=True, eq=False)
class Profiles:
    """How often each step arrives at each frame of a reference.

    The columns are `dtw.templates.STEPS`: the test lingers, keeps pace, hurries. Each row sums to 1.
    """

    take: Take
    edges: Floats
    """(frames + 1,) in seconds from the reference's start."""
    in_class: Floats
    """(frames, 3) in matches with the word's other takes; flat if there are none."""
    out_of_class: Floats
    """(frames, 3) in matches with other words."""
    in_class_takes: int
    out_of_class_takes: int


class Timing:
    """A template's profiles are measured when they are first needed."""

    def __init__(self, words: Words, recipe: Recipe) -> None:
        self._words, self._options = words, recipe.recognition
        self._distance = dsp.get_distance(recipe.features.distance)
        self._profiles: dict[Token, Profiles] = {}

    def profiles(self, take: Take, token: Token) -> Profiles:
        if token not in self._profiles:
            inside = self._in_class(take.label, token)
            outside = _training([t for label, ts in self._words.items() if label != take.label for t in ts])
            model = TimescaleModel.flat(token.frames)
            if inside or outside:
                model = TimescaleModel.fit(*([self._costs(t, token) for t in ts] for ts in (inside, outside)))
            self._profiles[token] = Profiles(
                take, token.edges, model.in_class, model.out_of_class, len(inside), len(outside)
            )
        return self._profiles[token]

    def settle(self, test: Token, ranking: Ranking) -> Ranking:
        """The ranking with its leaders' validities, and the first two in the combined rule's order."""
        leaders = [replace(c, validity=self._validity(test, c)) for c in ranking.candidates[:_JUDGED]]
        ranking = replace(ranking, candidates=(*leaders, *ranking.candidates[_JUDGED:]))
        pair = [(c.distance, c.validity) for c in leaders[:2] if c.distance and c.validity is not None]
        if len(pair) < 2:
            return ranking
        distances, validities = zip(*pair, strict=True)
        closeness = distances[0] * self._options.closeness / 100
        if distances[1] - distances[0] > closeness:
            return ranking
        if combined_choice(distances, validities, threshold=closeness):
            ranking = replace(ranking, candidates=(leaders[1], leaders[0], *ranking.candidates[2:]))
        return replace(ranking, decided_by="validity")

    def _validity(self, test: Token, candidate: Candidate) -> float | None:
        if candidate.distance is None or not self._in_class(candidate.label, candidate.token):
            return None
        profiles = self.profiles(candidate.take, candidate.token)
        model = TimescaleModel(profiles.in_class, profiles.out_of_class)
        validity = model.validity(self._costs(test, candidate.token))
        return validity.mean_frequency if self._options.validity == "lambda1" else validity.log_ratio

    def _in_class(self, label: str, token: Token) -> list[Token]:
        takes = self._words[label]
        return _training([take for take in takes if take.token is not token]) if len(takes) > 1 else []

    def _costs(self, test: Token, reference: Token) -> Floats:
        distance = self._distance
        with user_errors():
            check_size(test.frames, reference.frames)
            rows, columns = distance.as_test(test.expanded()), distance.as_reference(reference.expanded())
            return distance.scale * dtw.local_costs(rows, columns, metric=distance.metric)


def _training(takes: Sequence[Template]) -> list[Token]:
    return [take.token for take in spread(takes, _MOST_TRAINING_WORDS)]
