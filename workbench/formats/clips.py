"""Cutting words out of recordings into files of their own."""

import contextlib
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import soundfile

from workbench.errors import FileError
from workbench.formats.audio import Audio
from workbench.formats.audio.source import SampleType, Stream
from workbench.formats.files import UniqueNames, readable, safe_name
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


def export_clips(clips: Sequence[Clip], folder: Path | str, progress: Progress = silent) -> list[Path]:
    """Write each clip with its recording's rate, depth and channels, and replace no file.

    After an error or a cancel, the clips already written stay and no partial one is left.
    """
    folder = Path(folder)
    spans = [_kept_spans(clip) for clip in clips]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        names = UniqueNames(path.name for path in folder.iterdir())
    except FileExistsError as error:
        raise FileError(folder, "is a file, not a folder") from error
    except OSError as error:
        raise FileError(folder, error) from error
    paths: list[Path] = []
    for clip, kept in zip(clips, spans, strict=True):
        progress(len(paths), len(clips))
        container, subtype = _format(clip.audio.stream)
        data = _encode(clip.audio, kept, container, subtype)
        paths.append(_write_new(folder, names, safe_name(readable(clip.name)), _SUFFIXES[container], data))
    progress(len(paths), len(clips))
    return paths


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


def _encode(audio: Audio, spans: list[tuple[int, int]], container: str, subtype: str) -> memoryview:
    # In memory, because libsndfile does not report every failed write to a full disk.
    buffer = io.BytesIO()
    try:
        with soundfile.SoundFile(buffer, "w", audio.rate, audio.channels, subtype, format=container) as file:
            for first, stop in spans:
                for frames in audio.read_frames(first, stop, _FLOAT_TYPES.get(subtype, "int32")):
                    file.write(frames)
    except soundfile.LibsndfileError as error:
        raise FileError(audio.path, f"cannot be exported as {container}: {error.error_string}") from error
    return buffer.getbuffer()


def _write_new(folder: Path, names: UniqueNames, stem: str, suffix: str, data: memoryview) -> Path:
    while True:
        path = folder / names.claim(stem, suffix)
        try:
            file = path.open("xb")
        except FileExistsError:  # it appeared after the folder was listed
            continue
        except OSError as error:
            raise FileError(path, error) from error
        try:
            with file:
                file.write(data)
        except OSError as error:
            with contextlib.suppress(OSError):
                path.unlink()
            raise FileError(path, error) from error
        return path
