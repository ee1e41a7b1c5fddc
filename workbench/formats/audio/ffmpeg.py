"""Decoding by FFmpeg, through PyAV: M4A, MP3, WebM, the sound of a video, and damaged files."""

import contextlib
import dataclasses
import functools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import av
import av.error
from av.container import InputContainer

from workbench.errors import FileError
from workbench.formats.audio.sequential import SHORT_SAMPLES, SequentialSource, decode_whole
from workbench.formats.audio.source import LONGEST_HOURS, Frames, Source, Stream
from workbench.formats.audio.views import FileView

_CHUNK = 65536
_CONTAINER_NAMES = {"mov": "MP4", "matroska": "Matroska", "nistsphere": "SPHERE", "ogg": "Ogg"}
# A playlist that is named like audio must not make FFmpeg open other files or the network.
_ONLY_THIS_FILE = {"protocol_whitelist": "none"}
# Before version 19, PyAV refuses a file whose tags are not UTF-8 unless it is told otherwise.
_ANY_TAGS: dict[str, Any] = {"metadata_errors": "replace"} if int(av.__version__.split(".")[0]) < 19 else {}


def open_source(path: Path) -> Source | None:
    """None if FFmpeg does not know the format."""
    try:
        with _open(path) as container:
            stream = _describe(path, container)
        with _open(path) as container:
            frames = round(_duration(container) * stream.rate)
    except av.error.FFmpegError:
        return None
    decode = functools.partial(_decode, path, stream.rate, stream.channels)
    if not frames and path.stat().st_size > SHORT_SAMPLES:
        frames = sum(map(len, decode()))
    elif frames * stream.channels <= SHORT_SAMPLES:
        frames = len(decode_whole(decode, stream.channels))
    return SequentialSource(path, dataclasses.replace(stream, frames=frames), decode)


@contextlib.contextmanager
def _open(path: Path) -> Iterator[InputContainer]:
    view = FileView(path)
    with av.open(view, "r", container_options=_ONLY_THIS_FILE, **_ANY_TAGS) as container:
        yield container
    if view.failure:
        raise FileError(path, view.failure)


def _describe(path: Path, container: InputContainer) -> Stream:
    if not container.streams.audio:
        raise FileError(path, "has no sound track")
    name = container.format.name.split(",")[0]
    name = _CONTAINER_NAMES.get(name, name.upper())
    context = container.streams.audio[0].codec_context
    if context is None:
        raise FileError(path, f"is {name} in an encoding that cannot be decoded; convert it to WAV")
    # Headers can be wrong about the rate and channels (HE-AAC), so ask the first frame.
    first = next(_frames(container), None)
    if first is None:
        raise FileError(path, "holds no audio that can be decoded")
    subtype = "PCM_16"
    if context.codec.lossless and first.format.bytes > 2:
        subtype = "PCM_24" if first.format.name.startswith("s") else "FLOAT"
    codec = context.codec.canonical_name
    return Stream(name, codec, subtype, first.sample_rate, first.layout.nb_channels, frames=0)


def _packets(container: InputContainer) -> Iterator["av.Packet[av.AudioStream]"]:
    # A recording that was cut off ends in an error; what came before it is good.
    with contextlib.suppress(av.error.FFmpegError):
        yield from container.demux(container.streams.audio[0])


def _duration(container: InputContainer) -> float:
    """From the packets, since the header's figure is a guess in MP3 and missing from a browser's WebM."""
    declared = (container.duration or 0) / av.time_base
    if declared > LONGEST_HOURS * 3600 and container.format.name not in ("mp3", "aac"):
        return declared  # it will be refused, so do not read it first
    track = container.streams.audio[0]
    end = max((p.pts + (p.duration or 0) for p in _packets(container) if p.pts is not None), default=0)
    return max(0.0, float((end - (track.start_time or 0)) * (track.time_base or 0)))


def _frames(container: InputContainer) -> Iterator[av.AudioFrame]:
    last: av.AudioFrame | None = None
    lost = 0
    for packet in _packets(container):
        try:
            frames = packet.decode()
        except av.error.FFmpegError:
            lost += 1
            continue
        for frame in frames:
            # Silence stands in for damaged packets, so that what follows keeps its time.
            if last is not None and lost:
                yield from (_silence(last) for _ in range(lost))
            last, lost = frame, 0
            yield frame


def _silence(like: av.AudioFrame) -> av.AudioFrame:
    frame = av.AudioFrame(format=like.format.name, layout=like.layout.name, samples=like.samples)
    frame.sample_rate = like.sample_rate
    for plane in frame.planes:
        plane.update(bytes(plane.buffer_size))
    return frame


def _decode(path: Path, rate: int, channels: int) -> Iterator[Frames]:
    try:
        with _open(path) as container:
            for frame in _converted(_frames(container), rate, channels):
                yield frame.to_ndarray().reshape(-1, channels)
    except av.error.FFmpegError as error:
        raise FileError(path, f"the audio is damaged ({error.strerror})".lower()) from error
    except OSError as error:
        raise FileError(path, error) from error


def _converted(frames: Iterator[av.AudioFrame], rate: int, channels: int) -> Iterator[av.AudioFrame]:
    """Chunks of interleaved floats at one rate, though files that were joined can change it midway."""
    resampler: av.AudioResampler | None = None
    current = None
    for frame in frames:
        kind = (frame.format.name, frame.layout.name, frame.sample_rate)
        if resampler is None or kind != current:
            if resampler is not None:
                yield from resampler.resample(None)
            layout = frame.layout if frame.layout.nb_channels == channels else f"{channels}c"
            resampler, current = av.AudioResampler("flt", layout, rate, frame_size=_CHUNK), kind
        frame.pts = None
        yield from resampler.resample(frame)
    if resampler is not None:
        yield from resampler.resample(None)
