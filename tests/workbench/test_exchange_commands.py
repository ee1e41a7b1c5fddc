"""`wordwarp labels` onto a file that exists."""

import io
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from workbench.cli import run
from workbench.formats.labels import LABEL_FORMATS, Interval, Labels, Tier, read_labels, write_labels
from workbench.project import Project, Recording, save_project
from workbench.project.exchange.backups import FOLDER
from workbench.project.tiers import import_labels


def words(*names):
    return Tier("words", tuple(Interval(k + 0.25, k + 0.75, name) for k, name in enumerate(names)))


def names_in(path):
    return [item.label for item in read_labels(path, rate=16000).tiers[0].intervals]


def backups(folder):
    return {path.read_bytes() for path in folder.glob(f"{FOLDER}/*")}


@pytest.fixture
def convert(tmp_path, capsys):
    """Converts a TextGrid of these words; gives the status and what was said."""

    def call(names, out, *options):
        write_labels(tmp_path / "in.TextGrid", Labels((words(*names.split()),), 0, 4))
        status = run(["labels", str(tmp_path / "in.TextGrid"), str(out), *options], frontend=None)
        return status, capsys.readouterr().err

    return call


@pytest.mark.parametrize("suffix", [known.suffixes[0] for known in LABEL_FORMATS.values()])
def test_each_format_is_merged_backed_up_and_left_alone(convert, tmp_path, suffix):
    out = tmp_path / f"out{suffix}"
    assert convert("one two six", out) == (0, "")
    out.write_bytes(theirs := out.read_bytes().replace(b"six", b"ten"))
    status, said = convert("one two six", out)
    assert (status, out.read_bytes(), backups(tmp_path)) == (0, theirs, set())
    assert "nothing new" in said
    status, said = convert("won two six", out)
    assert (status, names_in(out), backups(tmp_path)) == (0, ["won", "two", "ten"], {theirs})
    assert FOLDER in said
    status, said = convert("won too sixty", out)
    assert (status, names_in(out)) == (2, ["won", "two", "ten"])
    assert all(text in said for text in ("“sixty”", "“ten”", "--existing"))
    assert convert("won too sixty", out, "--existing", "file")[0] == 0
    assert names_in(out) == ["won", "too", "ten"]
    assert convert("won too sixty", out, "--existing", "replace")[0] == 0
    assert names_in(out) == ["won", "too", "sixty"]


def test_a_file_that_was_never_read_is_written_with_a_warning_and_keeps_its_other_tiers(convert, tmp_path):
    out, phones = tmp_path / "out.TextGrid", Tier("phones", (Interval(0.25, 0.5, "w"),))
    write_labels(out, Labels((words("won", "two"), phones), 0, 4))
    theirs = out.read_bytes()
    status, said = convert("one two", out)
    assert (status, read_labels(out).tiers, backups(tmp_path)) == (0, (words("one", "two"), phones), {theirs})
    assert all(text in said for text in ("“won”", "--existing file"))


def test_each_conflict_is_asked_about(convert, tmp_path, monkeypatch):
    write_labels(out := tmp_path / "out.TextGrid", Labels((words("a", "b", "c"),), 0, 4))
    monkeypatch.setattr("sys.stdin", io.StringIO("file\nall mine\n"))
    status, said = convert("x y z", out, "--existing", "ask")
    assert (status, names_in(out)) == (0, ["a", "y", "z"])
    assert "mine: “x” 0.2500–0.7500 s\n  file: “a”" in said


def test_another_format_under_the_same_name_is_written(convert, tmp_path):
    out = tmp_path / "out.txt"
    for kind, start in (("audacity", "0.25"), ("htk", "2500000 "), ("csv", "start,"), ("audacity", "0.25")):
        assert convert("one two", out, "--format", kind)[0] == 0
        assert out.read_text("utf-8").startswith(start)


def test_a_project_merges_from_what_it_last_read_and_counts_unchecked_words(tmp_path, capsys):
    soundfile.write(tmp_path / "a.wav", np.zeros(32000), 8000)
    write_labels(out := tmp_path / "a.TextGrid", Labels((words("one", "two", "six"),), 0, 4))
    recording = import_labels(Recording(tmp_path / "a.wav"), out)
    out.write_bytes(out.read_bytes().replace(b"six", b"ten"))
    for name in ("won", "wan"):
        edited = recording.with_word(replace(recording.words[0], label=name, checked=True))
        save_project(Project((edited,)), tmp_path / "p.wordwarp")
        assert run(["labels", str(tmp_path / "p.wordwarp"), str(out)], frontend=None) == 0
        assert names_in(out) == [name, "two", "ten"]
        assert "3 words, 2 unchecked" in capsys.readouterr().err
