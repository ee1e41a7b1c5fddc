import ctypes.util
import sys

import av
import numpy as np
import pytest
import soundfile


@pytest.fixture
def sound(tmp_path):
    """Writes samples with libsndfile and gives the path."""

    def write(name, samples, rate=16000, **options):
        soundfile.write(tmp_path / name, samples, rate, **options)
        return tmp_path / name

    return write


@pytest.fixture
def encoded(tmp_path):
    """Writes mono or (frames, 2) samples with one of FFmpeg's encoders and gives the path."""

    def write(name, samples, codec, rate=16000, **options):
        planes = np.ascontiguousarray(np.atleast_2d(samples.T), np.float32)
        layout = "mono" if len(planes) == 1 else "stereo"
        with av.open(str(tmp_path / name), "w", options=options) as container:
            stream = container.add_stream(codec, rate, layout=layout)
            frame = av.AudioFrame.from_ndarray(planes, "fltp", layout)
            frame.sample_rate, frame.pts = rate, 0
            container.mux(stream.encode(frame))
            container.mux(stream.encode(None))
        return tmp_path / name

    return write


@pytest.fixture
def chirp():
    """Two seconds at 16 kHz, on the 16-bit grid. No two stretches are alike, so a shift shows."""
    time = np.arange(32000) / 16000
    return (np.rint(12000 * np.sin(2 * np.pi * (200 + 300 * time) * time)) / 32768).astype(np.float32)


@pytest.fixture
def text_file(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


@pytest.fixture
def reads_workbooks():
    if sys.platform == "win32" and not ctypes.util.find_library("bcryptprimitives"):
        pytest.skip("python-calamine needs bcryptprimitives.dll, which Windows has and Wine 8 lacks")
