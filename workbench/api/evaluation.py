"""Word error on a corpus."""

from collections import Counter
from dataclasses import dataclass
from typing import Unpack

from workbench import recognition
from workbench.api.job import Corpus, Job, Options, corpus_name
from workbench.errors import blaming


@dataclass(frozen=True)
class Score:
    tests: int
    errors: int
    error_percent: float
    no_path: int
    """The errors that had no path to a reference of their own word."""
    confusions: dict[tuple[str, str], int]
    """How often a word was taken for another, as (spoken, recognised); the commonest come first."""
    rate: int
    recipe_rate: int
    """In Hz. The analysis's `rate` is lower than this where the recordings' is."""


def evaluate(corpus: Corpus, *, references: int | None = None, **options: Unpack[Options]) -> Score:
    """For each speaker, the first `references` takes of every word are references and all others tests."""
    job = Job(options, {"recognition.references": references})
    project = job.corpus(corpus)
    job.check_embedding(project.recipe)
    with blaming(corpus_name(corpus)), job.reporter.progress("Recognising") as progress:
        result = recognition.evaluate(project, job.analyser, progress)
    confusions = Counter(
        (outcome.test.label, outcome.ranking.best.label)
        for outcome in result.outcomes
        if outcome.ranking.best and not outcome.correct
    )
    return Score(
        result.tests,
        result.errors,
        result.error_percent,
        result.no_path,
        dict(confusions.most_common()),
        job.analyser.common_recipe(project.takes(), project.recipe).features.rate,
        project.recipe.features.rate,
    )
