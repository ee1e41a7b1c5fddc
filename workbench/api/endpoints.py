"""Finding where words start and end."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Unpack

from workbench.annotation.edges.doubt import doubt_level, doubts_in, main_reasons
from workbench.annotation.edges.other_takes import all_suggestions, with_suggestions
from workbench.api.job import Corpus, Job, Options, Sound
from workbench.errors import FileError, blaming
from workbench.progress import Progress, silent
from workbench.project import Content, Recording
from workbench.project.redetection import with_findings
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser
from workbench.stages.batches import for_each_file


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


def find_words_in_files(
    files: Sequence[Path], *, single: bool = False, doubts: bool = True, **options: Unpack[Options]
) -> list[tuple[Path, list[FoundWord]]]:
    """`find_words` for each file that can be read, on all processors. Without `doubts` it is quicker."""
    job = Job(options)
    content = Content.ONE_WORD if single else Content.WORD_LIST
    recordings = [job.unread(file, content) for file in files]
    with job.reporter.progress("Finding words") as progress:
        batches = for_each_file(partial(_find, job.recipe, doubts), recordings, files, job.analyser, progress)
        found = dict(entry for batch in batches for entry in batch)
    results = [(file, found[number]) for number, file in enumerate(files)]
    read = [(file, words) for file, words in results if not isinstance(words, FileError)]
    job.reporter.leave_out_or_raise([e for _, e in results if isinstance(e, FileError)], any_left=bool(read))
    return read


def find_take_edges(corpus: Corpus, **options: Unpack[Options]) -> dict[Path, list[FoundWord]]:
    """The words in each recording of a folder or project, with the takes of a word informing each other.

    Where an edge has several plausible places, it takes the one at which the speaker's other takes have it.
    """
    job = Job(options)
    project = job.corpus(corpus)
    with job.reporter.progress("Comparing takes") as progress:
        project = with_suggestions(project, all_suggestions(project, job.analyser, progress))
    return {r.path: _found(r, project.recipe, job.analyser) for r in project.recordings}


def _find(
    recipe: Recipe, doubts: bool, analyser: Analyser, recording: Recording, progress: Progress
) -> list[FoundWord]:
    with blaming(recording.path):
        findings = analyser.findings(recording, recipe.endpoints, progress)
        return _found(with_findings(recording, findings), recipe, analyser, judged=doubts)


def _found(
    recording: Recording, recipe: Recipe, analyser: Analyser, *, judged: bool = True
) -> list[FoundWord]:
    doubts = doubts_in(recording, recipe.endpoints, analyser) if judged else defaultdict(list)
    return [
        FoundWord(
            *word.span, word.label, round(doubt_level(doubts[word.id]), 3), main_reasons(doubts[word.id])
        )
        for word in recording.words
        if word.automatic or word.is_fixed("start") or word.is_fixed("end")
    ]
