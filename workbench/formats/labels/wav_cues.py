"""The markers and regions that sound editors and recorders keep inside a WAV file."""

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, Literal

from workbench.errors import FileError
from workbench.formats.files import regular_file
from workbench.formats.labels.model import Interval, Labels, Tier, spanning
from workbench.formats.text import LARGEST_TEXT, decode

WAV_SUFFIXES = (".wav", ".wave", ".bwf", ".rf64")

_Order = Literal["little", "big"]
_ORDERS: dict[bytes, _Order] = {b"RIFF": "little", b"RF64": "little", b"BW64": "little", b"RIFX": "big"}
_MOST_CHUNKS = 1000
_CUE_SIZE = 24
_LOOPS_START = 36


def read(path: Path, encoding: str | None) -> Labels:
    """A tier of regions and one of markers, as far as there are any. Other kinds of audio have neither."""
    regular_file(path)
    try:
        with path.open("rb") as file:
            head = file.read(12)
            if head[:4] not in _ORDERS or head[8:] != b"WAVE":
                return Labels()
            order = _ORDERS[head[:4]]
            chunks = list(_chunks(file, order))
    except OSError as error:
        raise FileError(path, error) from error

    def number(data: bytes, offset: int) -> int:
        return int.from_bytes(data[offset : offset + 4], order)

    rate = 0
    starts: dict[int, int] = {}
    lengths: dict[int, int] = {}
    names: dict[int, bytes] = {}
    for kind, data in chunks:
        if kind == b"fmt ":
            rate = number(data, 4)
        elif kind == b"cue ":
            for offset in range(4, len(data) - _CUE_SIZE + 1, _CUE_SIZE):
                # Some programs fill in only the position, others only the sample offset.
                starts[number(data, offset)] = number(data, offset + 20) or number(data, offset + 4)
        elif kind == b"smpl":  # Reaper saves a region as a sampler's loop
            for offset in range(_LOOPS_START, len(data) - _CUE_SIZE + 1, _CUE_SIZE):
                lengths.setdefault(
                    number(data, offset), max(number(data, offset + 12) - number(data, offset + 8), 0)
                )
        elif kind == b"ltxt":
            lengths[number(data, 0)] = number(data, 4)
            names.setdefault(number(data, 0), data[20:].partition(b"\0")[0])
        elif kind == b"labl":
            names[number(data, 0)] = data[4:].partition(b"\0")[0]
    if not (rate and starts):
        return Labels()
    # Decoded together, since one short name says little about its code page.
    joined = b"".join(b" " + b" ".join(names.get(cue, b"").split()) + b"\n" for cue in starts)
    items = [
        Interval(start / rate, (start + lengths.get(cue, 0)) / rate, name.strip())
        for (cue, start), name in zip(starts.items(), decode(joined, encoding).split("\n"), strict=False)
    ]
    regions = Tier("regions", tuple(item for item in items if item.end > item.start))
    markers = Tier("markers", tuple(item for item in items if item.end == item.start), points=True)
    return spanning(tier for tier in (regions, markers) if tier.intervals)


def _chunks(file: BinaryIO, order: _Order) -> Iterator[tuple[bytes, bytes]]:
    """The chunks that tell of cues, with those in the list of their names. The sound is not read."""
    sound_size = 0xFFFFFFFF
    for _ in range(_MOST_CHUNKS):
        if len(head := file.read(8)) < 8:
            return
        kind, size, start = head[:4], int.from_bytes(head[4:], order), file.tell()
        if kind == b"data" and size == 0xFFFFFFFF:
            size = sound_size
        elif kind in (b"fmt ", b"ds64", b"cue ", b"smpl", b"LIST") and size <= LARGEST_TEXT:
            data = file.read(size)
            if kind == b"ds64" and len(data) >= 16:
                sound_size = min(struct.unpack_from("<Q", data, 8)[0], 1 << 42)
            elif data.startswith(b"adtl"):
                yield from _listed(data, order)
            else:
                yield kind, data
        file.seek(start + size + size % 2)


def _listed(data: bytes, order: _Order) -> Iterator[tuple[bytes, bytes]]:
    offset = 4
    while offset + 8 <= len(data):
        end = offset + 8 + int.from_bytes(data[offset + 4 : offset + 8], order)
        yield data[offset : offset + 4], data[offset + 8 : end]
        offset = end + (data[end : end + 1] == b"\0")  # not every program pads to an even length
