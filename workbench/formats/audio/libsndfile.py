"""Decoding by libsndfile: WAV, FLAC, AIFF, Ogg and most other formats."""

import contextlib
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import soundfile

from workbench.errors import FileError
from workbench.formats.audio.raw import RAW_ENCODINGS, RawFormat
from workbench.formats.audio.sequential import SequentialSource
from workbench.formats.audio.source import PLAIN_SUBTYPES, Frames, SampleType, Source, Stream
from workbench.formats.audio.views import FileView

_UNKNOWN_LENGTH = 2**62
_CHUNK = 65536
_DEEP_CODECS = {"ALAC_20": "PCM_24", "ALAC_24": "PCM_24", "ALAC_32": "PCM_32", "DWVW_24": "PCM_24"}
# On seeing these, soundfile or libsndfile guesses a format where the content has none.
_MISLEADING_SUFFIXES = (".raw", ".mp3", ".au", ".snd")
_CONTAINER_NAMES = {"WAVEX": "WAV", "NIST": "SPHERE", "OGG": "Ogg", "RAW": "raw"}


def open_source(path: Path, *, header: bytes = b"", raw: RawFormat | None = None) -> Source | None:
    """None if libsndfile cannot read the file to its end."""
    try:
        source = _SeekingSource(path, header, raw)
    except soundfile.SoundFileError:
        return None
    if source.stream.frames > _UNKNOWN_LENGTH or source.stream.codec.startswith("mpeg"):
        return None
    if not source.seeks_exactly:
        return SequentialSource(path, source.stream, source.decode)
    return None if source.is_cut_short else source


def _is_cut_short(file: soundfile.SoundFile) -> bool:
    """libsndfile checks the length in a header against the file's size, but for FLAC it cannot."""
    if file.format != "FLAC" or not 0 < file.frames <= _UNKNOWN_LENGTH:
        return False
    try:
        file.seek(file.frames - 1)
        file.seekable = lambda: False  # or soundfile would seek again after the read
        return not len(file.read(1))
    except soundfile.LibsndfileError:
        return True


class _SeekingSource:
    def __init__(self, path: Path, header: bytes, raw: RawFormat | None) -> None:
        self._path, self._header, self._raw = path, header, raw
        with self._open() as file:
            plain = file.subtype in PLAIN_SUBTYPES
            self.seeks_exactly = plain and file.seekable()
            self.stream = Stream(
                container=_CONTAINER_NAMES.get(file.format, file.format),
                codec=PLAIN_SUBTYPES.get(file.subtype, file.subtype.replace("_", " ").lower()),
                subtype=file.subtype if plain else _DEEP_CODECS.get(file.subtype, "PCM_16"),
                rate=file.samplerate,
                channels=file.channels,
                frames=file.frames,
            )
            self.is_cut_short = self.seeks_exactly and _is_cut_short(file)

    @property
    def ready(self) -> int:
        return self.stream.frames

    def read(self, spans: Iterable[tuple[int, int]], dtype: SampleType = "float32") -> Iterator[Frames]:
        with self._reading() as file:
            position = 0
            for start, stop in spans:
                if start != position:
                    file.seek(start)
                frames = file.read(stop - start, dtype=dtype, always_2d=True)
                position = start + len(frames)
                if position < stop:
                    raise FileError(
                        self._path, f"the audio breaks off at {position / self.stream.rate:.2f} s"
                    )
                yield frames

    def decode(self) -> Iterator[Frames]:
        with self._reading(view=True) as file:
            while len(frames := file.read(_CHUNK, dtype=np.float32, always_2d=True)):
                yield frames

    @contextlib.contextmanager
    def _reading(self, *, view: bool = False) -> Iterator[soundfile.SoundFile]:
        try:
            # Headerless GSM and VOX files are known by their suffix alone, which a view would hide.
            with self._open(view=view and self.stream.container != "raw") as file:
                # Otherwise soundfile seeks after every read: slow in FLAC, and inexact in lossy codecs.
                file.seekable = lambda: False
                yield file
        except soundfile.LibsndfileError as error:
            cause = error.error_string.removeprefix("Error : ").rstrip(".").lower()
            raise FileError(self._path, f"the audio is damaged ({cause})") from error
        except OSError as error:
            raise FileError(self._path, error) from error

    def _open(self, *, view: bool = False) -> soundfile.SoundFile:
        name = str(self._path) if os.name == "nt" else os.fsencode(self._path)
        if raw := self._raw:
            return soundfile.SoundFile(
                FileView(self._path, offset=raw.offset) if raw.offset else name,
                format="RAW",
                samplerate=raw.rate,
                channels=raw.channels,
                subtype=RAW_ENCODINGS[raw.encoding],
                endian="BIG" if raw.big_endian else "LITTLE",
            )
        if view or self._header or self._path.suffix.lower() in _MISLEADING_SUFFIXES:
            return soundfile.SoundFile(FileView(self._path, header=self._header))
        return soundfile.SoundFile(name)
