"""How much sound is queued on the way to and from a device, which differs between versions of Qt.

Qt's own buffer covers stalls of the GUI thread. The system's period covers stalls of the whole machine:
with Qt's default of 1024 frames, PulseAudio drops sound whenever it is kept waiting for about 20 ms.
"""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from PySide6.QtCore import QLibraryInfo, QVersionNumber

if TYPE_CHECKING:
    from PySide6.QtMultimedia import QAudioSink, QAudioSource

_OUTPUT_PERIOD = 4096
_INPUT_PERIOD = 2048


def prepare_output(sink: QAudioSink) -> float:
    """Size the buffers. Returns the seconds by which this puts the sound behind `processedUSecs`."""
    _set_buffer(sink, 1.0)
    if not _has_period_to_widen():
        return 0.0
    sink.setNativePeriodFrameCount(_OUTPUT_PERIOD)
    return _OUTPUT_PERIOD / 2 / max(sink.format().sampleRate(), 1)


def prepare_input(source: QAudioSource) -> None:
    _set_buffer(source, 5.0)
    if _has_period_to_widen():
        source.setNativePeriodFrameCount(_INPUT_PERIOD)


def _set_buffer(stream: QAudioSink | QAudioSource, seconds: float) -> None:
    stream.setBufferSize(stream.format().bytesForDuration(round(seconds * 1e6)))


def _has_period_to_widen() -> bool:
    return sys.platform == "linux" and QLibraryInfo.version() >= QVersionNumber(6, 12)
