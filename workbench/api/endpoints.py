"""Finding where words start and end."""

from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

from workbench.annotation.edges.doubt import doubt_level, doubts_in, main_reasons
from workbench.annotation.edges.other_takes import all_suggestions, with_suggestions
from workbench.api.job import Corpus, Job, Options, Sound
from workbench.progress import Progress, silent
from workbench.project import Content, Recording
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser


@dataclass(frozen=True)
class FoundWord:
    start: float
    end: float
    """Seconds from the start of the recording."""
    label: str = ""
    """Empty, unless the word was named before it was found."""
    doubt: float = 0.0
    """From 0 to 1: the chance that the word needs correcting."""
    reason: str = ""
    """The main grounds for the doubt."""


def find_words(
    sound: Sound, *, single: bool = False, progress: Progress = silent, **options: Unpack[Options]
) -> list[FoundWord]:
    """The words in a recording, or with `single` its one main word."""
    job = Job(options)
    recording = job.words(sound, Content.ONE_WORD if single else Content.WORD_LIST, job.recipe, progress)
    return _found(recording, job.recipe, job.analyser)


def find_take_edges(corpus: Corpus, **options: Unpack[Options]) -> dict[Path, list[FoundWord]]:
    """The words in each recording of a folder or project, with the takes of a word informing each other.

    Where an edge has several plausible places, it takes the one at which the speaker's other takes have it.
    """
    job = Job(options)
    project = job.corpus(corpus)
    with job.reporter.progress("Comparing takes") as progress:
        project = with_suggestions(project, all_suggestions(project, job.analyser, progress))
    return {r.path: _found(r, project.recipe, job.analyser) for r in project.recordings}


def _found(recording: Recording, recipe: Recipe, analyser: Analyser) -> list[FoundWord]:
    doubts = doubts_in(recording, recipe.endpoints, analyser)
    return [
        FoundWord(
            *word.span, word.label, round(doubt_level(doubts[word.id]), 3), main_reasons(doubts[word.id])
        )
        for word in recording.words
        if word.automatic or word.is_fixed("start") or word.is_fixed("end")
    ]
