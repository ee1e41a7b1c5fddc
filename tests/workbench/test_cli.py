"""The command line's names, keys and exit statuses, which scripts rely on."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

import resources
from workbench import __version__
from workbench.cli import run
from workbench.cli.app import _COMMANDS

SEVEN = [resources.DEMO / f"seven_synthetic_{take}.flac" for take in range(3)]
(WORD_LIST,) = resources.DEMO_STRINGS.glob("recall-*.flac")


@pytest.fixture
def cli(capsys):
    def call(*arguments):
        status = run([str(argument) for argument in arguments], frontend=None)
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def result(cli):
    def call(*arguments):
        status, out, err = cli(*arguments, "--json")
        assert (status, err) == (0, "")
        return json.loads(out)

    return call


def test_version_and_help_with_examples(cli):
    assert cli("--version")[:2] == (0, f"wordwarp {__version__}\n")
    for command in _COMMANDS:
        status, out, _ = cli(command, "--help")
        assert status == 0
        assert f"wordwarp {command}" in out.split("Examples:")[1]


def test_info(result, tmp_path):
    soundfile.write(tmp_path / "两个.WAV", np.zeros((4410, 2)), 44100)
    assert result("info", tmp_path) == [
        {"file": str(tmp_path / "两个.WAV"), "rate": 44100, "channels": 2, "duration": 0.1}
    ]
    (tmp_path / "x.raw").write_bytes(bytes(16000))
    assert result("info", tmp_path / "x.raw", "--raw", "8000,int16be")[0]["duration"] == 1


def test_endpoints(result, tmp_path):
    soundfile.write(tmp_path / "silence.wav", np.zeros(8000), 8000)
    spoken, silent = result("endpoints", WORD_LIST, tmp_path / "silence.wav")
    assert [list(word) for word in spoken["words"]] == [["start", "end", "doubt", "reason"]] * 8
    assert silent == {"file": str(tmp_path / "silence.wav"), "words": []}
    assert [len(file["words"]) for file in result("endpoints", WORD_LIST, silent["file"], "--single")] == [
        1,
        0,
    ]


def test_segment(result):
    whole, half = result("segment", *SEVEN, "--threshold", 0), result("segment", *SEVEN, "--compression", 50)
    assert whole["compression"] == 0
    assert all(len(file["boundaries"]) == file["frames"] - 1 for file in whole["files"])
    assert half["compression"] == pytest.approx(50, abs=1)
    assert result("segment", *SEVEN, "--threshold", half["threshold"]) == half


@pytest.mark.parametrize(("percent", "browns"), [(50, 2.5), (75, 3.75), (90, 5.75)])
def test_browns_thresholds_hold_on_the_digits(result, shared, percent, browns):
    files = sorted((shared / "corpora/digits").glob("*_[0-4].wav"))
    assert result("segment", *files, "--preset", "brown", "--compression", percent)[
        "threshold"
    ] == pytest.approx(browns, abs=0.4)


def test_align(result, cli):
    same, other = result("align", SEVEN[0], SEVEN[0]), result("align", SEVEN[0], SEVEN[1])
    assert same["distance"] == pytest.approx(0, abs=1e-6)
    assert all(test == reference for test, reference in same["path"])
    assert other["distance"] > 0.01
    assert other["path"][-1][0] == same["path"][-1][0]
    unlike = (
        "align",
        resources.DEMO / "reciprocal_synthetic_1.flac",
        resources.DEMO / "A_synthetic_2.flac",
        "--preset",
        "brown",
    )
    assert (result(*unlike)["distance"], result(*unlike)["path"]) == (None, [])
    assert "times as long" in cli(*unlike)[1]


def test_recognize_names_each_word_at_any_rate(result, tmp_path):
    (spoken,) = result("recognize", WORD_LIST, "--templates", resources.DEMO)
    assert [word["label"] for word in spoken["words"]] == WORD_LIST.stem.split("-")
    assert {"label", "start", "end", "distance"} <= set(spoken["words"][0])
    samples, rate = soundfile.read(SEVEN[1])
    soundfile.write(tmp_path / "fast.wav", np.repeat(samples, 3), 3 * rate)
    assert (
        result("recognize", tmp_path / "fast.wav", "--templates", resources.DEMO)[0]["words"][0]["label"]
        == "seven"
    )


def test_recognize_hears_no_word_in_silence(result, tmp_path):
    soundfile.write(tmp_path / "silence.wav", np.zeros(8000), 8000)
    assert (
        result("recognize", tmp_path / "silence.wav", "--templates", SEVEN[0], "--single")[0]["words"] == []
    )


def test_evaluate_skips_a_bad_file_and_says_so(cli, tmp_path):
    for path in resources.DEMO.glob("s[ei][vx]*.flac"):
        shutil.copy(path, tmp_path)
    (tmp_path / "six_synthetic_9.wav").write_text("not audio")
    (tmp_path / "._six_synthetic_8.wav").write_text("clutter")
    status, out, err = cli("evaluate", tmp_path, "--json")
    assert (status, json.loads(out)) == (1, {"tests": 4, "errors": 0, "error_percent": 0, "no_path": 0})
    assert err.count("\n") == 1
    assert "six_synthetic_9.wav" in err


def test_labels_and_clips(result, tmp_path):
    grid, names = tmp_path / "list.TextGrid", WORD_LIST.stem.split("-")
    found = result("labels", WORD_LIST, grid, "--segments", "--preset", "brown")
    assert [tier["name"] for tier in found["tiers"]] == ["words", "segments"]
    assert result("labels", grid)["tiers"] == found["tiers"]
    (tmp_path / "names.txt").write_text("\n".join(names))
    clips = result("clips", WORD_LIST, "--words", tmp_path / "names.txt", "--out", tmp_path / "clips")
    assert [Path(clip).stem for clip in clips] == names


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["info", "missing.wav"], "missing.wav: no such file"),
        (["missing.wav"], "missing.wav: no such file"),
        (["evaluat", "x"], "did you mean evaluate"),
        (["endpoints", SEVEN[0], "--preset", "green"], "no preset 'green'"),
        (["endpoints", SEVEN[0], "--set", "features.hop"], "section.key=value"),
        (["endpoints", SEVEN[0], "--set", "features.hopp=1"], "did you mean features.hop"),
        (["endpoints", SEVEN[0], "--set", "features.hop=-1"], "lies between"),
        (["endpoints", SEVEN[0], "--channel", "2"], "seven_synthetic_0.flac"),
        (["align", *SEVEN[:2], "--set", "features.distance=itakura"], "choose from"),
        (["segment", SEVEN[0], "--threshold", "1", "--compression", "5"], "not both"),
        (["segment", SEVEN[0], "--threshold", "nan"], "lies between"),
        (["evaluate", resources.DEMO, "--references", "3"], "nothing is left to test"),
        (
            ["labels", WORD_LIST, "speech.wav", "--format", "csv"],
            "speech.wav: that is the name of a recording",
        ),
        (["labels", resources.ICON], "wordwarp.svg"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(cli, arguments, cause):
    status, out, err = cli(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_one_bad_file_among_several_gives_status_1(cli):
    status, out, err = cli("endpoints", SEVEN[0], "missing.wav", "--json")
    assert (status, len(json.loads(out))) == (1, 1)
    assert "missing.wav" in err


def test_commands_import_no_qt():
    program = f"""
