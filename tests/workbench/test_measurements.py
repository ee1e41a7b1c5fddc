import csv
import json
from dataclasses import replace

import numpy as np
import pytest

import wordwarp
from tests.vowels import FORMANTS, write_vowel_list
from workbench.cli import run
from workbench.project import open_paths, save_project


@pytest.fixture
def sound(tmp_path):
    return write_vowel_list(tmp_path / "list.wav", ("=hard", "=hard"))


def test_a_tier_is_measured_at_its_middles_and_silence_has_no_pitch(sound, capsys):
    assert run(["measure", str(sound), "--tier", "vowels", "--json"], None) == 0
    a, i, hum = json.loads(capsys.readouterr().out)
    for row, pitch, name in ((a, 100, "a"), (i, 125, "i")):
        assert (row["word"], row["label"], row["duration"]) == ("=hard", name, 0.2)
        assert row["f0"] == pytest.approx(pitch, rel=0.01)
        assert [row["f1"], row["f2"], row["f3"]] == pytest.approx(FORMANTS[name][:3], rel=0.1)
    assert (a["repetition"], i["repetition"], a["time"]) == (1, 2, 0.45)
    assert [hum[key] for key in ("word", "f0", "f1", "f2", "f3")] == [None] * 5


def test_intensity_agrees_with_praat(sound):
    praat = pytest.importorskip("parselmouth").Sound(str(sound)).to_intensity()
    for row in wordwarp.measure(sound, tier="vowels"):
        assert row["intensity"] == pytest.approx(praat.get_value(row["time"]), abs=0.3)


def test_points_divide_an_interval_and_a_point_tier_has_one(sound):
    assert [row["time"] for row in wordwarp.measure(sound, points=3)[:3]] == [0.375, 0.45, 0.525]
    assert [(row["time"], row["label"]) for row in wordwarp.measure(sound, tier="peaks", points=3)] == [
        (0.4, "H")
    ]


def test_the_table_has_the_lists_columns_and_keeps_text_as_text(sound, tmp_path):
    project = open_paths([sound])[0]
    (recording,) = project.recordings
    word = replace(recording.words[0], columns=(("gloss", 'ʃ, "x"'), ("label", "7")))
    save_project(project.with_recordings([recording.with_word(word)]), tmp_path / "p.wordwarp")
    wordwarp.measure(tmp_path / "p.wordwarp", out=tmp_path / "table.csv")
    first, second = csv.DictReader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines())
    assert (first["word"], first["gloss"], first["list label"], second["gloss"]) == (
        "'=hard",
        'ʃ, "x"',
        "7",
        "",
    )
    assert wordwarp.measure(tmp_path, tier="vowels") == wordwarp.measure(sound, tier="vowels")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tier": "vowel"}, "there are 'words', 'vowels'"),
        ({"points": 0}, "1 to 100"),
        ({"out": "a.wav"}, "ends in .csv"),
    ],
)
def test_bad_requests_say_why(sound, options, message):
    with pytest.raises(wordwarp.WordWarpError, match=message):
        wordwarp.measure(sound, **options)


def test_real_vowels_agree_with_their_authors(shared):
    pytest.importorskip("parselmouth")
    from benchmarks.formants import ours

    rows = list(csv.DictReader((shared / "corpora" / "vowels.csv").read_text("utf-8").splitlines()))[::27]
    folder = shared / "corpora" / "vowels"
    found = [
        ours(folder / r["file"], (float(r["start"]), float(r["end"])), float(r["steady"]))[1:] for r in rows
    ]
    truth = np.array([[float(row[name] or "nan") for name in ("f1", "f2", "f3")] for row in rows])
    assert np.mean((np.abs(np.array(found, float) / truth - 1) < 0.1)[np.isfinite(truth)]) > 0.92
