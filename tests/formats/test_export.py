import csv
import errno
import os

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal

from workbench.errors import FileError
from workbench.formats.audio import open_audio
from workbench.formats.clips import Clip, export_clips
from workbench.formats.files import safe_name, write_atomically
from workbench.formats.tables import write_csv


@pytest.fixture
def small_disk():
    """Makes writes fail beyond 4 kB of a file."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)

    def run(action):
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, before[1]))
        try:
            action()
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)

    return run


@pytest.mark.parametrize(
    ("name", "subtype"),
    [
        *(("a.wav", s) for s in ("PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE", "ULAW", "ALAW")),
        *(("a.flac", s) for s in ("PCM_S8", "PCM_16", "PCM_24")),
        ("a.aiff", "PCM_24"),
        ("a.au", "PCM_16"),
    ],
)
def test_clips_are_lossless(sound, tmp_path, name, subtype):
    samples = np.random.default_rng(0).uniform(-1, 1, (22050, 3))
    samples[3000] = -1, 1, 0
    path = sound(name, samples * (3 if subtype == "FLOAT" else 1), rate=22050, subtype=subtype)
    exclusions = [(0.46, 0.6), (0.4, 0.5), (0, 0.12), (0.78, 5), (0.9, 0.95)]
    (out,) = export_clips([Clip(open_audio(path, channel=1), 0.1, 0.8, "w", exclusions)], tmp_path / "out")
    info = soundfile.info(out)
    assert (info.samplerate, info.channels, info.subtype) == (22050, 3, subtype)
    assert out.name == "w" + path.suffix.replace(".au", ".wav")
    assert_array_equal(soundfile.read(out)[0], soundfile.read(path)[0][np.r_[2646:8820, 13230:17199]])


@pytest.mark.parametrize(("codec", "subtype"), [("aac", "PCM_16"), ("alac", "PCM_24")])
def test_m4a_becomes_wav(encoded, chirp, tmp_path, codec, subtype):
    audio = open_audio(encoded("a.m4a", np.c_[chirp, chirp[::-1]] * 0.77, codec), channel=0)
    (out,) = export_clips([Clip(audio, 0.5, 1, "w")], tmp_path)
    assert (out.suffix, soundfile.info(out).subtype) == (".wav", subtype)
    assert_allclose(soundfile.read(out)[0][:, 0], audio.read(0.5, 1), atol=2**-15 if codec == "aac" else 0)


def test_names_are_unique_and_nothing_is_replaced(sound, chirp, tmp_path):
    source = sound("Yes.WAV", chirp, format="WAV")
    before, audio, steps = source.read_bytes(), open_audio(source), []
    clips = [Clip(audio, 0, 0.1, name) for name in ("yes", "YES", "yes (2)", "../up", "")]
    paths = export_clips(clips, tmp_path, lambda *step: steps.append(step))
    assert [p.name for p in paths] == [
        "yes (2).wav",
        "YES (3).wav",
        "yes (2) (2).wav",
        "_up.wav",
        "unnamed.wav",
    ]
    assert {p.parent for p in paths} == {tmp_path}
    assert source.read_bytes() == before
    assert steps[-1] == (5, 5)


def test_failed_export_leaves_no_partial_clip(sound, chirp, tmp_path, small_disk):
    audio, out = open_audio(sound("a.wav", chirp)), tmp_path / "out"
    with pytest.raises(FileError, match=r"'late' at 5\.000 s has no samples"):
        export_clips([Clip(audio, 0, 1, "fine"), Clip(audio, 5, 6, "late")], out)
    assert not out.exists()
    with pytest.raises(FileError, match=r"long\.wav"):
        small_disk(lambda: export_clips([Clip(audio, 0, 0.01, "short"), Clip(audio, 0, 2, "long")], out))
    assert [path.name for path in out.iterdir()] == ["short.wav"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('a/b\\c:d*?"<>|', "a_b_c_d______"),
        ("CON", "CON_"),
        ("nul.txt", "nul_.txt"),
        ("cone", "cone"),
        ("..", "unnamed"),
        ("-rf end. ", "rf end"),
        ("two\nlines\0\u202e", "two lines"),
        ("语" * 100, "语" * 40),
    ],
)
def test_safe_name(text, name):
    assert safe_name(text) == name


def test_failed_write_keeps_the_old_file(text_file, tmp_path, small_disk):
    path = text_file("a.json", "old")
    with pytest.raises(FileError, match=os.strerror(errno.EFBIG).lower()):
        small_disk(lambda: write_atomically(path, bytes(10000)))
    with pytest.raises(FileError, match="folder"):
        write_atomically(tmp_path, b"new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_write_keeps_links_and_permissions(text_file, tmp_path):
    path, link = text_file("a.json", "old"), tmp_path / "link.json"
    path.chmod(0o640)
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_csv_text_stays_text(tmp_path):
    write_csv(tmp_path / "a.csv", [["=1+1", " @x", "\t-x", "-2.5", np.float32(-1.5), None, 'é,"\n']])
    with (tmp_path / "a.csv").open(newline="", encoding="utf-8") as file:
        assert list(csv.reader(file)) == [["\ufeff'=1+1", "' @x", "'\t-x", "-2.5", "-1.5", "", 'é,"\n']]
