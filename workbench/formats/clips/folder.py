"""Adding an export to a folder of clips, or putting it in an earlier one's place."""

import contextlib
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.clips.index import ClipOrigin, IndexedClip, checksum, read_index, write_index
from workbench.formats.clips.writing import Clip, ClipFile, write_clips
from workbench.formats.files import name_key, readable
from workbench.progress import Progress, silent


@dataclass(frozen=True)
class WrittenClips:
    paths: list[Path]
    renamed: int
    """How many got a number in brackets, because their name was taken."""
    replaced: int = 0
    """How many clips of earlier exports are gone."""
    spared: tuple[Path, ...] = ()
    """Earlier clips that were to be replaced, but have been edited or labelled since."""


def export_with_index(
    clips: Sequence[tuple[Clip, ClipOrigin]],
    folder: Path,
    *,
    replace: bool = False,
    progress: Progress = silent,
) -> WrittenClips:
    """Write the clips and add them to the folder's index, which stays true after an error or a cancel.

    `replace` removes the clips that the index lists for the same recordings, unless they hold later work.
    """
    listed = {_key(clip.path): clip for clip in read_index(folder) if clip.path.exists()}
    earlier = _of_same_recordings(list(listed.values()), [origin for _, origin in clips]) if replace else []
    outdated = _without_later_work(earlier)
    spared = tuple(clip.path for clip in earlier if clip.path not in outdated)
    files: list[ClipFile] = []
    try:
        written = write_clips([clip for clip, _ in clips], folder, progress, outdated)
        for file, (_, origin) in zip(written, clips, strict=True):
            files.append(file)
            listed.pop(_key(file.path), None)
            listed[_key(file.path)] = IndexedClip(file.path, origin, checksum(file.path))
        for path in outdated - {file.replaced for file in files}:
            _remove(path, folder)
            del listed[_key(path)]
    finally:
        if files:
            write_index(folder, list(listed.values()))
    return WrittenClips([f.path for f in files], sum(f.renamed for f in files), len(outdated), spared)


def _key(path: Path) -> tuple[str, str]:
    """Letter case stays in the folders, since "A/1.wav" and "a/1.wav" may be two words' clips."""
    return readable(str(path.parent)), name_key(path.name)


def _of_same_recordings(listed: list[IndexedClip], origins: list[ClipOrigin]) -> list[IndexedClip]:
    """Other clips may be all that is left of their recordings, or be the very files now being cut."""
    sources = {os.path.realpath(path) for path in {origin.recording for origin in origins}}
    fingerprints = {origin.fingerprint for origin in origins} - {""}
    return [
        clip
        for clip in listed
        if (clip.origin.fingerprint in fingerprints or os.path.realpath(clip.origin.recording) in sources)
        and os.path.realpath(clip.path) not in sources
    ]


def _without_later_work(clips: list[IndexedClip]) -> set[Path]:
    """A file named like a clip is taken for its labels, which would not fit a clip with other edges."""
    try:
        labelled = {
            (folder, name_key(path.stem))
            for folder in {clip.path.parent for clip in clips}
            for path in folder.iterdir()
            if path.suffix.lower() not in AUDIO_SUFFIXES and not path.is_dir()
        }
    except OSError as error:
        raise FileError(error.filename, error) from error
    return {
        clip.path
        for clip in clips
        if (clip.path.parent, name_key(clip.path.stem)) not in labelled
        and not clip.path.is_symlink()
        and clip.is_unchanged()
    }


def _remove(path: Path, folder: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(path, error) from error
    with contextlib.suppress(OSError):  # raised by the first subfolder that is not empty
        for subfolder in path.relative_to(folder).parents[:-1]:
            (folder / subfolder).rmdir()
