"""Between mono float samples and the bytes that a device takes or gives."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QAudioFormat

Samples: TypeAlias = NDArray[np.float32]

# Qt's name for a sample format: its dtype, its value for silence, and full scale from there.
_ENCODINGS = {
    "UInt8": ("u1", 128, 2**7),
    "Int16": ("i2", 0, 2**15),
    "Int32": ("i4", 0, 2**31),
    "Float": ("f4", 0, 1),
}
# How many times the energy of the channel in use another must have gathered to replace it.
_TAKEOVER = 4.0


@dataclass(frozen=True)
class PcmFormat:
    """Interleaved frames in the machine's byte order."""

    rate: int
    channels: int
    encoding: str

    @classmethod
    def of(cls, audio_format: QAudioFormat) -> PcmFormat:
        return cls(audio_format.sampleRate(), audio_format.channelCount(), audio_format.sampleFormat().name)

    @property
    def frame_bytes(self) -> int:
        return self.channels * np.dtype(_ENCODINGS[self.encoding][0]).itemsize

    def encode(self, samples: Samples) -> bytes:
        """Mono samples on the front left and right channels, limited to full scale."""
        dtype, silence, scale = _ENCODINGS[self.encoding]
        values = np.clip(samples, -1, 1).astype(np.float64)
        if self.encoding != "Float":
            values = np.minimum(np.rint(values * scale), scale - 1)
        frames = np.full((len(samples), self.channels), silence, dtype)
        frames[:, :2] = values[:, None] + silence
        return frames.tobytes()

    def decode(self, data: bytes) -> Samples:
        """Whole frames as (frames, channels)."""
        dtype, silence, scale = _ENCODINGS[self.encoding]
        values = np.frombuffer(data, dtype).astype(np.float32)
        return ((values - np.float32(silence)) / np.float32(scale)).reshape(-1, self.channels)


class MonoDecoder:
    """Turns a device's bytes, cut anywhere, into the samples of its strongest channel.

    A mean would not do: it halves a microphone plugged into one socket of two, which hides clipping,
    and cancels the laptop microphones whose channels have opposite signs.
    """

    def __init__(self, pcm: PcmFormat) -> None:
        self._pcm = pcm
        self._partial_frame = b""
        self._energies = np.zeros(pcm.channels)
        self._channel = 0

    def decode(self, data: bytes) -> Samples:
        data = self._partial_frame + data
        whole = len(data) - len(data) % self._pcm.frame_bytes
        self._partial_frame = data[whole:]
        frames = self._pcm.decode(data[:whole])
        if len(frames):
            self._energies += len(frames) * frames.var(axis=0)
            if self._energies.max() > _TAKEOVER * self._energies[self._channel]:
                self._channel = int(self._energies.argmax())
        return frames[:, self._channel].copy()
