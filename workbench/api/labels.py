"""Reading and converting labels."""

import os
from functools import partial
from pathlib import Path
from typing import Unpack

from workbench.annotation.exporting import checking_report, segment_tier
from workbench.api.job import AnyPath, Job, Options, Sound
from workbench.api.label_output import Existing, write_out
from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES, open_audio
from workbench.formats.guesses import announcing_doubts
from workbench.formats.labels import Labels, Tier, read_labels
from workbench.project import Content, Recording, load_project
from workbench.project.storage import is_project_path
from workbench.project.tiers import labels_of


def labels(
    source: Sound,
    out: AnyPath | None = None,
    *,
    format: str | None = None,
    recording: AnyPath | None = None,
    segments: bool = False,
    existing: Existing = None,
    **options: Unpack[Options],
) -> Labels:
    """The tiers of a label file or a project, or the words found in a sound; also written to `out`.

    `format` is that of `out`, if its suffix does not tell. `recording` chooses among several in the
    source, and `segments` adds a tier of segments. An `out` that exists is merged with and backed up;
    `existing` says whose version stays where both have changed, "mine" or "file", or is "replace".
    """
    job, rate = Job(options), options.get("rate")
    file = Path(source) if isinstance(source, str | os.PathLike) else None
    name = None if recording is None else Path(recording)
    if out is not None:
        _check_target(Path(out), format)
    write = partial(write_out, format=format, reporter=job.reporter)
    if file is None or _names_sound(file):
        words, extra = _of_words(job, source if file is None else file, name, segments)
        found = labels_of(words, extra)
        if out is not None:
            write(Path(out), words, extra, rate=job.analyser.audio(words).rate, existing=existing)
            if file is not None and is_project_path(file):
                job.reporter.note(f"{out}: {checking_report([words])}")
    elif segments:
        raise FileError(file, "--segments needs the audio: give the recording or its project")
    else:
        with announcing_doubts(job.reporter.warn):
            found = read_labels(file, rate=rate, recording=name, choices=job.import_choices)
        if out is not None:
            write(Path(out), found, rate=rate, existing=existing, origin=file)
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


def _of_words(job: Job, source: Sound, name: Path | None, segments: bool) -> tuple[Recording, list[Tier]]:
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
    return recording, extra