import sys, main
sys.argv[1:] = ["align", {str(SEVEN[0])!r}, {str(SEVEN[1])!r}]
assert main.main() == 0
assert not [name for name in sys.modules if name.startswith(("PySide6", "pyqtgraph"))]
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[2], capture_output=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("command", ["info", "endpoints", "segment"])
def test_an_empty_folder_or_path_is_named(cli, command, tmp_path):
    assert cli(command, tmp_path) == (2, "", f"wordwarp: {tmp_path}: the folder holds no recordings\n")
    assert cli(command, tmp_path, SEVEN[0])[0] == 1
    assert "the path is empty" in cli(command, "")[2]


def test_a_rate_too_low_for_speech_fails_that_file_alone(cli, tmp_path):
    soundfile.write(tmp_path / "egg.wav", np.zeros(300), 100)
    status, out, err = cli("endpoints", tmp_path / "egg.wav", SEVEN[0], "--json")
    assert (status, len(json.loads(out))) == (1, 1)
    assert "egg.wav: a rate of 100 Hz is too low" in err


def test_a_bad_option_is_refused_before_the_window_opens(cli):
    status, _, err = cli("--set", "features.knid=lpc")
    assert (status, "did you mean features.kind" in err) == (2, True)


def test_labels_never_replace_a_recording(cli, tmp_path):
    take = shutil.copyfile(SEVEN[0], tmp_path / "take")
    assert cli("labels", WORD_LIST, take, "--format", "csv")[0] == 2
    assert take.read_bytes() == SEVEN[0].read_bytes()


def test_the_clips_of_a_speakers_list_keep_the_speaker(result, tmp_path):
    source = tmp_path / "lists" / "anna"
    source.mkdir(parents=True)
    shutil.copy(WORD_LIST, source / "list.flac")
    (source / "list.txt").write_text("0.5\t1\tyes\n2\t2.5\tno\n3\t3.5\tyes\n")
    written = result("clips", source.parent, "--out", tmp_path / "out")
    assert [Path(path).stem for path in written] == ["yes_anna_0", "no_anna_0", "yes_anna_1"]
