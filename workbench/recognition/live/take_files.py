"""Keeping an utterance as a file, and as a reference of a project."""

import itertools
import os
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio.writer import RecordingWriter
from workbench.formats.files import name_key, safe_name
from workbench.formats.labels import write_labels
from workbench.formats.naming import name_files
from workbench.project import Content, Project, Recording, Word
from workbench.project.tiers import labels_of
from workbench.recognition import vocabulary
from workbench.recognition.live.buffer import Utterance

REPLACED = ".replaced"
"""The subfolder for takes that were redone. Opening the folder passes over it."""

_LABELS = ".TextGrid"
# In bytes; together well inside what `safe_name` keeps, so that the take's number is never cut off.
_LONGEST_WORD, _LONGEST_SPEAKER = 70, 30


def speaker_name(text: str) -> str:
    """`text` as it can stand between the underscores of a file's name."""
    return _shortened(safe_name(text.strip() or "me").replace("_", "-"), _LONGEST_SPEAKER)


def fresh_folder(parent: Path, name: str) -> Path:
    """A folder of this name that does not exist yet, numbered if need be."""
    numbered = (f"{name} {number}" for number in itertools.count(2))
    return next(
        parent / each for each in itertools.chain([name], numbered) if not os.path.lexists(parent / each)
    )


@dataclass(frozen=True)
class TakeFolder:
    """One speaker's takes, as `word_speaker_take.wav`. No file is ever overwritten or deleted."""

    path: Path
    speaker: str

    def check(self) -> None:
        """Make the folder, and raise `FileError` now if a take could not be written to it."""
        RecordingWriter(self.path, "test", 8000).close()

    def save(self, utterance: Utterance, word: str, *, fixed: bool = False) -> Recording:
        """Write a take of `word`. With `fixed`, its edges stay as they were heard."""
        speaker = speaker_name(self.speaker)
        prefix = safe_name(f"{_shortened(safe_name(word), _LONGEST_WORD)}_{speaker}_")
        take = self._next_take(prefix)
        recording = save_utterance(utterance, self.path, f"{prefix}{take}", word, fixed=fixed)
        if name_files([(recording.path.stem,)])[0].word != word:
            # A name such as "a/b" cannot be a file's, so a label file has to tell it.
            write_labels(recording.path.with_suffix(_LABELS), labels_of(recording))
        return replace(recording, speaker=speaker, take=take)

    def _next_take(self, prefix: str) -> int:
        """Past every number in use, so that a path always means the same sound."""
        pattern, taken = re.compile(re.escape(name_key(prefix)) + r"(\d{1,5})\.\w+"), [-1]
        for folder in (self.path, self.path / REPLACED):
            with suppress(OSError):
                matches = (pattern.fullmatch(name_key(entry.name)) for entry in folder.iterdir())
                taken += (int(match[1]) for match in matches if match)
        return max(taken) + 1


class Attempts:
    """Files that replace one another. The one that the project has is in its folder; the rest are aside."""

    def __init__(self) -> None:
        self.recordings: list[Recording] = []
        self.kept: Recording | None = None

    def add(self, recording: Recording, project: Project) -> Project:
        """The project with `recording` as a reference in place of the kept one. Call `follow` with it."""
        self.recordings.append(recording)
        return with_reference(project, recording, self.kept)

    def follow(self, project: Project) -> None:
        """Move the files to match the project, whether it changed by `add`, undo or redo."""
        before = self.kept
        self.kept = next((each for each in reversed(self.recordings) if project.recording(each.id)), None)
        if self.kept is not None and self.kept is not before:
            for each in self.recordings:
                aside = each.path.parent / REPLACED / each.path.name
                _move(*((aside, each.path) if each is self.kept else (each.path, aside)))


def save_utterance(
    utterance: Utterance, folder: Path, name: str, label: str = "", *, fixed: bool = False
) -> Recording:
    """Write a new WAV file, and describe it as a recording of one word."""
    writer = RecordingWriter(folder.absolute(), name, utterance.rate)
    try:
        writer.write(utterance.samples)
    except FileError:
        # Half a word would pass for a take when the folder is next opened.
        writer.close()
        with suppress(OSError):
            writer.path.unlink()
        raise
    writer.close()
    span = utterance.inner_span
    word = Word(*span, label, automatic=span, start_by_hand=fixed, end_by_hand=fixed)
    return Recording(writer.path, (word,), Content.ONE_WORD, duration=writer.duration)


def with_reference(project: Project, recording: Recording, instead_of: Recording | None = None) -> Project:
    """The project with `recording` added as a marked reference.

    Where no word was marked, all named ones were the vocabulary. They are marked too, to stay in it.
    """
    gone = instead_of.id if instead_of else None
    recordings = [recording if old.id == gone else old for old in project.recordings]
    if project.recording(gone) is None:
        recordings.append(recording)
    ids = {word.id for word in (*recording.words, *(take.word for take in vocabulary(project)))}
    return replace(project, recordings=tuple(_marked(each, ids) for each in recordings))


def _marked(recording: Recording, ids: set[int]) -> Recording:
    if all(word.reference or word.id not in ids for word in recording.words):
        return recording
    words = (replace(word, reference=True) if word.id in ids else word for word in recording.words)
    return replace(recording, words=tuple(words))


def _move(source: Path, target: Path) -> None:
    for old, new in ((source, target), (source.with_suffix(_LABELS), target.with_suffix(_LABELS))):
        try:
            if old.exists() and not new.exists():
                new.parent.mkdir(exist_ok=True)
                old.rename(new)
        except OSError as error:
            raise FileError(old, error) from error


def _shortened(text: str, most_bytes: int) -> str:
    return text.encode()[:most_bytes].decode(errors="ignore").rstrip()
