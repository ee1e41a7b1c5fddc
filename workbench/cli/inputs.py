"""Turning a command's arguments into recordings and projects."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import click

from workbench.cli.shared import Failures, RecipeChoice, progress_bar
from workbench.errors import FileError
from workbench.formats.audio import RawFormat
from workbench.formats.folders import scan_folder
from workbench.progress import Progress, silent
from workbench.project import Content, Project, Recording, Word, open_paths
from workbench.project.redetection import with_findings
from workbench.project.relinking import changed_audio
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser

T = TypeVar("T")

pattern_option = click.option(
    "--names",
    "pattern",
    metavar="PATTERN",
    help="How the files of a folder are named, such as '{speaker}-{word}-{take}', if not in a usual way.",
)


@dataclass(frozen=True)
class Reading:
    """What `--channel` and `--raw` ask for."""

    channel: int | None
    raw: RawFormat | None

    def recording(self, path: Path) -> Recording:
        return Recording(path, channel=self.channel, raw=self.raw)

    def words(
        self, path: Path, content: Content, recipe: Recipe, analyser: Analyser, progress: Progress = silent
    ) -> Recording:
        """The file with its words found. With `Content.UNKNOWN`, a short file is one word.

        Where one word is expected and none is found, it is the whole file, without `automatic` edges.
        """
        presumed = () if content is Content.WORD_LIST else (Word(0.0, 0.0),)
        recording = replace(self.recording(path), content=content, words=presumed)
        return with_findings(recording, analyser.findings(recording, recipe.endpoints, progress))


def reading_options(command: Callable[..., T]) -> Callable[..., T]:
    """Add `--channel` and `--raw`, which reach the command as `reading`."""

    @click.option("--channel", type=click.IntRange(1), metavar="N", help="Use channel N (from 1), not a mix.")
    @click.option(
        "--raw",
        metavar="RATE[,ENCODING[,CHANNELS]]",
        help="Read files as headerless PCM, such as 16000,int16,1 (int16be for big-endian).",
    )
    @wraps(command)
    def with_reading(*args: Any, channel: int | None, raw: str | None, **options: Any) -> T:
        reading = Reading(None if channel is None else channel - 1, _raw_format(raw) if raw else None)
        return command(*args, reading=reading, **options)

    return with_reading


def _raw_format(text: str) -> RawFormat:
    fields = re.fullmatch(r"([0-9]{1,9})(?:,(\w+?)(be)?(?:,([0-9]{1,9}))?)?", text)
    if fields is None:
        raise click.UsageError(f"--raw takes RATE[,ENCODING[,CHANNELS]], such as 16000,int16,1; not {text!r}")
    rate, encoding, big_endian, channels = fields.groups()
    return RawFormat(int(rate), encoding or "int16", int(channels or 1), bool(big_endian))


def audio_files(paths: Sequence[Path], failures: Failures) -> list[Path]:
    """The paths, with each folder replaced by the recordings in it."""
    files = []
    for path in paths:
        try:
            found = [entry.path for entry in scan_folder(path)] if path.is_dir() else [path]
            if not found:
                raise FileError(path, "the folder holds no recordings")
            files += found
        except FileError as error:
            failures.add(error)
    return files


def load_corpus(
    path: Path, choice: RecipeChoice, pattern: str | None, analyser: Analyser, failures: Failures
) -> Project:
    """A folder or a project with all its words found, less the recordings that cannot be read."""
    project, errors = open_paths([path], pattern=pattern)
    project = replace(project, recipe=choice.over(project.recipe))
    for recording in changed_audio(project):
        click.echo(f"wordwarp: warning: {recording.path}: has changed since the project was saved", err=True)
    with progress_bar("Finding words") as progress:
        project, unread = analyser.detect_all(project, progress)
    failures.add(*errors, *unread)
    if not project.recordings:
        if errors or unread:
            raise click.exceptions.Exit(2)
        raise FileError(path, "holds no recordings")
    return project
