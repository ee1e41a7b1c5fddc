"""Clips with their names and index, and what a later export may replace."""

import csv
import shutil
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_array_equal

import resources
import wordwarp
from workbench.annotation.clips import ClipOptions, export_clips, suggested_template
from workbench.errors import FileError, WordWarpError, WordWarpWarning
from workbench.formats.clips import INDEX_NAME, read_index
from workbench.progress import Cancelled
from workbench.project import Recording, Word, open_paths
from workbench.project.short_names import short_names
from workbench.stages.analyser import Analyser

RATE = 8000
ID = (("id", "W1"), ("word", "=ken"))


@pytest.fixture
def lists(tmp_path):
    """anna/list.wav and ben/list.wav, in stereo: "ken" twice, the first checked, and then "a/b"."""
    words = (
        Word(0.05, 0.3, "ken", checked=True, columns=ID),
        Word(0.4, 0.6, "ken", exclusions=((0.45, 0.5), (0.62, 0.65)), columns=ID),
        Word(0.7, 0.95, "a/b"),
    )
    recordings = []
    for seed, name in enumerate(("anna", "ben")):
        (path := tmp_path / name / "list.wav").parent.mkdir()
        soundfile.write(path, np.random.default_rng(seed).uniform(-1, 1, (RATE, 2)), RATE)
        recordings.append(Recording(path, words, duration=1.0))
    return recordings


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def export(out):
    def run(recordings, progress=lambda *_: None, **options):
        return export_clips(recordings, out, Analyser(), ClipOptions(**options), progress)

    return run


def files(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.wav"))


@pytest.mark.parametrize(
    ("template", "names"),
    [
        (None, ["ken", "ken (2)", "a_b", "ken (3)"]),
        ("{word}_{speaker}_{take}.wav", ["ken_0", "ken_1", "a_b_0", "ken_2"]),
        ("{recording}/{ID}-{number}", ["anna-list/W1-1", "anna-list/W1-2", "anna-list/3", "ben-list/W1-1"]),
        ("{speaker}/{list word} {start}", ["=ken 50", "=ken 400", "700", "=ken 50 (2)"]),
    ],
)
def test_templates(lists, export, out, template, names):
    written = export(lists, template=template).paths
    assert [path.relative_to(out).with_suffix("").as_posix() for path in written[:4]] == names


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"template": "{gloss}"}, r"has \{gloss\}; it may use .*\{id\}, \{list word\}"),
        ({"template": "{word"}, "unmatched brace"),
        ({"template": "clip"}, "needs at least one"),
        ({"padding": -0.1}, "0 or more"),
    ],
)
def test_bad_options_write_nothing(lists, export, out, options, cause):
    with pytest.raises(WordWarpError, match=cause):
        export(lists, **options)
    assert not out.exists()


def test_the_suggested_template_needs_no_brackets(lists, export):
    assert suggested_template(lists[:1]) == "{word}_{repetition}"
    assert export(lists, template=suggested_template(lists)).renamed == 0


def test_short_names_have_only_the_folders_that_differ(tmp_path):
    paths = ["anna/wav/list.wav", "ben/wav/list.wav", "x/one.wav", "x/two.wav", "x/two.flac"]
    recordings = [Recording(tmp_path / path) for path in paths]
    names = ["anna/list", "ben/list", "one", "two.wav", "two.flac"]
    assert list(short_names(recordings, suffix=False).values()) == names


def test_the_index_says_which_samples_each_clip_holds(lists, export, out):
    done = export([replace(lists[0], channel=1), lists[1]], padding=0.1, one_channel=True)
    with (out / INDEX_NAME).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["clip_start"], row["clip_end"]) for row in rows[:3]] == [
        ("0.0", "0.4"),
        ("0.3", "0.7"),
        ("0.6", "1.0"),
    ]
    assert (rows[0]["recording"], rows[0]["id"], rows[0]["checked"]) == ("../anna/list.wav", "W1", "yes")
    for row in rows:
        times = [row["clip_start"], *filter(None, row["excluded"].split("-")), row["clip_end"]]
        edges = [round(float(time) * RATE) for time in times]
        whole = soundfile.read(out / row["recording"])[0]
        whole = whole[:, int(row["channel"]) - 1] if row["channel"] else whole
        kept = [whole[first:stop] for first, stop in zip(edges[::2], edges[1::2], strict=True)]
        assert_array_equal(soundfile.read(out / row["clip"])[0], np.concatenate(kept))
    assert [soundfile.info(path).channels for path in done.paths] == [1, 1, 1, 2, 2, 2]


def test_unchecked_words_are_counted_or_left_out(lists, export):
    assert export(lists).remarks[0] == "4 unchecked"
    done = export(lists, checked_only=True, template="{word}_{take}")
    assert ([path.stem for path in done.paths], done.remarks) == (
        ["ken_0", "ken_2"],
        ["4 left out as unchecked"],
    )


