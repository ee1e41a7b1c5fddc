"""Making a project of whatever the user opens: recordings, folders or a project file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.clips import ClipOrigin
from workbench.formats.folders import Entry, describe_file, scan_folder
from workbench.formats.guesses import NO_CHOICES, NONE, Guess, ImportChoices, collect_guesses, report
from workbench.formats.labels import LABEL_SUFFIXES, read_labels, word_tier
from workbench.formats.labels.reading import recordings_named
from workbench.formats.labels.siblings import recording_beside
from workbench.formats.labels.wav_cues import WAV_SUFFIXES
from workbench.progress import Progress, silent
from workbench.project.model import Content, Project, Recording, Word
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
    choices = choices.with_choice("pattern", pattern) if pattern else choices
    entries: dict[Path, Entry] = {}
    errors: list[FileError] = []
    for path in paths:
        try:
            entries.update((entry.path.absolute(), entry) for entry in _entries(path, choices))
        except FileError as error:
            errors.append(error)
    recordings = []
    choices = choices.with_choice("pattern", None)
    for done, (path, entry) in enumerate(entries.items()):
        progress(done, len(entries))
        words = () if entry.word is None else (Word(0.0, 0.0, entry.word),)
        recording = Recording(path, words, speaker=entry.speaker, take=entry.take)
        if entry.clip is not None and entry.clip.is_unchanged():
            recording = replace(recording, words=(_word_as_cut(entry.clip.origin),), content=Content.ONE_WORD)
        try:
            if entry.labels is None:
                recording = with_cue_regions(recording, choices)
            elif len(entries) > 1:
                recording = _with_labels_if_choices_fit(recording, entry.labels, choices)
            else:
                recording = import_labels(recording, entry.labels, choices)
        except FileError as error:
            # The recording's own fault is reported when its words are looked for.
            if error.path != path:
                errors.append(error)
        recordings.append(recording)
    return Project(tuple(recordings)), errors


def _word_as_cut(origin: ClipOrigin) -> Word:
    span = origin.span_in_clip
    word = Word(*span, origin.word, checked=origin.checked, imported=span, columns=origin.columns)
    return replace(word, start_by_hand=True, end_by_hand=True)


def with_cue_regions(recording: Recording, choices: ImportChoices) -> Recording:
    """The recording with the regions that a sound editor left in its file as its words, if it has any."""
    path = recording.path
    if path.suffix.lower() not in WAV_SUFFIXES or recording.raw is not None:
        return recording
    with collect_guesses():
        cues = read_labels(path, choices=choices)
    if (regions := word_tier(cues)) is None:
        if any(tier.labelled for tier in cues.tiers):
            report(
                Guess("", "", {}, "its markers have no length, so they were not taken for words", path=path)
            )
        return recording
    # An editor often leaves one region over a whole take, and the file's name says more than that does.
    wanted = {NONE: False, regions.name: True}.get(choices.word_tier or "")
    used = len(regions.intervals) > 1 or not recording.words if wanted is None else wanted
    chosen = regions.name if used else NONE
    remark = "its cue regions were taken for its words" if used else "its cue region was not taken for a word"
    offered = {regions.name: "The file's cue regions", NONE: "None: find the words by their sound"}
    report(Guess("word_tier", chosen, offered, remark, sure=wanted is not None, path=path))
    if not used:
        return recording
    try:
        return import_labels(recording, path, choices.with_choice("word_tier", chosen))
    except FileError as error:  # the sound was cut, and the regions were left as they had been
        report(Guess("", "", {}, f"its cue regions do not fit after all: {error.cause}", path=path))
        return recording


def _with_labels_if_choices_fit(recording: Recording, labels: Path, choices: ImportChoices) -> Recording:
    """A tier or column that was chosen for some of many files may be missing in this one."""
    if not choices.given():
        return import_labels(recording, labels)
    try:
        with collect_guesses() as guesses:
            labelled = import_labels(recording, labels, choices)
    except FileError as error:
        labelled = import_labels(recording, labels)
        guesses = [Guess("", "other choices", {}, f"{error.cause}; so it was read as usual", path=labels)]
    report(*guesses)
    return labelled


def is_label_path(path: Path) -> bool:
    return path.suffix.lower() in LABEL_SUFFIXES and not path.is_dir()


def _entries(path: Path, choices: ImportChoices) -> list[Entry]:
    if path.is_dir():
        entries = scan_folder(path, choices=choices)
        if not entries:
            raise FileError(path, "the folder holds no recordings")
        return entries
    if not path.exists():
        raise FileError(path, "no such file or folder")
    if not is_label_path(path):
        return [describe_file(path, choices)]
    if (recording := recording_beside(path)) is not None:
        return [replace(describe_file(recording, choices), labels=path)]
    names = recordings_named(path, choices)
    sounds = (
        sibling for sibling in sorted(path.parent.iterdir()) if sibling.suffix.lower() in AUDIO_SUFFIXES
    )
    if entries := [Entry(sound, labels=path) for sound in sounds if names.find(sound)]:
        return entries
    raise FileError(path, "a label file needs a recording of the same name beside it, or one that it names")
