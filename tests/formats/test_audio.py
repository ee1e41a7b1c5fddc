import dataclasses
import json
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import av
import numpy as np
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal

from workbench.errors import FileError, WordWarpError
from workbench.formats.audio import (
    AudioChanged,
    NeedsRawFormat,
    RawFormat,
    fingerprint,
    open_audio,
    sequential,
)
from workbench.formats.folders import scan_folder

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


@pytest.fixture(autouse=True)
def nothing_printed(capfd):
    yield
    assert capfd.readouterr() == ("", "")


def whole(path, **options):
    audio = open_audio(path, **options)
    samples = audio.read(0, audio.duration)
    assert samples.dtype == np.float32
    assert len(samples) == audio.frames
    return samples


def test_other_peoples_files_open(shared):
    refused = {}
    entries = scan_folder(shared / "formats")
    for entry in entries:
        try:
            assert np.isfinite(whole(entry.path)).all()
        except FileError as error:
            refused[entry.path.name] = error.cause
    assert len(entries) > 50
    assert sorted(refused) == ["123_1ulaw_shn.sph", "123_2ulaw_shn.sph", "test1_empty.wav"]
    assert "empty" in refused["test1_empty.wav"]
    assert "shorten" in refused["123_1ulaw_shn.sph"]


@pytest.mark.parametrize("name", ["1pcbe_shn", "1pcle_shn", "2pcbe_shn", "2pcle_shn", "2alaw"])
def test_sphere_equals_its_wav_twin(shared, name):
    folder = shared / "formats/audio/sph2pipe"
    twin = soundfile.read(folder / f"123_{name.removesuffix('_shn')}.wav", always_2d=True)[0]
    assert_array_equal(whole(folder / f"123_{name}.sph", channel=twin.shape[1] - 1), twin[:, -1])


def test_read_is_clamped_and_exact(sound, chirp):
    audio = open_audio(sound("a.flac", chirp))
    assert (audio.rate, audio.channels, audio.duration) == (16000, 1, 2.0)
    assert audio.description == "FLAC 16-bit, 16 kHz, mono"
    assert_array_equal(audio.read(0.5, 0.75), chirp[8000:12000])
    assert_array_equal(audio.read(-1, np.inf), chirp)
    assert len(audio.read(1, 0.5)) == len(audio.read(3, 4)) == 0


@pytest.mark.parametrize("name", ["a.mp3", "a.RAW", "a.m4a", "a", "concat:语音 a.WAV"])
def test_content_outranks_the_suffix(sound, chirp, tmp_path, name):
    path = sound("a.flac", chirp).rename(tmp_path / (name.replace(":", "") if os.name == "nt" else name))
    assert_array_equal(whole(path), chirp)


@linux_only
def test_names_that_are_not_utf8(sound, encoded, chirp, tmp_path):
    for take, path in enumerate([sound("a.wav", chirp), encoded("a.m4a", chirp, "alac")]):
        path.rename(tmp_path / os.fsdecode(b"caf\xe9_ann_%d" % take + path.suffix.encode()))
    entries = scan_folder(tmp_path)
    assert [entry.word for entry in entries] == ["café", "café"]
    for entry in entries:
        assert_allclose(whole(entry.path), chirp, atol=1e-4)


@pytest.mark.parametrize("riff", [0, 36, 0xFFFFFFFF, None])
@pytest.mark.parametrize("size", [0, 0x7FFFFFFF, 0xFFFFFFFF])
def test_streamed_wav_header(sound, chirp, riff, size):
    path = sound("a.wav", chirp)
    data = bytearray(path.read_bytes())
    data[40:44] = size.to_bytes(4, "little")
    if riff is not None:
        data[4:8] = riff.to_bytes(4, "little")
    path.write_bytes(data)
    assert_array_equal(whole(path), chirp)


def test_streamed_flac_without_a_length(sound, chirp):
    path = sound("a.flac", chirp)
    data = bytearray(path.read_bytes())
    data[22:26] = bytes(4)
    path.write_bytes(data)
    assert_array_equal(whole(path), chirp)


@pytest.mark.parametrize("suffix", ["wav", "flac", "aiff", "ogg", "mp3"])
def test_truncated_file_gives_its_start(sound, suffix):
    path = sound(f"a.{suffix}", np.random.default_rng(0).normal(0, 0.1, 160000))
    before = whole(path)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    after = whole(path)
    assert 0.5 < len(after) / len(before) < 0.7
    assert_allclose(after[:70000], before[:70000], atol=1e-4)


