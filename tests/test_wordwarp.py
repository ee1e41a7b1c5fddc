"""`import wordwarp`, as a script uses it."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

import wordwarp
from workbench.cli import run

ROOT = Path(__file__).parents[1]
DEMO = ROOT / "resources" / "demo"
NAMES = ("recall", "seven", "equals")


def take(word, number):
    return DEMO / f"{word}_synthetic_{number}.flac"


@pytest.fixture
def folder(tmp_path):
    for word in NAMES:
        for number in range(2):
            shutil.copy(take(word, number), tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def spoken():
    """The three words with pauses, as (samples, rate)."""
    sounds = [soundfile.read(take(word, 2)) for word in NAMES]
    rate = sounds[0][1]
    return np.concatenate([part for samples, _ in sounds for part in (samples, np.zeros(rate // 2))]), rate


def test_it_imports_no_qt(folder):
    script = (
        f"import sys, wordwarp; assert wordwarp.find_words({str(take('seven', 0))!r});"
        "print([m for m in sys.modules if m.startswith(('PySide6', 'pyqtgraph', 'gui'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip() == "[]"


def test_an_array_gives_what_its_file_gives(spoken, tmp_path):
    samples, rate = spoken
    soundfile.write(tmp_path / "list.wav", samples, rate, "PCM_16")
    words = wordwarp.find_words(str(tmp_path / "list.wav"))
    integers, _ = soundfile.read(tmp_path / "list.wav", dtype="int16")
    stereo = np.column_stack([np.zeros_like(integers), integers])
    assert len(words) == 3 and all(type(word.start) is float and word.label == "" for word in words)
    assert wordwarp.find_words((integers, rate)) == words
    assert wordwarp.find_words(integers / 32768, rate=rate) == words
    assert wordwarp.find_words((stereo, rate), channel=2) == words
    assert wordwarp.find_words((stereo, rate), channel=1) == []
    assert wordwarp.info((stereo, rate)).duration == len(samples) / rate


def test_recognize_takes_a_folder_or_takes_by_name(spoken, folder):
    takes = {word: [soundfile.read(take(word, 0)), take(word, 1)] for word in NAMES}
    from_folder = wordwarp.recognize(spoken, templates=folder)
    assert tuple(word.label for word in from_folder) == NAMES
    assert [w.label for w in wordwarp.recognize(spoken, takes)] == [w.label for w in from_folder]


def test_a_vocabulary_does_not_confuse_one_array_with_the_last(folder):
    vocabulary = wordwarp.Vocabulary(folder, single=True)
    assert tuple(vocabulary.recognize(soundfile.read(take(word, 2)))[0].label for word in NAMES) == NAMES


def test_the_command_line_prints_what_the_functions_return(folder, capsys):
    def printed(*arguments):
        assert run([*map(str, arguments), "--json"], None) == 0
        return json.loads(capsys.readouterr().out)

    test, reference = take("seven", 1), take("seven", 0)
    alignment = wordwarp.align(test, reference, preset="brown")
    assert printed("align", test, reference, "--preset=brown") == {
        "distance": alignment.distance,
        "path": alignment.path,
    }
    cut = wordwarp.segment(test, compression=50)
    assert (
        printed("segment", test, "--compression=50")["files"][0]["boundaries"]
        == cut.files[0].boundaries
        != []
    )
    assert printed("evaluate", folder)["tests"] == wordwarp.evaluate(folder).tests == 3
    assert printed("options", "features.rate") == wordwarp.options("features.rate")


def test_labels_and_clips_are_written(spoken, tmp_path):
    soundfile.write(tmp_path / "list.wav", np.tile(spoken[0], 2), spoken[1])
    (tmp_path / "names.txt").write_text("\n".join("abcdef"))
    found = wordwarp.labels(spoken, tmp_path / "found.TextGrid")
    assert wordwarp.labels(tmp_path / "found.TextGrid").tiers[0].labelled == found.tiers[0].labelled != ()
    written = wordwarp.clips(tmp_path / "list.wav", tmp_path / "clips", words=tmp_path / "names.txt")
    assert [path.stem for path in written] == list("abcdef")


def test_a_file_that_is_left_out_is_a_warning(folder):
    (folder / "seven_synthetic_9.wav").write_text("not sound")
    with pytest.warns(wordwarp.WordWarpWarning, match="seven_synthetic_9.wav"):
        assert wordwarp.evaluate(folder).tests == 3


@pytest.mark.parametrize(
    ("sound", "options", "message"),
    [
        ("missing.wav", {}, "missing.wav: "),
        (np.zeros(100), {}, "rate is not known"),
        ((np.zeros(0), 8000), {}, "empty"),
        ((np.zeros((2, 8000)), 8000), {}, "8000 channels"),
        ((np.zeros((2, 2, 2)), 8000), {}, "shape"),
        ((np.zeros(100, complex), 8000), {}, "real numbers"),
        ((np.zeros(100), 0), {}, "rate of 0"),
        ((np.zeros(100), 8000), {"channel": 0}, "counted from 1"),
        ((np.zeros(100), 8000), {"preset": "green"}, "no preset"),
        ((np.zeros(100), 8000), {"settings": {"endpoint.method": "lamel"}}, "did you mean"),
    ],
)
def test_bad_input_names_its_cause(sound, options, message):
    with pytest.raises(wordwarp.WordWarpError, match=message):
        wordwarp.find_words(sound, **options)


def test_a_mistyped_keyword_is_refused():
    with pytest.raises(TypeError, match="'presets'"):
        wordwarp.find_words(take("seven", 0), presets="brown")