def test_replacing_removes_only_listed_unchanged_clips_of_the_same_recordings(lists, export, out):
    anna = replace(lists[0], words=tuple(Word(k / 10, k / 10 + 0.05, name) for k, name in enumerate("abcde")))
    export([anna])
    export(lists[1:], template="ben/{number}")
    shutil.copy(out / "a.wav", out / "mine.wav")
    soundfile.write(out / "b.wav", np.zeros(80), RATE)
    (out / "c.TextGrid").touch()
    before = {name: (out / name).read_bytes() for name in files(out)}
    done = export([replace(anna, words=(Word(0.5, 0.6, "A"), Word(0.7, 0.8, "b")))], replace=True)
    kept = ["b.wav", "ben/1.wav", "ben/2.wav", "ben/3.wav", "c.wav", "mine.wav"]
    # Where a file system ignores case, the replaced file may keep its spelling.
    assert [name.lower() for name in files(out)] == ["a.wav", "b (2).wav", *kept]
    assert all((out / name).read_bytes() == before[name] for name in kept)
    assert (done.replaced, [path.name for path in done.spared]) == (3, ["b.wav", "c.wav"])
    assert {clip.path for clip in read_index(out)} == set(out.rglob("*.wav")) - {out / "mine.wav"}


def test_a_cancelled_replacement_removes_nothing_and_leaves_a_true_index(lists, export, out):
    export(lists[:1])

    def cancel(done, _):
        if done == 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        export(lists[:1], cancel, replace=True, padding=0.02)
    assert [clip.is_unchanged() for clip in read_index(out)] == [True] * 3


def test_an_index_that_a_spreadsheet_saved_is_read_and_a_damaged_one_stops_the_export(lists, export, out):
    export(lists[:1])
    listed, index = read_index(out), out / INDEX_NAME
    text = index.read_text("utf-8")
    index.write_text(text.replace(",", ";").replace(";0.", ";0,"), "utf-8")
    assert [clip.origin.span for clip in read_index(out)] == [clip.origin.span for clip in listed]
    index.write_text(text.replace("ken.wav", "../anna/list.wav"), "utf-8")
    with pytest.raises(FileError, match=r"line 2: '\.\./anna/list\.wav' is not the name of a clip"):
        export(lists[:1], replace=True)
    assert len(files(out)) == 3


def test_a_folder_of_clips_opens_as_it_was_cut(lists, export, out, tmp_path):
    names = ["ma1", "sister-in-law", ""]
    words = tuple(replace(word, label=name) for word, name in zip(lists[0].words, names, strict=True))
    paths = export(
        [replace(lists[0], words=words, speaker="Anna")], template="{id}/{number}", padding=0.05
    ).paths
    project, errors = open_paths([out])
    takes = {take.recording.path: take for take in Analyser().detect_all(project)[0].takes()}
    assert not errors
    assert [(takes[path].label, takes[path].speaker, takes[path].word.span) for path in paths] == [
        ("ma1", "Anna", (0.05, 0.3)),
        ("sister-in-law", "Anna", (0.05, 0.2)),
        ("", "Anna", (0.05, 0.3)),
    ]
    assert (takes[paths[0]].word.columns, takes[paths[0]].word.checked) == (ID, True)
    assert next(open_paths([paths[1]])[0].takes()).label == "sister-in-law"
    beside = [r for r in open_paths([tmp_path])[0].recordings if r.path == lists[0].path]
    assert not beside[0].label_files


@pytest.fixture
def short_list(tmp_path):
    """Three synthetic words in under five seconds, in a file that is named like a word."""
    (source,) = resources.DEMO_STRINGS.glob("recall-*.flac")
    samples, rate = soundfile.read(source)
    words = wordwarp.find_words(source)
    soundfile.write(path := tmp_path / "sums.wav", samples[: int((words[2].end + 0.2) * rate)], rate)
    return path


def test_a_short_list_is_not_taken_for_one_word(short_list, out):
    assert [path.name for path in wordwarp.clips(short_list, out)] == [
        "sums-1.wav",
        "sums-2.wav",
        "sums-3.wav",
    ]


def test_each_recording_of_a_folder_reads_the_list_anew(short_list, out, tmp_path):
    for name in ("anna", "ben"):
        (tmp_path / "sessions").mkdir(exist_ok=True)
        shutil.copy(short_list, tmp_path / "sessions" / f"{name}.wav")
    (words := tmp_path / "list.csv").write_text("id,IPA,gloss\n1,a,x\n2,b,y\n3,c,z", "utf-8")
    with pytest.warns(WordWarpWarning, match="took the names from 'IPA'; --name-column changes that"):
        written = wordwarp.clips(
            tmp_path / "sessions", out, words=words, template="{recording}_{word}_{gloss}"
        )
    assert [path.stem for path in written[2:4]] == ["anna_c_z", "ben_a_x"]
    with pytest.raises(FileError, match=r"has 4 names, but 3 words were found in .*sums\.wav"):
        wordwarp.clips(short_list, out, words=words, header="no", name_column="2")
