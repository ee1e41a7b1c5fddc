"""Word error with each speaker's first takes as references."""

from dataclasses import dataclass

from workbench.errors import WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Project, Take
from workbench.recognition.isolated.ranking import Ranking
from workbench.recognition.isolated.recogniser import Recogniser
from workbench.recognition.isolated.references import takes_by_speaker
from workbench.stages.analyser import Analyser


@dataclass(frozen=True)
class Outcome:
    test: Take
    ranking: Ranking

    @property
    def correct(self) -> bool:
        return self.ranking.best is not None and self.ranking.best.label == self.test.label

    @property
    def no_path(self) -> bool:
        """Whether the test could not be aligned with any reference of its own word."""
        own = self.ranking.candidate(self.test.label)
        return own is not None and own.distance is None and not own.abandoned


@dataclass(frozen=True)
class Evaluation:
    outcomes: tuple[Outcome, ...]

    @property
    def tests(self) -> int:
        return len(self.outcomes)

    @property
    def errors(self) -> int:
        return sum(not outcome.correct for outcome in self.outcomes)

    @property
    def error_percent(self) -> float:
        return 100 * self.errors / self.tests

    @property
    def no_path(self) -> int:
        """These are among the errors."""
        return sum(outcome.no_path for outcome in self.outcomes)


def evaluate(project: Project, analyser: Analyser, progress: Progress = silent) -> Evaluation:
    """Test every take after the recipe's first few against those of the same speaker.

    The project's words must have been found: see `Analyser.detect_all`.
    """
    count = project.recipe.recognition.references
    splits = [
        (
            [t for takes in words.values() for t in takes[:count]],
            [t for ts in words.values() for t in ts[count:]],
        )
        for words in takes_by_speaker(project.takes()).values()
    ]
    total = sum(len(tests) for _, tests in splits)
    if not splits:
        raise WordWarpError("no word has a name; name the files like word_speaker_take.wav")
    if not total:
        raise WordWarpError(f"nothing is left to test: no speaker has more than {count} of any word")
    outcomes: list[Outcome] = []
    for references, tests in splits:
        recogniser = Recogniser(references, analyser.common_recipe(tests, project.recipe), analyser)
        for test in tests:
            progress(len(outcomes), total)
            outcomes.append(Outcome(test, recogniser.rank_take(test)))
    return Evaluation(tuple(outcomes))