def test_damage_gives_samples_or_a_one_line_error(sound, encoded, chirp, tmp_path):
    random = np.random.default_rng(1)
    short = chirp[:6000]
    paths = [sound(f"a.{suffix}", short) for suffix in ("wav", "flac", "aiff", "ogg", "mp3", "au")]
    paths += [encoded("a.m4a", short, "aac"), encoded("a.webm", short, "libopus")]
    refused = 0
    for path in paths:
        for trial in range(12):
            data = np.frombuffer(path.read_bytes(), np.uint8).copy()
            data[random.integers(0, (60, len(data))[trial % 2], 4)] = random.integers(0, 256, 4)
            damaged = tmp_path / f"{trial}{path.suffix}"
            damaged.write_bytes(data[: random.integers(1, len(data))] if trial % 3 == 0 else data)
            try:
                assert np.isfinite(open_audio(damaged).read(0, 1)).all()
            except FileError as error:
                assert str(error).startswith(f"{damaged}: ") and "\n" not in str(error)
                refused += 1
    assert 0 < refused < 12 * len(paths)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.wav", b"", "empty"),
        ("a.au", bytes(500), "no audio header"),
        ("a.mp3", b"<html>Not found</html>\n", "is text"),
        ("a.wav", b"RIFF\x24\0\0\0WAVEfmt ", "WAV file is damaged"),
        ("a.m4a", b"\0\0\0\x14ftypM4A \0\0\0\0isom\0\0\0\0mdat" + bytes(99), "MP4 file is damaged"),
        ("a.wav", b"version https://git-lfs.github.com/spec/v1\n", "LFS"),
    ],
)
def test_refusals_name_the_cause(tmp_path, name, data, cause):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(FileError, match=cause):
        open_audio(tmp_path / name)


def test_playlist_does_not_open_other_files(sound, chirp, text_file):
    sound("other.wav", chirp)
    with pytest.raises(FileError, match="is text"):
        open_audio(text_file("list.wav", "ffconcat version 1.0\nfile other.wav\n"))


@linux_only
def test_only_ordinary_files(tmp_path):
    os.mkfifo(tmp_path / "pipe.wav")
    for name, cause in [("pipe.wav", "ordinary"), (".", "folder"), ("gone.wav", "no such file")]:
        with pytest.raises(FileError, match=cause):
            open_audio(tmp_path / name)


def test_limit_on_length(sound):
    assert open_audio(sound("a.wav", np.zeros(12 * 3600), rate=1)).duration == 12 * 3600
    with pytest.raises(FileError, match="limit is 12 hours"):
        open_audio(sound("b.wav", np.zeros(13 * 3600), rate=1))


def test_raw_pcm_by_asking(tmp_path, chirp):
    path = tmp_path / "a.raw"
    path.write_bytes(b"\xff\xfb\x90" + (chirp * 32768).astype(">i2").tobytes())
    with pytest.raises(NeedsRawFormat):
        open_audio(path)
    raw = RawFormat(16000, big_endian=True, offset=3)
    assert RawFormat(**json.loads(json.dumps(dataclasses.asdict(raw)))) == raw
    assert_array_equal(whole(path, raw=raw), chirp)
    path.write_bytes(chirp.tobytes())
    assert_array_equal(whole(path, raw=RawFormat(16000, "float32")), chirp)
    with pytest.raises(WordWarpError, match="rate"):
        RawFormat(0)


@pytest.mark.parametrize(
    ("gains", "expected"), [((1, 1), 1), ((1, -1), 1), ((0.5, -1), 0.75), ((0, 1), 1), ((0, 1, -1, 0), 1)]
)
def test_mix_keeps_the_speech(sound, chirp, gains, expected):
    assert_allclose(whole(sound("a.wav", np.outer(chirp, gains))), expected * chirp, atol=1e-4)


def test_choice_of_channel(sound, chirp):
    path = sound("a.wav", np.c_[chirp, chirp[::-1]])
    assert_array_equal(whole(path, channel=1), chirp[::-1])
    with pytest.raises(FileError, match="no channel 3"):
        open_audio(path, channel=2)


