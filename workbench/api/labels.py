"""Reading and converting labels."""

import os
from pathlib import Path
from typing import Unpack

from workbench.annotation.exporting import segment_tier
from workbench.api.job import AnyPath, Job, Options, Sound
from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES, open_audio
from workbench.formats.guesses import announcing_doubts
from workbench.formats.labels import Labels, read_labels, write_labels
from workbench.project import Content, load_project
from workbench.project.storage import is_project_path
from workbench.project.tiers import labels_of


def labels(
    source: Sound,
    out: AnyPath | None = None,
    *,
    format: str | None = None,
    recording: AnyPath | None = None,
    segments: bool = False,
    **options: Unpack[Options],
) -> Labels:
    """The tiers of a label file or a project, or the words found in a sound; also written to `out`.

    `format` is that of `out`, if its suffix does not tell. `recording` chooses among several in the
    source, and `segments` adds a tier of segments.
    """
    job, rate = Job(options), options.get("rate")
    file = Path(source) if isinstance(source, str | os.PathLike) else None
    name = None if recording is None else Path(recording)
    if out is not None:
        _check_target(Path(out), format)
    if file is None or _names_sound(file):
        found, rate = _of_words(job, source if file is None else file, name, segments)
    elif segments:
        raise FileError(file, "--segments needs the audio: give the recording or its project")
    else:
        with announcing_doubts(job.reporter.warn):
            found = read_labels(file, rate=rate, recording=name, choices=job.import_choices)
    if out is not None:
        write_labels(Path(out), found, format=format, rate=rate)
    return found


def _names_sound(path: Path) -> bool:
    return is_project_path(path) or path.suffix.lower() in AUDIO_SUFFIXES


def _check_target(out: Path, format: str | None) -> None:
    if _names_sound(out):
        raise FileError(out, "that is the name of a recording or a project, not of a label file")
    if format is not None:
        try:
            open_audio(out)
        except FileError:
            return
        raise FileError(out, "is a recording, and is not replaced by labels")


def _of_words(job: Job, source: Sound, name: Path | None, segments: bool) -> tuple[Labels, int]:
    with job.reporter.progress("Finding words") as progress:
        if isinstance(source, Path) and is_project_path(source):
            project = load_project(source)
            recipe = job.choice.over(project.recipe)
            chosen = [
                r for r in project.recordings if name is None or name.name in (r.path.name, r.path.stem)
            ]
            if len(chosen) != 1:
                raise FileError(source, f"{len(chosen)} of its recordings match; name one with --recording")
            recording = job.analyser.detected(chosen[0], recipe.endpoints)
        else:
            recipe = job.recipe
            recording = job.words(source, Content.WORD_LIST, recipe, progress)
        extra = [segment_tier(recording, recipe, job.analyser, progress)] if segments else []
    return labels_of(recording, extra), job.analyser.audio(recording).rate
