"""The command line where shells, encodings and libraries differ from the developer's."""

import errno
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import av
import click
import numpy as np
import pytest
import soundfile

import resources
from workbench.cli import run
from workbench.errors import FileError, blaming
from workbench.formats.audio import ffmpeg
from workbench.progress import Cancelled
from workbench.stages import analyser

MAIN = [sys.executable, str(Path(__file__).parents[2] / "main.py")]


@pytest.fixture
def cli(capsys):
    def call(*arguments):
        status = run([str(argument) for argument in arguments], frontend=None)
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def words(tmp_path):
    folder = tmp_path / "words [new]"
    folder.mkdir()
    for word in ("recall", "seven", "six"):
        shutil.copy(demo_take(word, 0), folder / f"{word}_anna_0.flac")
    return folder


def demo_take(word, number):
    return sorted(resources.DEMO.glob(f"{word}_*"))[number]


def encode(source, path, codec):
    """As a phone would, with a title that is not UTF-8."""
    samples, rate = soundfile.read(source, dtype="float32")
    with av.open(str(path), "w") as container:
        container.metadata["title"] = "Gr??e"
        stream = container.add_stream(codec, rate, layout="mono")
        frame = av.AudioFrame.from_ndarray(samples[np.newaxis], "fltp", "mono")
        frame.sample_rate, frame.pts = rate, 0
        container.mux(stream.encode(frame))
        container.mux(stream.encode(None))
    data = path.read_bytes()
    assert b"Gr??e" in data
    path.write_bytes(data.replace(b"Gr??e", "Grüße".encode("latin-1")))
    return path


@pytest.mark.parametrize(("name", "codec"), [("take.m4a", "aac"), ("take.mp3", "libmp3lame")])
def test_a_phones_recording_is_recognised(cli, words, tmp_path, name, codec):
    take = encode(demo_take("seven", 1), tmp_path / name, codec)
    status, out, err = cli("recognize", take, "--templates", words, "--json")
    assert (status, err) == (0, "")
    assert [word["label"] for word in json.loads(out)[0]["words"]] == ["seven"]


def test_wildcards_are_expanded_and_brackets_are_not(cli, words):
    status, out, _ = cli("info", words / "s*.flac", words / "recal?_anna_0.flac", "--json")
    names = [Path(entry["file"]).name[:3] for entry in json.loads(out)]
    assert (status, names) == (0, ["sev", "six", "rec"])


def test_a_wildcard_without_a_match_fails_alone(cli, words):
    status, out, err = cli("info", words / "*.wav", words / "six*", "--json")
    assert (status, len(json.loads(out))) == (1, 1)
    assert err == f"wordwarp: {words / '*.wav'}: no file matches\n"


def test_an_options_text_is_no_wildcard(cli, words, monkeypatch):
    monkeypatch.chdir(words)
    assert "no reference for 's*'" in cli("recognize", "six*", "--templates", ".", "--spot", "s*")[2]
    status, out, _ = cli("recognize", "--connected", "s*.flac", "--templates", ".", "--json")
    assert (status, len(json.loads(out))) == (0, 2)


def test_a_tilde_is_the_home_folder(cli, words, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(words))
    assert len(json.loads(cli("info", "~", "--json")[1])) == 3


def test_redirected_output_keeps_ipa_and_chinese(tmp_path):
    labels = tmp_path / "labels.txt"
    labels.write_text("0\t1\tʃiː\n1\t2\t北京\n", "utf-8")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    done = subprocess.run([*MAIN, "labels", str(labels)], capture_output=True, env=environment, check=True)
    assert "ʃiː".encode() in done.stdout
    assert "北京".encode() in done.stdout


def test_a_closed_pipe_ends_the_command_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*MAIN, "options"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")


def test_windows_own_error_for_a_closed_pipe_is_quiet_too(capfd, monkeypatch):
    def echo(*_, **__):
        monkeypatch.setattr(sys, "platform", "win32")
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(click, "echo", echo)
    assert run(["options"], frontend=None) == 1
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("step", ["_describe", "_converted"])
def test_a_decoders_unexpected_error_fails_that_file_alone(cli, words, monkeypatch, step):
    take = encode(demo_take("seven", 1), words / "seven_anna_1.m4a", "aac")
    monkeypatch.setattr(ffmpeg, step, lambda *_: [][0])
    for command in (["endpoints", words], ["recognize", demo_take("six", 1), "--templates", words]):
        status, out, err = cli(*command, "--json")
        assert (status, err.count("\n")) == (1, 1)
        assert f"{take}: unexpected error (IndexError: " in err
        assert all(entry["words"] for entry in json.loads(out))


def test_an_unexpected_error_in_the_analysis_fails_that_file_alone(cli, words, monkeypatch):
    soundfile.write(words / "odd_anna_0.wav", np.zeros(12345), 12345)
    measure = analyser.measure
    monkeypatch.setattr(
        analyser,
        "measure",
        lambda blocks, rate, *rest: 1 / 0 if rate == 12345 else measure(blocks, rate, *rest),
    )
    status, out, err = cli("recognize", demo_take("six", 1), "--templates", words, "--json")
    assert (status, json.loads(out)[0]["words"][0]["label"]) == (1, "six")
    assert "odd_anna_0.wav: unexpected error (ZeroDivisionError" in err


def test_a_cancellation_passes_and_debugging_shows_the_fault(monkeypatch):
    with pytest.raises(Cancelled), blaming(Path("a.wav")):
        raise Cancelled
    with pytest.raises(FileError, match=r"a\.wav: .*\(KeyError: 'x'\)"), blaming(Path("a.wav")):
        raise KeyError("x")
    monkeypatch.setenv("WORDWARP_DEBUG", "1")
    with pytest.raises(KeyError), blaming(Path("a.wav")):
        raise KeyError("x")
