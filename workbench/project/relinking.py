"""Audio that has moved or changed since the project last saw it."""

import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import fingerprint
from workbench.progress import Progress, silent
from workbench.project.model import LabelFile, Project, Recording


def missing_audio(project: Project) -> list[Recording]:
    return [recording for recording in project.recordings if not recording.path.is_file()]


def has_changed(recording: Recording) -> bool:
    return bool(recording.fingerprint) and _fingerprint(recording.path) not in ("", recording.fingerprint)


def changed_audio(project: Project, progress: Progress = silent) -> list[Recording]:
    changed = []
    for done, recording in enumerate(project.recordings):
        progress(done, len(project.recordings))
        if has_changed(recording):
            changed.append(recording)
    return changed


def accept_change(recording: Recording) -> Recording:
    """Take the audio as it is now: automatic edges are found anew, corrections stay."""
    return replace(recording, fingerprint="", detected_with=None)


def moved_to(recording: Recording, path: Path) -> Recording:
    """The recording at a new place. Label files that have moved along with it are followed there."""

    def followed(file: LabelFile) -> LabelFile:
        try:
            new = Path(os.path.normpath(path.parent / os.path.relpath(file.path, recording.path.parent)))
        except ValueError:  # on another Windows drive
            return file
        return replace(file, path=new) if new.is_file() and not file.path.is_file() else file

    return replace(recording, path=path, label_files=tuple(map(followed, recording.label_files)))


def find_moved(missing: Iterable[Recording], folder: Path, progress: Progress = silent) -> dict[int, Path]:
    """New paths under `folder`, by recording id: a file of the same name, and of the same content if any."""
    wanted = list(missing)
    by_name: dict[str, list[Path]] = defaultdict(list)
    for parent, _, names in os.walk(folder):
        progress(0, len(wanted))
        for name in names:
            by_name[name.casefold()].append(Path(parent, name))
    found = {}
    for done, recording in enumerate(wanted):
        progress(done, len(wanted))
        namesakes = by_name.get(recording.path.name.casefold(), [])
        if len(namesakes) > 1:
            # Folders often repeat names (yes/1.wav, no/1.wav), so a name alone decides nothing.
            same = [path for path in namesakes if _fingerprint(path) == recording.fingerprint]
            namesakes = same or namesakes
        if namesakes:
            found[recording.id] = max(namesakes, key=lambda path: _shared_tail(path, recording.path))
    return found


def _fingerprint(path: Path) -> str:
    try:
        return fingerprint(path)
    except FileError:
        return ""


def _shared_tail(one: Path, other: Path) -> int:
    pairs = list(zip(reversed(one.parts), reversed(other.parts), strict=False))
    return next((depth for depth, (a, b) in enumerate(pairs) if a != b), len(pairs))
