"""Headerless PCM, whose format only the user knows."""

from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError, WordWarpError

RAW_SUFFIXES = frozenset({".raw", ".pcm", ".ul", ".ulaw", ".al", ".alaw", ".sw", ".sln"})

RAW_ENCODINGS: dict[str, str] = {
    "int16": "PCM_16",
    "int24": "PCM_24",
    "int32": "PCM_32",
    "int8": "PCM_S8",
    "uint8": "PCM_U8",
    "float32": "FLOAT",
    "float64": "DOUBLE",
    "ulaw": "ULAW",
    "alaw": "ALAW",
}
"""The encodings that `RawFormat` takes, with libsndfile's name for each."""

HIGHEST_RATE = 1_000_000
MOST_CHANNELS = 256


@dataclass(frozen=True)
class RawFormat:
    """How to read a file without a header. `offset` is the number of bytes before the first sample."""

    rate: int
    encoding: str = "int16"
    channels: int = 1
    big_endian: bool = False
    offset: int = 0

    def __post_init__(self) -> None:
        if not isinstance(self.encoding, str) or self.encoding not in RAW_ENCODINGS:
            raise WordWarpError(f"raw encoding {self.encoding!r} is not one of {', '.join(RAW_ENCODINGS)}")
        for name, low, high in (
            ("rate", 1, HIGHEST_RATE),
            ("channels", 1, MOST_CHANNELS),
            ("offset", 0, 2**31),
        ):
            value = getattr(self, name)
            if not isinstance(value, int) or not low <= value <= high:
                raise WordWarpError(f"raw {name} must be a whole number from {low} to {high}, not {value!r}")


class NeedsRawFormat(FileError):
    """The file has no header: ask the user for a `RawFormat`."""

    def __init__(self, path: Path | str) -> None:
        super().__init__(path, "has no audio header; if it is raw PCM, give its rate and encoding")
