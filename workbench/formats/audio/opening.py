"""Choosing a decoder by a file's content, and refusing what none can read."""

from pathlib import Path

from workbench.errors import FileError, blaming
from workbench.formats.audio import libsndfile
from workbench.formats.audio.identity import stamp
from workbench.formats.audio.raw import HIGHEST_RATE, MOST_CHANNELS, RAW_SUFFIXES, NeedsRawFormat, RawFormat
from workbench.formats.audio.recording import Audio
from workbench.formats.audio.source import LONGEST_HOURS, Source, Stream
from workbench.formats.audio.views import mended_wav_header

AUDIO_SUFFIXES = RAW_SUFFIXES | {
    *(".wav", ".wave", ".bwf", ".rf64", ".w64", ".flac", ".aif", ".aiff", ".aifc", ".caf", ".au", ".snd"),
    *(
        ".sph",
        ".nist",
        ".wv1",
        ".wv2",
        ".sf",
        ".ircam",
        ".voc",
        ".paf",
        ".pvf",
        ".avr",
        ".8svx",
        ".gsm",
        ".vox",
    ),
    *(
        ".ogg",
        ".oga",
        ".opus",
        ".spx",
        ".mp3",
        ".mp2",
        ".m4a",
        ".m4b",
        ".aac",
        ".amr",
        ".3gp",
        ".3ga",
        ".wma",
    ),
    *(".wv", ".ape", ".shn", ".ac3", ".webm", ".mka", ".mkv", ".mp4", ".mov"),
}
"""What a folder scan or file dialog takes for audio, in lower case. `open_audio` goes by content alone."""

_HEAD_BYTES = 16384
_SIGNATURES = {
    b"RIFF": "WAV",
    b"RIFX": "WAV",
    b"RF64": "WAV",
    b"fLaC": "FLAC",
    b"OggS": "Ogg",
    b"FORM": "AIFF",
    b"NIST": "SPHERE",
    b".snd": "AU",
    b"caff": "CAF",
    b"ID3": "MP3",
    b"\x1aE\xdf\xa3": "Matroska",
}


def open_audio(path: Path | str, *, channel: int | None = None, raw: RawFormat | None = None) -> Audio:
    """Open a recording. `channel` counts from 0; None gives a mix in which the channels do not cancel."""
    path = Path(path)
    opened = stamp(path)
    size = opened[0]
    if not size:
        raise FileError(path, "the file is empty")
    with blaming(path):
        source = _choose_source(path, size, raw)
    check_stream(path, source.stream, channel)
    return Audio(path, source, channel, opened)


def _choose_source(path: Path, size: int, raw: RawFormat | None) -> Source:
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if raw is not None:
        if source := libsndfile.open_source(path, raw=raw):
            return source
        raise FileError(path, f"cannot be read as raw {raw.encoding}")
    kind = _kind(head)
    if kind is None and path.suffix.lower() in RAW_SUFFIXES:
        raise NeedsRawFormat(path)  # samples can look like an MP3 frame by chance
    # libsndfile's MP3 decoder guesses the length and writes its complaints to the terminal.
    mpeg = kind == "MP3" or (head[0] == 0xFF and head[1:2] >= b"\xe0")
    if not mpeg and (source := libsndfile.open_source(path, header=mended_wav_header(head, size))):
        return source
    if kind == "SPHERE" and b"ulaw,embedded-shorten" in head[:1024]:
        raise FileError(path, "u-law shorten SPHERE cannot be decoded; convert it with sph2pipe")

    from workbench.formats.audio import ffmpeg  # slow to import

    if source := ffmpeg.open_source(path):
        return source
    if kind is not None:
        raise FileError(path, f"the {kind} file is damaged or was not written to its end")
    if head.startswith(b"version https://git-lfs"):
        raise FileError(path, "is a Git LFS pointer, not audio; fetch it with `git lfs pull`")
    if "".join(head.decode(errors="replace").split()).isprintable():
        raise FileError(path, "is text, not audio")
    if path.suffix.lower() in ("", ".wav", ".au", ".snd", ".dat", ".bin"):
        raise NeedsRawFormat(path)
    raise FileError(path, "is not audio in a known format")


def _kind(head: bytes) -> str | None:
    if head[4:8] == b"ftyp":
        return "MP4"
    return next((kind for signature, kind in _SIGNATURES.items() if head.startswith(signature)), None)


def check_stream(path: Path, stream: Stream, channel: int | None) -> None:
    if not stream.frames:
        raise FileError(path, "the recording is empty (no samples)")
    if not 0 < stream.rate <= HIGHEST_RATE:
        raise FileError(path, f"the rate of {stream.rate} Hz is outside 1 to {HIGHEST_RATE} Hz")
    if stream.channels > MOST_CHANNELS:
        raise FileError(path, f"has {stream.channels} channels; the limit is {MOST_CHANNELS}")
    if (hours := stream.frames / stream.rate / 3600) > LONGEST_HOURS:
        raise FileError(path, f"is {hours:.1f} hours long; the limit is {LONGEST_HOURS} hours")
    if channel is not None and not 0 <= channel < stream.channels:
        raise FileError(path, f"has no channel {channel + 1}, only {stream.channels} (counting from 1)")
