"""The parts of the audio layer that need no device."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
import soxr

from gui.audio import FilePlayback, LevelMeter
from gui.audio.pcm import MonoDecoder, PcmFormat
from gui.audio.playback_stream import LEAD_IN, LOOP_PAUSE, PlaybackStream
from workbench.errors import FileError
from workbench.formats.audio.writer import RecordingWriter

SUBTYPES = {"UInt8": "PCM_U8", "Int16": "PCM_16", "Int32": "PCM_32", "Float": "FLOAT"}


def noise(frames):
    return np.random.default_rng(0).uniform(-0.5, 0.5, frames).astype(np.float32)


def reader(samples, rate):
    return lambda start, end: samples[round(start * rate) : round(end * rate)]


def take(stream, frames):
    """The first frames of a mono float stream, as a device that accepts odd amounts would get them."""
    data = b""
    while len(data) < 4 * frames:
        accepted = stream.peek(9999)[:7000]
        stream.advance(len(accepted))
        data += accepted
    return np.frombuffer(data, np.float32)[:frames]


@pytest.mark.parametrize("channels", [1, 2, 6])
@pytest.mark.parametrize("encoding", SUBTYPES)
def test_device_formats_agree_with_libsndfile(encoding, channels):
    samples = np.append(noise(500), np.float32([1, -1, 3, -3]))
    pcm = PcmFormat(8000, channels, encoding)
    data = pcm.encode(samples)
    raw = {"format": "RAW", "subtype": SUBTYPES[encoding], "samplerate": 8000, "channels": channels}
    frames, _ = soundfile.read(io.BytesIO(data), always_2d=True, **raw)
    step = {"UInt8": 2**-7, "Int16": 2**-15}.get(encoding, 1e-7)
    assert np.abs(frames[:, :2] - samples.clip(-1, 1)[:, None]).max() <= step
    assert not frames[:, 2:].any()

    decoder = MonoDecoder(pcm)
    heard = np.concatenate([decoder.decode(data[at : at + 7]) for at in range(0, len(data), 7)])
    assert heard.dtype == np.float32
    np.testing.assert_allclose(heard, frames[:, 0], atol=1e-7)


@pytest.mark.parametrize("gains", [(0, 1), (1, 0), (1, -1)])
def test_a_microphone_on_one_channel_or_in_opposite_phase_keeps_its_level(gains):
    frames = noise(500)[:, None] * np.float32(gains)
    assert np.array_equal(MonoDecoder(PcmFormat(8000, 2, "Float")).decode(frames.tobytes()), noise(500))


@pytest.mark.parametrize(("rate", "device_rate"), [(8000, 48000), (44100, 48000), (96000, 44100)])
def test_resampling_in_pieces_equals_resampling_at_once(rate, device_rate):
    samples = noise(2 * rate)
    stream = PlaybackStream(
        reader(samples, rate), rate, 0.1, 1.7, PcmFormat(device_rate, 1, "Float"), loop=False
    )
    span = np.pad(reader(samples, rate)(0.1, 1.7), (round(LEAD_IN * rate), rate))
    expected = soxr.resample(span, rate, device_rate)
    np.testing.assert_allclose(take(stream, len(expected)), expected, atol=1e-5)


def test_an_hour_is_read_only_as_it_is_played():
    asked = []

    def read(start, end):
        asked.append(end)
        return noise(round((end - start) * 8000))

    take(PlaybackStream(read, 8000, 0, 3600, PcmFormat(8000, 1, "Float"), loop=False), 8000)
    assert 0.9 < max(asked) <= 2


def test_the_cursor_names_the_sample_that_sounds_even_past_the_end_of_the_file():
    times = np.arange(8000, dtype=np.float32) / 8000
    stream = PlaybackStream(reader(times, 8000), 8000, 0.25, 1.2, PcmFormat(8000, 1, "Float"), loop=True)
    sound = take(stream, round((LEAD_IN + 3 * (0.95 + LOOP_PAUSE)) * 8000))
    sounding = np.flatnonzero(sound)
    assert len(sounding) == 3 * 6000
    cursor = [stream.time_at((frame + 0.5) / 8000) for frame in sounding]
    np.testing.assert_allclose(cursor, sound[sounding], atol=1e-4)


def test_a_file_stands_in_for_the_microphone_and_can_start_again(qtbot):
    samples = noise(16001)
    source = FilePlayback(reader(samples, 8000), 8000, len(samples) / 8000, speed=40)
    blocks = []
    source.heard.connect(blocks.append)
    for _ in range(2):
        with qtbot.waitSignal(source.ended):
            source.start()
        assert not source.running
    assert np.array_equal(np.concatenate(blocks), np.tile(samples, 2))


def test_a_file_is_fed_by_the_clock(qtbot, monkeypatch):
    now = [0.0]
    monkeypatch.setattr("gui.audio.source.perf_counter", lambda: now[0])
    source = FilePlayback(reader(noise(80000), 8000), 8000, 10, speed=2)
    source.start()
    now[0] = 0.25
    with qtbot.waitSignal(source.heard) as heard:
        pass
    source.stop()
    assert len(heard.args[0]) == 4000


def test_a_file_that_goes_missing_gives_a_message(qtbot):
    def read(start, end):
        raise FileError("gone.wav", "no such file")

    source = FilePlayback(read, 8000, 1)
    with qtbot.waitSignal(source.failed) as failure:
        source.start()
    assert failure.args == ["gone.wav: no such file"]
    assert not source.running


def test_the_meter_holds_the_peak_and_remembers_clipping(qtbot, monkeypatch):
    now = [0.0]
    monkeypatch.setattr("gui.audio.level_meter.monotonic", lambda: now[0])
    meter = LevelMeter()
    qtbot.addWidget(meter)
    idle = meter.grab().toImage()
    meter.feed(np.float32([0.01, -0.1]))
    assert meter.level == pytest.approx(-20)
    now[0] = 1
    meter.feed(np.zeros(10, np.float32))
    assert meter.level < -40
    assert meter.peak == pytest.approx(-20)
    assert not meter.clipped
    meter.feed(np.float32([32767 / 32768]))
    now[0] = 10
    meter.feed(np.zeros(10, np.float32))
    assert meter.peak == -60
    assert meter.clipped
    assert meter.grab().toImage() != idle
    meter.reset()
    assert meter.grab().toImage() == idle


def test_a_recording_is_a_whole_file_after_every_write(tmp_path):
    samples = np.append(noise(998), np.float32([1, -2]))
    writer = RecordingWriter(tmp_path / "new folder", "take", 44100)
    for end in (250, 500, 750, 1000):
        writer.write(samples[end - 250 : end])
        written, rate = soundfile.read(writer.path)
        assert rate == 44100
        np.testing.assert_allclose(written, samples[:end].clip(-1, 1), atol=2**-15)
    assert writer.close() == tmp_path / "new folder" / "take.wav"


def test_a_recording_overwrites_nothing_and_leaves_no_empty_file(tmp_path):
    (tmp_path / "take.wav").write_text("precious")
    writer = RecordingWriter(tmp_path, "take.WAV", 8000)
    assert writer.path.name == "take-2.wav"
    assert writer.close() is None
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


@pytest.mark.parametrize("name", ["", "  ", "yes/no", "..", "语音"])
def test_any_name_gives_a_file_in_the_folder(tmp_path, name):
    writer = RecordingWriter(tmp_path, name, 8000)
    writer.write(noise(10))
    assert [writer.close()] == list(tmp_path.glob("[!.]*.wav"))


def test_a_recording_stops_at_the_most_a_wav_file_holds(tmp_path, monkeypatch):
    monkeypatch.setattr("workbench.formats.audio.writer._MOST_FRAMES", 100)
    writer = RecordingWriter(tmp_path, "long", 8000)
    with pytest.raises(FileError, match="cannot hold more"):
        writer.write(noise(150))
    assert soundfile.info(writer.close()).frames == 100


FILL_THE_DISK = """
import os, pathlib, resource, sys
import numpy as np
from workbench.errors import FileError
from workbench.formats.audio.writer import RecordingWriter

writer = RecordingWriter(pathlib.Path(sys.argv[1]), "take", 8000)
resource.setrlimit(resource.RLIMIT_FSIZE, (44 + 2 * 1500 + 1,) * 2)
try:
    for _ in range(2):
        writer.write(np.full(1000, 0.25, np.float32))
except FileError as error:
    print(error, flush=True)
os._exit(0)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_a_full_disk_and_then_a_crash_keep_every_sample_that_fitted(tmp_path):
    command = [sys.executable, "-c", FILL_THE_DISK, tmp_path]
    output = subprocess.check_output(command, text=True, cwd=Path(__file__).parents[2])
    assert "take.wav: file too large" in output
    assert soundfile.read(tmp_path / "take.wav")[0].tolist() == [0.25] * 1500
