"""Reading and converting labels."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Unpack

from workbench.annotation.exporting import checking_report, segment_tier
from workbench.annotation.naming import Order
from workbench.api.job import AnyPath, Corpus, Job, Options, Sound
from workbench.api.label_output import Existing, write_out
from workbench.api.word_lists import ListNamer
from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES, open_audio
from workbench.formats.files import readable
from workbench.formats.guesses import NONE, ImportChoices, announcing_doubts, collect_guesses, report
from workbench.formats.labels import (
    LABEL_FORMATS,
    Labels,
    Tier,
    choose_word_tier,
    format_of,
    read_labels,
    word_intervals,
)
from workbench.formats.text import reading_text
from workbench.project import Content, Project, Recording, load_project
from workbench.project.opening import with_cue_regions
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
    words: AnyPath | None = None,
    repeats: int = 1,
    repeat_order: Order | None = None,
    like: Corpus | None = None,
    **options: Unpack[Options],
) -> Labels:
    """The tiers of a label file or a project, or the words found in a sound; also written to `out`.

    `format` is that of `out`, if its suffix does not tell. `recording` chooses among several in the
    source, and `segments` adds a tier of segments. An `out` that exists is merged with and backed up;
    `existing` says whose version stays where both have changed, "mine" or "file", or is "replace".

    `words` is a list that names the words found. Each was said `repeats` times: in a "row", or with the
    whole "list" over; the sound tells which, unless `repeat_order` does. `like` has named takes of the same
    words. With either, skipped words, extra takes and coughs are found, and each is a warning.
    """
    job, rate = Job(options), options.get("rate")
    file = Path(source) if isinstance(source, str | os.PathLike) else None
    name = None if recording is None else Path(recording)
    if out is not None:
        _check_target(Path(out), format)
    namer = ListNamer.if_asked(job, words, repeats, repeat_order, like)
    write = partial(write_out, format=format, reporter=job.reporter)
    if file is None or _names_sound(file):
        spoken, extra = _of_words(job, source if file is None else file, name, segments, namer)
        found = labels_of(spoken, extra)
        if out is not None:
            write(Path(out), spoken, extra, rate=job.analyser.audio(spoken).rate, existing=existing)
            if file is not None and is_project_path(file):
                job.reporter.note(f"{out}: {checking_report([spoken])}")
    elif segments or namer:
        flag = "--segments" if segments else "--words"
        raise FileError(file, f"{flag} needs the audio: give the recording or its project")
    else:
        found = _of_file(job, file, name, None if out is None else format_of(Path(out), format))
        if out is not None:
            write(Path(out), found, rate=rate, existing=existing, origin=file)
    return found


def _of_file(job: Job, file: Path, recording: Path | None, format: str | None) -> Labels:
    choices = job.import_choices
    with announcing_doubts(job.reporter.warn), reading_text(file):
        with collect_guesses() as guesses:
            found = read_labels(file, rate=job.options.get("rate"), recording=recording, choices=choices)
        for guess in guesses:
            if recording is not None and (guess.key, guess.chosen) == ("file_column", NONE):
                guess = replace(
                    guess, remark="no column names recordings, so all rows were taken", sure=False
                )
            report(guess)
        return _narrowed(found, choices, format)


def _narrowed(found: Labels, choices: ImportChoices, format: str | None) -> Labels:
    """A label file's tiers: all of them, and with their pauses, unless the user asks for less."""
    one_tier = format is not None and not LABEL_FORMATS[format].all_tiers and len(found.tiers) > 1
    if choices.word_tier is not None:
        found = replace(found, tiers=tuple(filter(None, [choose_word_tier(found, choices)])))
    elif one_tier:
        choose_word_tier(found)  # for its doubt, as the writer takes the same tier
    if choices.pauses == "gaps":
        tiers = (
            t if t.points else replace(t, intervals=tuple(word_intervals(t, choices))) for t in found.tiers
        )
        found = replace(found, tiers=tuple(tiers))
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


def _of_words(
    job: Job, source: Sound, name: Path | None, segments: bool, namer: ListNamer | None
) -> tuple[Recording, list[Tier]]:
    with job.reporter.progress("Finding words") as progress:
        if isinstance(source, Path) and is_project_path(source):
            project = load_project(source)
            recipe = job.choice.over(project.recipe)
            chosen = _recordings_called(project, name)
            if len(chosen) != 1:
                raise FileError(source, f"{len(chosen)} of its recordings match; name one with --recording")
            recording = job.analyser.detected(chosen[0], recipe.endpoints)
        else:
            recipe = job.recipe
            recording = _with_cues(job, source) or job.words(source, Content.WORD_LIST, recipe, progress)
        recording = namer.name(recording) if namer else recording
        extra = [segment_tier(recording, recipe, job.analyser, progress)] if segments else []
    return recording, extra


def _with_cues(job: Job, source: Sound) -> Recording | None:
    if not isinstance(source, Path):
        return None
    with announcing_doubts(job.reporter.warn):
        recording = with_cue_regions(job.recording(source), job.import_choices)
    return recording if recording.words else None


def _recordings_called(project: Project, name: Path | None) -> list[Recording]:
    """By name or stem. Where several have it, the folders in `name` tell them apart."""
    if name is None:
        return list(project.recordings)
    wanted = readable(name.name)
    alike = [r for r in project.recordings if wanted in (readable(r.path.name), readable(r.path.stem))]
    folders = name.parent.parts
    return [r for r in alike if folders and r.path.parent.parts[-len(folders) :] == folders] or alike
