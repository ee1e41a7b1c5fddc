"""The command line says what it guessed, on standard error, and takes a flag for it."""

import json
import struct
import unicodedata

import numpy as np
import pytest
import soundfile

from workbench.cli.app import run
from workbench.formats.guesses import ImportChoices, collect_guesses
from workbench.formats.labels import Interval, Labels, Tier, read_labels, write_labels
from workbench.project import open_paths


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Gives the JSON value and the lines of standard error."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        assert run([*map(str, arguments), "--json"], None) == 0
        out, err = capsys.readouterr()
        return json.loads(out), err.splitlines()

    return call


def recording(path):
    """Two seconds at 8 kHz with one tone in them."""
    samples = np.random.default_rng(0).normal(0, 0.001, 16000)
    samples[4000:8000] += 0.3 * np.sin(np.arange(4000) / 3)
    soundfile.write(path, samples, 8000)
    return path


def with_cues(path, cues):
    def chunk(kind, data):
        return kind + struct.pack("<I", len(data)) + data + b"\0" * (len(data) % 2)

    points, names = struct.pack("<I", len(cues)), b"adtl"
    for number, (start, length, name) in enumerate(cues, 1):
        points += struct.pack("<II4sIII", number, start, b"data", 0, 0, start)
        names += chunk(b"labl", struct.pack("<I", number) + name.encode() + b"\0")
        names += chunk(b"ltxt", struct.pack("<II4s8x", number, length, b"rgn ")) if length else b""
    path.write_bytes(chunk(b"RIFF", path.read_bytes()[8:] + chunk(b"cue ", points) + chunk(b"LIST", names)))
    return path


def intervals(report):
    return [(i["start"], i["end"], i["label"]) for tier in report["tiers"] for i in tier["intervals"]]


def test_a_guess_names_its_flag_and_the_flag_ends_it(command, tmp_path):
    (tmp_path / "a.tsv").write_text("start\tend\ttext\n250\t750\tyes\n", "utf-8")
    report, (said,) = command("labels", "a.tsv")
    assert intervals(report) == [(0.25, 0.75, "yes")]
    assert "a.tsv" in said and "milliseconds; --time-unit changes that" in said
    report, said = command("labels", "a.tsv", "--time-unit", "samples", "--rate", 500)
    assert (intervals(report), said) == ([(0.5, 1.5, "yes")], [])


def test_a_recording_that_no_column_is_known_to_name(command, tmp_path):
    (tmp_path / "all.csv").write_text("take,start,end,word\na,0.5,1,yes\nb,0.5,1,no\n", "utf-8")
    assert "--file-column" in command("labels", "all.csv", "--recording", "b.wav")[1][0]
    report, said = command("labels", "all.csv", "--recording", "b.wav", "--file-column", "take")
    assert (intervals(report), said) == ([(0.5, 1, "no")], [])


def test_one_line_serves_many_files_and_a_choice_those_that_it_fits(command, tmp_path):
    for stem, names in {"x1": ("ann", "bob"), "x2": ("ann", "bob"), "x3": ("words",)}.items():
        recording(tmp_path / f"{stem}.wav")
        tiers = (Tier(name, (Interval(0.2, 0.4, f"{name} {stem}"), Interval(0.4, 1, "sp"))) for name in names)
        write_labels(tmp_path / f"{stem}.TextGrid", Labels(tuple(tiers), 0, 2))
    clips, (said,) = command("clips", ".", "--out", tmp_path / ".first")
    assert [name[-10:] for name in clips] == ["ann x1.wav", "ann x2.wav", "rds x3.wav"]
    assert "and 1 more: the words were taken from the tier 'ann', and 'bob' left out; --word-tier" in said
    clips, (said,) = command("clips", ".", "--out", tmp_path / ".second", "--word-tier", "bob")
    assert [name[-10:] for name in clips] == ["bob x1.wav", "bob x2.wav", "rds x3.wav"]
    assert "x3.TextGrid: has no tier 'bob'" in said


def test_cue_regions_are_the_words_of_a_recording(command, tmp_path):
    path = with_cues(
        recording(tmp_path / "a.wav"), [(2000, 4000, "sí"), (800, 0, "click"), (8000, 800, "no")]
    )
    report, (said,) = command("labels", path)
    assert intervals(report) == [(0.25, 0.75, "sí"), (1, 1.1, "no")]
    assert report["point_tiers"][0]["points"] == [{"time": 0.1, "label": "click"}]
    assert "--word-tier none" in said
    report, said = command("labels", path, "--word-tier", "none")
    assert ([label for *_, label in intervals(report)], said) == (["1"], [])


def test_one_region_does_not_rename_a_take(tmp_path):
    path = with_cues(recording(tmp_path / "yes_ann_1.wav"), [(0, 16000, "Record Take 001")])
    with pytest.warns(match="cue region was not taken"):
        assert [take.label for take in open_paths([path])[0].takes()] == ["yes"]


def test_other_peoples_cues(shared):
    folder = shared / "formats/audio/wavefile"
    (regions,) = read_labels(folder / "16bit-8kHz-1c-reaper-region.wav").tiers
    assert regions.intervals == (Interval(1, 1.5),)
    assert read_labels(folder / "16bit-16kHz-markers-mono.wav").tiers[0].points


def test_composed_and_decomposed_names_are_one_file_and_one_word(tmp_path):
    decomposed = unicodedata.normalize("NFD", "été")
    recording(tmp_path / f"{decomposed}.wav")
    (tmp_path / "été.wrd").write_text(f"2000 6000 {decomposed}\n", "utf-8")
    assert read_labels(tmp_path / "été.wrd").tiers[0].intervals == (Interval(0.25, 0.75, "été"),)
    project, errors = open_paths([tmp_path / "été.wrd"])
    assert ([take.label for take in project.takes()], errors) == (["été"], [])


def test_a_table_opens_the_recordings_that_it_names(tmp_path):
    for name in "abc":
        recording(tmp_path / f"{name}.wav")
    (tmp_path / "all.ctm").write_text("a 1 0.5 0.5 yes\nc 1 0.5 0.5 no\n", "utf-8")
    takes = open_paths([tmp_path / "all.ctm"])[0].takes()
    assert [(take.recording.path.stem, take.label) for take in takes] == [("a", "yes"), ("c", "no")]


@pytest.mark.parametrize(("tier", "choices"), [("phones", {}), ("words", {"word_tier": "none"})])
def test_a_file_keeps_its_name_where_its_labels_give_no_words(tmp_path, tier, choices):
    path = recording(tmp_path / "heed_anna_0.wav")
    marks = Tier(tier, (Interval(0.5, 0.6, "h"), Interval(0.6, 1, "i")))
    write_labels(path.with_suffix(".TextGrid"), Labels((marks,), 0, 2))
    for opened in (tmp_path, path, path.with_suffix(".TextGrid")):
        with collect_guesses():
            (take,) = open_paths([opened], choices=ImportChoices(**choices))[0].takes()
        assert (take.label, take.speaker, take.recording.take) == ("heed", "anna", 0)


@pytest.mark.parametrize("name", ["table.csv", "heed_anna_0.csv"])
def test_measurements_are_not_taken_for_labels(tmp_path, name):
    recording(tmp_path / "heed_anna_0.wav")
    rows = "file,label,start,end,f0,f1,f2,f3\nheed_anna_0.wav,i,0.6,1,120,300,2300,3000\n"
    (tmp_path / name).write_text(rows, "utf-8")
    assert [take.label for take in open_paths([tmp_path])[0].takes()] == ["heed"]
