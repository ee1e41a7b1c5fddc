"""Recordings of any format and length, read as mono samples."""

from workbench.formats.audio.identity import AudioChanged, fingerprint
from workbench.formats.audio.opening import AUDIO_SUFFIXES, open_audio
from workbench.formats.audio.raw import RAW_ENCODINGS, RAW_SUFFIXES, NeedsRawFormat, RawFormat
from workbench.formats.audio.recording import Audio
from workbench.formats.audio.source import LONGEST_HOURS

__all__ = [
    "AUDIO_SUFFIXES",
    "LONGEST_HOURS",
    "RAW_ENCODINGS",
    "RAW_SUFFIXES",
    "Audio",
    "AudioChanged",
    "NeedsRawFormat",
    "RawFormat",
    "fingerprint",
    "open_audio",
]
