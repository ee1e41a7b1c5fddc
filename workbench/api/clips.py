"""Cutting words out into files of their own."""

from pathlib import Path
from typing import Unpack

from workbench.annotation.exporting import export_clips
from workbench.api.job import AnyPath, Job, Options
from workbench.errors import FileError
from workbench.formats.word_lists import read_word_list
from workbench.project.edits import name_words


def clips(
    source: AnyPath, out: AnyPath, *, words: AnyPath | None = None, **options: Unpack[Options]
) -> list[Path]:
    """Write every word of a recording, folder or project into `out`, named in order from the list `words`."""
    job = Job(options)
    recordings = list(job.corpus(source).recordings)
    if words is not None:
        names = read_word_list(Path(words))
        if len(names) != (count := sum(len(recording.words) for recording in recordings)):
            cause = f"has {len(names)} names, but {count} words were found in {source}"
            raise FileError(words, f"{cause}; name them in the window, which shows where they go off")
        for position, recording in enumerate(recordings):
            recordings[position], names = name_words(recording, names), names[len(recording.words) :]
    with job.reporter.progress("Writing clips") as progress:
        return export_clips(recordings, Path(out), job.analyser, progress)
