"""Why the recogniser decided as it did: the map of takes, path validity, and both in words."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

import dsp
import dtw
from dsp.arrays import Floats
from dtw.templates import TimescaleModel, Validity
from workbench.progress import Progress
from workbench.project import Project, Take
from workbench.recipe import Recipe
from workbench.recognition import Candidate, Plane, Profiles, Ranking, Recogniser, WhyNot
from workbench.recognition.isolated.plane import plane_of
from workbench.recognition.isolated.templates import Template
from workbench.stages.analyser import Analyser
from workbench.stages.token import Token

_MAPPED_TAKES = 6  # of each word, unless it has more references than that


@dataclass(frozen=True, eq=False)
class Timescale:
    """A candidate's step profiles, and how the test's path fares under them."""

    candidate: Candidate
    profiles: Profiles
    validity: Validity

    @property
    def evidence(self) -> Floats:
        """(reference frames,): the share of ln Lambda2 from the steps that arrive at each."""
        arrivals = self.validity.path[1:, 1]
        return np.bincount(arrivals, self.validity.evidence, len(self.profiles.in_class)).astype(np.float64)


def timescale(recogniser: Recogniser, test: Token, candidate: Candidate) -> Timescale:
    """Both validities, whichever of them the recipe uses."""
    profiles = recogniser.profiles(candidate.label, candidate.token)
    distance = dsp.get_distance(recogniser.recipe.features.distance)
    frames = distance.as_test(test.expanded()), distance.as_reference(candidate.token.expanded())
    costs = distance.scale * dtw.local_costs(*frames, metric=distance.metric)
    model = TimescaleModel(profiles.in_class, profiles.out_of_class)
    return Timescale(candidate, profiles, model.validity(costs))


def map_of_takes(
    project: Project,
    test: tuple[Take, Token],
    recogniser: Recogniser,
    ranking: Ranking,
    labels: Collection[str],
    analyser: Analyser,
    progress: Progress,
) -> Plane:
    """The test among these words' references and averages, and a few more takes by the same speakers."""
    recipe, takes = recogniser.recipe, [take for take in recogniser.references if take.label in labels]
    known, speakers = {take.word.id for take in (*takes, test[0])}, {take.speaker for take in takes}
    room = {label: _MAPPED_TAKES - sum(take.label == label for take in takes) for label in labels}
    others = []
    for take in project.takes():
        if room.get(take.label, 0) > 0 and take.speaker in speakers and take.word.id not in known:
            room[take.label] -= 1
            others.append(take)
    readable = analyser.up_to_date(others, recipe.endpoints)
    takes += [take for take in readable if analyser.audio(take.recording).rate >= recipe.features.rate]
    templates: list[Template] = []
    for take in takes:
        progress(len(templates), len(takes))
        templates.append(Template(take, analyser.token(take, recipe)))
    averages = [Template(c.take, c.token, c.takes) for c in ranking.candidates if c.takes > 1]
    return plane_of(templates, averages, test[1], recipe)


def verdict(answer: Candidate, rival: Candidate, contrast: WhyNot) -> str:
    """What the two alignments say of the rival, in a sentence or two."""
    ours, theirs, name = contrast.chosen.distance, contrast.rival.distance, f"“{rival.label}”"
    if theirs is None:
        return f"{name} has no path: {contrast.rival.reason}."
    if ours is None:
        return f"“{answer.label}” has no path: {contrast.chosen.reason}."
    if theirs <= ours:
        return f"Aligned, {name} is no further than “{answer.label}”: {theirs:.3f} against {ours:.3f}."
    words = f"{name} is {theirs - ours:.3f} further than “{answer.label}”."
    if contrast.stretch is None:
        return words
    start, end = contrast.stretch
    regained = ", and wins some back elsewhere" if contrast.lead > theirs - ours + 5e-4 else ""
    return f"{words} It loses {contrast.lead:.3f} between {start:.2f} and {end:.2f} s of the test{regained}."


def what_k_did(ranking: Ranking, recipe: Recipe) -> str:
    reached = [(c.distance, c.label) for c in ranking.candidates[:2] if c.distance]
    if len(reached) < 2:
        return "Fewer than two words have a distance to weigh, so validity decides nothing."
    (least, nearest), (most, second) = sorted(reached)
    options, gap = (
        recipe.recognition,
        f"“{second}” is {100 * (most / least - 1):.1f}% further than “{nearest}”",
    )
    limit, winner = f"K = {options.closeness:g}%", ranking.candidates[0].label
    if options.validity == "off":
        return f"{gap}. Path validity is off, so distance alone decides."
    if ranking.decided_by == "validity":
        outcome = "confirmed" if winner == nearest else "overturned the distances and chose"
        return f"{gap}, within {limit}: validity {outcome} “{winner}”."
    if any(candidate.validity is None for candidate in ranking.candidates[:2]):
        return f"{gap}. Validity needs two reference takes of each, so distance decides."
    return f"{gap}, beyond {limit}: distance decides."
