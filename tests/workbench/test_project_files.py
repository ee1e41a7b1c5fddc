"""Saving, opening, relinking, and labels in and out of a project."""

import json
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

import resources
from workbench.errors import FileError
from workbench.formats.audio import RawFormat
from workbench.formats.labels import Interval, Labels, Tier, read_labels, write_labels
from workbench.project import Content, Project, Recording, Word, load_project, open_paths, save_project
from workbench.project.model import LabelFile, Origin
from workbench.project.relinking import changed_audio, find_moved, missing_audio
from workbench.project.tiers import labels_of
from workbench.recipe import preset
from workbench.stages.analyser import Analyser

SAVED = Path(__file__).parent / "projects"
ROOT = Path(__file__).parents[2]


def everything_of_format_1(folder):
    recipe = preset("brown").with_values({"segmentation.threshold": 3.75, "endpoints.low_shift": 2.5})
    words = (
        Word(0.0, 0.5, "ʃiː", (0.02, 0.5), start_by_hand=True, checked=True, boundaries=(0.1, 0.25)),
        Word(
            1.0, 1.5, '语音 "<b>"', None, True, True, reference=True, exclusions=((1.1, 1.12),), boundaries=()
        ),
    )
    phones = Labels((Tier("phones", (Interval(0.0, 0.2, "ʃ"),)),), 0.0, 3.0)
    listed = Recording(
        folder / "audio" / "list.wav",
        words,
        Content.WORD_LIST,
        speaker="s1",
        channel=0,
        duration=3.0,
        fingerprint="96044-0123456789abcdef01234567",
        dismissed=((2.0, 2.1),),
        tier_name="Wörter",
        other_tiers=phones,
        tier_position=1,
        spare_names=("left", "over"),
        detected_with=recipe.endpoints,
    )
    unread = Recording(folder / "yes_s1_0.raw", (Word(0.0, 0.0, "yes"),), take=0, raw=RawFormat(8000, "ulaw"))
    return Project((listed, unread), recipe)


def everything(folder):
    """A project that uses every field of the format."""
    project = everything_of_format_1(folder)
    listed = project.recordings[0]
    held = Labels((Tier("tones", (Interval(0.3, 0.3, "H*"),), points=True),), 0.0, 3.0)
    file = LabelFile(
        folder / "labels" / "list.TextGrid", held, (("encoding", "gbk"),), held.tiers, (Tier("segments"),)
    )
    listed = replace(
        listed.with_word(
            replace(listed.words[1], imported=(1.0, 1.4), columns=(("id", "7"), ("gloss", "voice")))
        ),
        spare_columns=((("id", "8"),),),
        between_words=Tier("", (Interval(0.5, 1.0, "sil"),), end=2.9, boundaries=(2.5,)),
        label_files=(file,),
    )
    return project.with_recordings([listed])


def test_a_project_comes_back_whole_from_another_place(tmp_path):
    (tmp_path / "here").mkdir()
    save_project(everything(tmp_path / "here"), tmp_path / "here/p.wordwarp")
    (tmp_path / "here").rename(tmp_path / "there")
    assert load_project(tmp_path / "there/p.wordwarp") == everything(tmp_path.resolve() / "there")


@pytest.mark.parametrize(("version", "saved"), [(1, everything_of_format_1), (2, everything)])
def test_each_format_opens_whole(version, saved):
    """The files are never regenerated: they stand for the projects that users have saved."""
    path = SAVED / f"version-{version}.wordwarp"
    project = load_project(path)
    expected = [replace(r, detected_with=None) for r in saved(SAVED.resolve()).recordings]
    assert [replace(r, detected_with=None) for r in project.recordings] == expected
    assert project.recordings[0].detected_with == project.recipe.endpoints
    for section, options in json.loads(path.read_bytes())["recipe"].items():
        assert {key: project.recipe.get(f"{section}.{key}") for key in options} == options


def test_format_1_is_saved_as_format_2_and_its_tiers_still_span_the_recording(tmp_path):
    path = tmp_path / "p.wordwarp"
    old = (SAVED / "version-1.wordwarp").read_text("utf-8")
    path.write_text(old.replace('"end": 3.0, "tiers"', '"end": 0.2, "tiers"'), "utf-8")
    project = load_project(path)
    assert project.recordings[0].other_tiers.end == 3.0
    save_project(project, path)
    assert json.loads(path.read_bytes())["version"] == 2
    assert load_project(path) == project