def test_float_faults(sound, chirp):
    faulty = chirp.copy()
    faulty[[5, 6, 7, 8]] = np.nan, np.inf, -np.inf, 1e30
    samples = whole(sound("a.wav", faulty, subtype="FLOAT"))
    assert_array_equal(samples[5:9], [0, 0, 0, 1e6])
    assert_array_equal(samples[9:], chirp[9:])
    assert_array_equal(whole(sound("b.wav", chirp * 32768, subtype="FLOAT")), 2 * chirp)
    assert_array_equal(whole(sound("c.wav", chirp * 4, subtype="FLOAT")), 4 * chirp)


@pytest.mark.parametrize("spooled", [False, True])
@pytest.mark.parametrize(
    ("name", "codec"),
    [("a.mp3", "libmp3lame"), ("a.m4a", "aac"), ("a.webm", "libopus"), ("a.ogg", "libopus")],
)
def test_lossy_audio_keeps_its_time(encoded, monkeypatch, name, codec, spooled):
    if spooled:
        monkeypatch.setattr(sequential, "SHORT_SAMPLES", 1000)
    original = np.convolve(np.random.default_rng(0).normal(0, 0.05, 3 * 48000), np.ones(4), "same")
    audio = open_audio(encoded(name, original, codec, rate=48000))
    late = audio.read(2.5, 2.6)
    assert audio.duration == pytest.approx(3, abs=0.03)
    assert np.correlate(original[117000:127800], late).argmax() == 3000
    assert_array_equal(np.concatenate(list(audio.blocks()))[120000:124800], late)


def test_damaged_packet_does_not_shift_what_follows(encoded, chirp):
    path = encoded("a.m4a", chirp, "aac")
    before = whole(path)
    with av.open(str(path)) as container:
        position, size = [(packet.pos, packet.size) for packet in container.demux()][10]
    data = path.read_bytes()
    path.write_bytes(data[:position] + bytes(size) + data[position + size :])
    after = whole(path)
    assert not after[9 * 1024 : 10 * 1024].any()
    assert_allclose(after[16000:], before[16000:], atol=0.01)


def test_joined_mp3_files_of_different_rates(encoded, chirp):
    path = encoded("a.mp3", np.c_[chirp, chirp], "libmp3lame", rate=32000)
    path.write_bytes(path.read_bytes() + encoded("b.mp3", chirp, "libmp3lame").read_bytes())
    audio = open_audio(path)
    assert audio.duration == pytest.approx(3, abs=0.2)
    assert audio.read(2.5, 2.9).std() > 0.1


def test_codec_that_cannot_seek(sound, chirp):
    path = sound("a.wav", chirp, rate=8000, subtype="GSM610")
    assert_array_equal(open_audio(path).read(1, 2), soundfile.read(path, frames=16000)[0][8000:])


def test_changed_or_deleted_while_open(sound, chirp):
    path = sound("a.wav", chirp)
    audio = open_audio(path)
    sound("a.wav", chirp[:100])
    with pytest.raises(AudioChanged):
        audio.read(0, 1)
    path.unlink()
    with pytest.raises(FileError, match=r"a\.wav"):
        next(audio.blocks())


@linux_only
@pytest.mark.parametrize("suffix", ["wav", "ogg", "mp3"])
def test_no_file_stays_open(sound, chirp, monkeypatch, suffix):
    monkeypatch.setattr(sequential, "SHORT_SAMPLES", 1000)
    path = sound(f"a.{suffix}", np.tile(chirp, 10))
    blocks = open_audio(path).blocks()
    next(blocks)
    assert path not in [link.resolve() for link in Path("/proc/self/fd").iterdir()]


@pytest.mark.parametrize("suffix", ["flac", "ogg"])
def test_reads_from_several_threads(sound, monkeypatch, suffix):
    monkeypatch.setattr(sequential, "SHORT_SAMPLES", 1000)
    random = np.random.default_rng(2)
    path = sound(f"a.{suffix}", random.normal(0, 0.1, 400000))
    expected, audio = soundfile.read(path)[0], open_audio(path)
    starts = random.integers(0, 24, 40)
    with ThreadPoolExecutor(4) as pool:
        for start, samples in zip(starts, pool.map(lambda t: audio.read(t, t + 1), starts), strict=True):
            assert_allclose(samples, expected[start * 16000 :][:16000], atol=2**-15)


def test_fingerprint_follows_content(sound, chirp, tmp_path):
    long = np.tile(chirp, 10)
    path = sound("a.wav", long)
    assert fingerprint(path) == fingerprint(shutil.copy(path, tmp_path / "copy.wav"))
    assert fingerprint(path) != fingerprint(sound("b.wav", -long))
