"""Learning references from strings of words with transcripts."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Unpack

from workbench.annotation.learnt_references import learn_references
from workbench.api.job import AnyPath, Job, Options
from workbench.errors import FileError, WordWarpError
from workbench.formats.transcripts import read_transcripts, transcript_beside, transcript_in_name
from workbench.project import Project, Recording
from workbench.project.storage import SUFFIX, is_project_path, save_project
from workbench.recognition.connected import DecodedWord


@dataclass(frozen=True)
class LearntReferences:
    words: dict[Path, list[DecodedWord]]
    """Where the words of each string lie."""
    movements: list[float]
    """How far the words' edges moved in each round, on average."""


def learn(
    strings: AnyPath | Sequence[AnyPath],
    out: AnyPath,
    *,
    templates: AnyPath | None = None,
    transcripts: AnyPath | Mapping[AnyPath, str] | None = None,
    overwrite: bool = False,
    **options: Unpack[Options],
) -> LearntReferences:
    """Cut recordings or folders of strings into references, and save them as the project `out`.

    `transcripts` is a list file, or the words of each recording by its path. Without it they come from a
    text file beside each recording, or else from a name such as "one-five-two.wav". The references of
    `templates`, a folder or project, give the first alignment and are kept in the new project.
    """
    out = Path(out)
    if not is_project_path(out):
        raise FileError(out, f"the name of a project must end in {SUFFIX}")
    if out.exists() and not overwrite:
        raise FileError(out, "exists already; choose another name, or overwrite it with --overwrite")
    if not out.absolute().parent.is_dir():
        raise FileError(out, "its folder does not exist")
    job = Job(options)
    sources = [job.open(path) for path in ([strings] if isinstance(strings, str | os.PathLike) else strings)]
    if not sources:
        raise WordWarpError("there are no strings to learn from")
    start = Project(recipe=job.choice.over(sources[0].recipe)) if templates is None else job.corpus(templates)
    recordings = {recording.path: recording for source in sources for recording in source.recordings}
    texts = _transcripts(list(recordings.values()), transcripts, job)
    transcribed = {path: recording for path, recording in recordings.items() if recording.id in texts}
    others = [recording for recording in start.recordings if recording.path not in transcribed]
    project = replace(start, recordings=(*others, *transcribed.values()))

    with job.reporter.progress("Learning") as progress:
        learning = learn_references(project, texts, job.analyser, progress)
    job.reporter.leave_out(*learning.left_out)
    for warning in learning.warnings:
        job.reporter.warn(warning)
    learnt = [recording for recording in transcribed.values() if recording.id in learning.words]
    project = learning.applied(replace(project, recordings=(*others, *learnt)))
    if "connected.decoder" in job.choice.values:
        project = project.with_recipe(start.recipe)
    save_project(job.analyser.detect_all(project)[0], out)
    return LearntReferences({r.path: list(learning.words[r.id]) for r in learnt}, list(learning.movements))


def _transcripts(
    recordings: Sequence[Recording], given: AnyPath | Mapping[AnyPath, str] | None, job: Job
) -> dict[int, str]:
    """By the id of each recording that has one. The others are reported."""
    paths, encoding = [recording.path for recording in recordings], job.options.get("encoding")
    if isinstance(given, Mapping):
        texts = {Path(path).absolute(): text for path, text in given.items()}
    elif given is not None:
        texts = read_transcripts(Path(given), paths, encoding)
    else:
        texts = {path: transcript_beside(path, encoding) or transcript_in_name(path) for path in paths}
    found = {r.id: text for r in recordings if (text := texts.get(r.path, "").strip())}
    advice = "; put its words in a .txt file of the same name, or use --transcripts" if given is None else ""
    missing = [FileError(r.path, f"has no transcript{advice}") for r in recordings if r.id not in found]
    job.reporter.leave_out_or_raise(missing, any_left=bool(found))
    return found
