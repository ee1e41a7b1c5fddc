"""Making a project of whatever the user opens: recordings, folders or a project file."""

from collections.abc import Sequence
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.folders import Entry, describe_file, scan_folder
from workbench.formats.guesses import NO_CHOICES, ImportChoices
from workbench.formats.labels import LABEL_FORMATS
from workbench.progress import Progress, silent
from workbench.project.model import Project, Recording, Word
from workbench.project.storage import is_project_path, load_project
from workbench.project.tiers import import_labels


def open_paths(
    paths: Sequence[Path],
    *,
    pattern: str | None = None,
    progress: Progress = silent,
    choices: ImportChoices = NO_CHOICES,
) -> tuple[Project, list[FileError]]:
    """The project, and the errors of what was left out of it. Words are not looked for yet.

    A project file opens by itself, and raises `FileError` if it cannot.
    """
    for path in paths:
        if is_project_path(path):
            if len(paths) > 1:
                raise FileError(path, "a project opens by itself, without other files")
            return load_project(path), []
    entries: dict[Path, Entry] = {}
    errors: list[FileError] = []
    for path in paths:
        try:
            entries.update(
                (entry.path.absolute(), entry) for entry in _entries(path, pattern or choices.pattern)
            )
        except FileError as error:
            errors.append(error)
    recordings = []
    for done, (path, entry) in enumerate(entries.items()):
        progress(done, len(entries))
        words = () if entry.word is None else (Word(0.0, 0.0, entry.word),)
        recording = Recording(path, words, speaker=entry.speaker, take=entry.take)
        try:
            recordings.append(import_labels(recording, entry.labels) if entry.labels else recording)
        except FileError as error:
            recordings.append(recording)
            # The recording's own fault is reported when its words are looked for.
            if error.path != path:
                errors.append(error)
    return Project(tuple(recordings)), errors


def is_label_path(path: Path) -> bool:
    suffixes = {suffix.lower() for known in LABEL_FORMATS.values() for suffix in known.suffixes}
    return path.suffix.lower() in suffixes and not path.is_dir()


def _entries(path: Path, pattern: str | None) -> list[Entry]:
    if path.is_dir():
        entries = scan_folder(path, pattern=pattern)
        if not entries:
            raise FileError(path, "the folder holds no recordings")
        return entries
    if not path.exists():
        raise FileError(path, "no such file or folder")
    if not is_label_path(path):
        return [describe_file(path)]
    for sibling in sorted(path.parent.iterdir()):
        if sibling.stem == path.stem and sibling.suffix.lower() in AUDIO_SUFFIXES:
            return [Entry(sibling, labels=path)]
    raise FileError(path, "a label file needs a recording of the same name beside it")
