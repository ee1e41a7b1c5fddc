"""Ranking one word again and again while its project is edited, redoing only what an edit touches."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Project, Recording, Take
from workbench.recipe import Recipe
from workbench.recognition import Ranking, Recogniser, references_for
from workbench.stages.analyser import Analyser
from workbench.stages.token import Token

_NO_REFERENCES = "Name some words, or open a folder of named takes, to have references to compare with."


@dataclass(frozen=True, eq=False)
class Match:
    """A ranking with all that it was made from, so that a view of it is consistent."""

    test: Take
    token: Token
    recipe: Recipe
    recogniser: Recogniser
    """While a reference's edge is being dragged, this still has it as it was; `ranking` is up to date."""
    ranking: Ranking


@dataclass(frozen=True)
class _Built:
    project: Project
    choice: object
    """The test and the references that were asked for."""
    contents: object
    recogniser: Recogniser


class Ranker:
    """For one thread at a time."""

    def __init__(self, analyser: Analyser) -> None:
        self.analyser = analyser
        self._built: _Built | None = None
        self._threshold: float | None = None

    def rank(
        self,
        project: Project,
        test: Take,
        progress: Progress,
        *,
        given: tuple[Take, ...] | None = None,
        hurried: bool = False,
    ) -> Match:
        """Against the `given` references, or else the usual ones.

        If `hurried`, only the words whose references have moved are matched anew. The distances are the
        same, but the threshold for "not sure" is not calibrated again.
        """
        built, choice = self._built, (test.word.id, given)
        moved = self._moved(built, project) if built and hurried and built.choice == choice else None
        if built is None or moved is None or (moved and not _words_are_independent(project.recipe)):
            built, moved = self._build(project, test, given, progress, hurried), []
        recogniser = built.recogniser
        progress(1, 1)
        token = self.analyser.token(test, recogniser.recipe)
        progress(1, 1)
        ranking = recogniser.rank(token)
        if hurried:
            ranking = replace(ranking, threshold=self._threshold)
        self._threshold = ranking.threshold
        if moved:
            few = Recogniser(moved, _uncalibrated(recogniser.recipe), self.analyser).rank(token)
            candidates = sorted(
                (few.candidate(old.label) or old for old in ranking.candidates),
                key=lambda candidate: math.inf if candidate.distance is None else candidate.distance,
            )
            ranking = replace(ranking, candidates=tuple(candidates))
        return Match(test, token, recogniser.recipe, recogniser, ranking)

    def _build(
        self, project: Project, test: Take, given: tuple[Take, ...] | None, progress: Progress, hurried: bool
    ) -> _Built:
        if self._built is not None and _same_references(self._built, project, (test.word.id, given)):
            references = list(self._built.recogniser.references)
        else:
            wanted = references_for(project, test) if given is None else as_they_are(given, project)
            references = self.analyser.up_to_date(wanted, project.recipe.endpoints)
        if not references:
            raise WordWarpError(_NO_REFERENCES)
        recipe = self.analyser.common_recipe([test], project.recipe)
        recipe = _uncalibrated(recipe) if hurried else recipe
        contents = (recipe, [(take.word.id, take.word, take.recording.channel) for take in references])
        if self._built is not None and self._built.contents == contents:
            recogniser = self._built.recogniser
        else:
            recogniser = Recogniser(references, recipe, self.analyser, progress)
        self._built = _Built(project, (test.word.id, given), contents, recogniser)
        return self._built

    @staticmethod
    def _moved(built: _Built, project: Project) -> list[Take] | None:
        """All references of the words of which one has moved; None if more than edges has changed."""
        before = built.project
        if before.recipe != project.recipe or len(before.recordings) != len(project.recordings):
            return None
        pairs = [(a, b) for a, b in zip(before.recordings, project.recordings, strict=True) if a is not b]
        if any(_outline(old) != _outline(new) for old, new in pairs):
            return None
        edited = {
            now.id: Take(new, now)
            for old, new in pairs
            for was, now in zip(old.words, new.words, strict=True)
            if was is not now
        }
        references = built.recogniser.references
        labels = {take.label for take in references if take.word.id in edited}
        counts = Counter(take.word.label for take in references)
        rarest = min(counts, key=counts.__getitem__)
        if labels and counts[rarest] < min(counts[label] for label in labels):
            labels.add(rarest)  # it decides how many takes go into every word's average
        return [edited.get(take.word.id, take) for take in references if take.word.label in labels]


def as_they_are(takes: Sequence[Take], project: Project) -> list[Take]:
    """With the edits made since, and without those that have been deleted."""
    found = ((project.recording(take.recording.id), take.word.id) for take in takes)
    return [Take(recording, word) for recording, id_ in found if recording and (word := recording.word(id_))]


def _uncalibrated(recipe: Recipe) -> Recipe:
    return replace(recipe, recognition=replace(recipe.recognition, strictness=0.0))


def _same_references(built: _Built, project: Project, choice: object) -> bool:
    before, now = built.project.recipe, project.recipe
    same_options = (before.endpoints, before.recognition) == (now.endpoints, now.recognition)
    return same_options and built.choice == choice and built.project.recordings is project.recordings


def _outline(recording: Recording) -> object:
    return replace(recording, words=()), [(word.id, word.label, word.reference) for word in recording.words]


def _words_are_independent(recipe: Recipe) -> bool:
    """Whether a word's distance and rank owe nothing to the other words' references."""
    return recipe.recognition.templates != "statistical" and recipe.recognition.validity == "off"
