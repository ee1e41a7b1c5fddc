"""Cutting words out of recordings into files of their own."""

import contextlib
import io
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import soundfile

from workbench.errors import FileError
from workbench.formats.audio import Audio
from workbench.formats.audio.source import SampleType, Stream
from workbench.formats.files import UniqueNames, name_key, readable, safe_name, write_atomically
from workbench.progress import Progress, silent

_FLOAT_TYPES: dict[str, SampleType] = {"FLOAT": "float32", "DOUBLE": "float64"}
_SUFFIXES = {"WAV": ".wav", "FLAC": ".flac", "AIFF": ".aiff"}


@dataclass(frozen=True)
class Clip:
    """A span to export as `name` (without a suffix). `exclusions` are in the recording's time too."""

    audio: Audio
    start: float
    end: float
    name: str
    exclusions: Sequence[tuple[float, float]] = ()
    subfolders: Sequence[str] = ()
    channel: int | None = None
    """The one channel to write, from 0; None writes all."""


class ClipFile(NamedTuple):
    path: Path
    renamed: bool
    """The name that was asked for was taken, so this one has a number in brackets."""
    replaced: Path | None


def export_clips(clips: Sequence[Clip], folder: Path | str, progress: Progress = silent) -> list[Path]:
    """Write each clip with its recording's rate and depth, and replace no file."""
    return [file.path for file in write_clips(clips, Path(folder), progress)]


def write_clips(
    clips: Sequence[Clip], folder: Path, progress: Progress, replaceable: Collection[Path] = ()
) -> Iterator[ClipFile]:
    """Write the clips one by one. Only the `replaceable` files give up their names.

    After an error or a cancel, the clips already written stay and no partial one is left.
    """
    spans = [_kept_spans(clip) for clip in clips]
    _make_folder(folder)
    earlier = {(path.parent, name_key(path.name)): path for path in replaceable}
    free = set(earlier.values())
    names: dict[Path, UniqueNames] = {}
    for done, (clip, kept) in enumerate(zip(clips, spans, strict=True)):
        progress(done, len(clips))
        parent = folder.joinpath(*(safe_name(readable(name)) for name in clip.subfolders))
        if parent not in names:
            names[parent] = UniqueNames(path.name for path in _make_folder(parent) if path not in free)
        container, subtype = _format(clip.audio.stream)
        data = _encode(clip, kept, container, subtype)
        stem, suffix = safe_name(readable(clip.name)), _SUFFIXES[container]
        while True:
            path = parent / names[parent].claim(stem, suffix)
            if (replaced := earlier.pop((parent, name_key(path.name)), None)) is not None:
                _overwrite(replaced, path, data)
            elif not _write_new(path, data):
                continue
            yield ClipFile(path, path.name != stem + suffix, replaced)
            break
    progress(len(clips), len(clips))


def _make_folder(folder: Path) -> list[Path]:
    """What it holds already."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return list(folder.iterdir())
    except FileExistsError as error:
        raise FileError(folder, "is a file, not a folder") from error
    except OSError as error:
        raise FileError(folder, error) from error


def _kept_spans(clip: Clip) -> list[tuple[int, int]]:
    at = clip.audio.frame_at
    position, stop = at(clip.start), at(clip.end)
    spans = []
    for first, last in sorted((at(start), at(end)) for start, end in clip.exclusions):
        spans.append((position, min(first, stop)))
        position = max(position, first, last)
    kept = [(first, last) for first, last in (*spans, (position, stop)) if first < last]
    if not kept:
        raise FileError(clip.audio.path, f"{clip.name!r} at {clip.start:.3f} s has no samples to export")
    return kept


def _format(stream: Stream) -> tuple[str, str]:
    """FLAC and AIFF stay what they are; all else becomes WAV, so a lossy source is not coded twice."""
    if stream.container in ("FLAC", "AIFF") and soundfile.check_format(stream.container, stream.subtype):
        return stream.container, stream.subtype
    return "WAV", "PCM_U8" if stream.subtype == "PCM_S8" else stream.subtype


def _encode(clip: Clip, spans: list[tuple[int, int]], container: str, subtype: str) -> bytes:
    audio = clip.audio
    channels = list(range(audio.channels)) if clip.channel is None else [clip.channel]
    # In memory, because libsndfile does not report every failed write to a full disk.
    buffer = io.BytesIO()
    try:
        with soundfile.SoundFile(buffer, "w", audio.rate, len(channels), subtype, format=container) as file:
            for first, stop in spans:
                for frames in audio.read_frames(first, stop, _FLOAT_TYPES.get(subtype, "int32")):
                    file.write(frames[:, channels])
    except soundfile.LibsndfileError as error:
        raise FileError(audio.path, f"cannot be exported as {container}: {error.error_string}") from error
    return buffer.getvalue()


def _overwrite(old: Path, new: Path, data: bytes) -> None:
    """The two names may differ in letter case, and so be one file or two."""
    write_atomically(old, data)
    try:
        if new.name != old.name:
            old.rename(new)
    except OSError as error:
        raise FileError(new, error) from error


def _write_new(path: Path, data: bytes) -> bool:
    """False if a file of that name has appeared since the folder was listed."""
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    except OSError as error:
        raise FileError(path, error) from error
    try:
        with file:
            file.write(data)
    except OSError as error:
        with contextlib.suppress(OSError):
            path.unlink()
        raise FileError(path, error) from error
    return True