def test_an_imported_edge_is_told_from_an_edited_one(tmp_path):
    word = everything(tmp_path).recordings[0].words[1]
    assert (word.origin("start"), word.origin("end")) == (Origin.IMPORTED, Origin.EDITED)
    assert replace(word, start_by_hand=False).origin("start") is Origin.AUTOMATIC


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 2', '"version": 3', "newer WordWarp"),
        ('"version": 2', '"version": "2"', "wrong type"),
        ('["id", "7"]', '["id"]', "headings and texts"),
        ('"held"', '"lost"', '"held" is missing'),
        ("wordwarp-project", "other", "not a WordWarp project"),
        (" ]\n}", "", "invalid JSON at line"),
        ('"end": 0.5', '"end": -1', "recording 1: .* is not a start and an end"),
        ('"end": 0.5', '"end": NaN', "not a time"),
        ('"label": "yes"', '"label": 3', 'recording 2: "label" has the wrong type'),
        ('"threshold": 3.75', '"threshold": "high"', "segmentation.threshold is a number"),
        ('"word list"', '"song"', "song"),
        ('"words": [\n', '"words": [7,\n', "not a JSON object"),
        ('"ulaw"', '"morse"', "morse"),
    ],
)
def test_a_newer_or_damaged_project_is_refused_with_the_reason(tmp_path, old, new, cause):
    path = tmp_path / "p.wordwarp"
    save_project(everything(tmp_path), path)
    damaged = path.read_text("utf-8").replace(old, new, 1)
    path.write_text(damaged, "utf-8")
    with pytest.raises(FileError, match=cause) as refusal:
        load_project(path)
    assert refusal.value.path == path
    assert path.read_text("utf-8") == damaged


def test_killing_a_save_never_damages_the_project(tmp_path):
    path = tmp_path / "p.wordwarp"
    program = f"""
from pathlib import Path
from workbench.project import *
project = Project((Recording(Path("a.wav"), tuple(Word(k, k + 1, "x" * 2000) for k in range(500))),))
while True:
    save_project(project, Path({str(path)!r}))
    print(flush=True)
"""
    for delay in (0.003, 0.011, 0.017, 0.029):
        with subprocess.Popen([sys.executable, "-c", program], cwd=ROOT, stdout=subprocess.PIPE) as saver:
            assert saver.stdout.readline()
            time.sleep(delay)
            saver.kill()
        assert len(load_project(path).recordings[0].words) == 500
        assert list(tmp_path.iterdir()) == [path]


def test_the_temporary_file_of_a_killed_save_is_removed_but_not_while_it_is_written(tmp_path):
    program = f"""
from workbench.formats.files import replacing
with replacing({str(tmp_path / "other.wordwarp")!r}):
    print(flush=True)
    input()
"""
    path, pipe = tmp_path / "p.wordwarp", subprocess.PIPE
    (users := tmp_path / ".wordwarp-notes.tmp").touch()
    with subprocess.Popen([sys.executable, "-c", program], cwd=ROOT, stdin=pipe, stdout=pipe) as saver:
        assert saver.stdout.readline()
        save_project(Project(), path)
        assert len(list(tmp_path.iterdir())) == 3
        saver.kill()
        saver.wait()
    save_project(Project(), path)
    assert set(tmp_path.iterdir()) == {path, users}


def test_moved_audio_is_found_by_content_and_changed_audio_is_noticed(tmp_path):
    for word in ("six", "store"):
        (tmp_path / "old" / word).mkdir(parents=True)
        shutil.copy(resources.DEMO / f"{word}_synthetic_0.flac", tmp_path / "old" / word / "1.flac")
    project, _ = Analyser().detect_all(open_paths([tmp_path / "old"])[0])
    assert not missing_audio(project)
    assert not changed_audio(project)
    shutil.copytree(tmp_path / "old/six", tmp_path / "new/b")
    shutil.move(tmp_path / "old/store", tmp_path / "new/a")
    shutil.copy(tmp_path / "new/a/1.flac", tmp_path / "old/six/1.flac")
    six, store = project.recordings
    assert (changed_audio(project), missing_audio(project)) == ([six], [store])
    assert find_moved([store], tmp_path / "new") == {store.id: tmp_path / "new/a/1.flac"}


def test_other_tiers_survive_a_trip_through_a_project(tmp_path):
    shutil.copy(resources.DEMO / "six_synthetic_0.flac", tmp_path / "talk.flac")
    tiers = (
        Tier("phones", (Interval(0.2, 0.3, "s"),)),
        Tier("words", (Interval(0.2, 0.6, "six"),)),
        Tier("tones", (Interval(0.4, 0.4, "H*"),), points=True),
    )
    write_labels(tmp_path / "talk.TextGrid", Labels(tiers, 0.0, 0.8))
    project, errors = Analyser().detect_all(open_paths([tmp_path / "talk.flac"])[0])
    save_project(project, tmp_path / "p.wordwarp")
    (recording,) = load_project(tmp_path / "p.wordwarp").recordings
    assert not errors
    assert [(word.label, word.span) for word in recording.words] == [("six", (0.2, 0.6))]
    write_labels(tmp_path / "out.TextGrid", labels_of(recording))
    assert [(t.name, t.intervals) for t in read_labels(tmp_path / "out.TextGrid").tiers] == [
        (t.name, t.intervals) for t in tiers
    ]


def test_a_long_file_is_a_word_list_whatever_its_name(tmp_path):
    (source,) = resources.DEMO_STRINGS.glob("recall-*.flac")
    project, _ = Analyser().detect_all(open_paths([shutil.copy(source, tmp_path / "animals.flac")])[0])
    assert [word.label for word in project.recordings[0].words] == [""] * 8
