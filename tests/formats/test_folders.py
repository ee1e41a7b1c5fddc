import os
from collections import Counter
from pathlib import Path

import pytest

import resources
from workbench.errors import FileError, WordWarpError
from workbench.formats.audio import open_audio
from workbench.formats.folders import describe_file, scan_folder
from workbench.formats.labels import Interval, Labels, Tier, find_labels, read_labels, write_labels

pytestmark = pytest.mark.filterwarnings("ignore::workbench.errors.WordWarpWarning")

NOTHING = (None, "", None)


@pytest.fixture
def scan(tmp_path):
    def make(names, **options):
        for name in names:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).touch()
        entries = scan_folder(tmp_path, **options)
        return {e.path.relative_to(tmp_path).as_posix(): (e.word, e.speaker, e.take) for e in entries}

    return make


@pytest.mark.parametrize(
    "expected",
    [
        {
            "7_jo_9.wav": ("7", "jo", 9),
            "7_jo_32.WAV": ("7", "jo", 32),
            "turn_on_jo_0.flac": ("turn_on", "jo", 0),
        },
        {"no.wav": ("no", "", 0), "thank you.m4a": ("thank you", "", 0), "yes.wav": ("yes", "", 0)},
        {"1.wav": ("1", "", 0), "2.wav": ("2", "", 0), "10.wav": ("10", "", 0)},
        {"no 1.wav": ("no", "", 1), "yes2.wav": ("yes", "", 2), "yes10.wav": ("yes", "", 10)},
        {
            "stop_1.wav": ("stop", "", 1),
            "turn_off_1.wav": ("turn_off", "", 1),
            "turn_on_1.wav": ("turn_on", "", 1),
        },
        {
            "turn_off_1.wav": ("turn_off", "", 1),
            "turn_on_1.wav": ("turn_on", "", 1),
            "up_1.wav": ("up", "", 1),
        },
        {"yes.wav": ("yes", "", 0), "yes (2).wav": ("yes", "", 1)},
        {"no/b9.wav": ("no", "", 9), "no/b10.wav": ("no", "", 10), "yes/REC001.wav": ("yes", "", 1)},
        {"go/a_nohash_0.wav": ("go", "", 0), "go/b_nohash_0.wav": ("go", "", 1), "up/x.wav": ("up", "", 0)},
        {
            "ann/no/a.wav": ("no", "ann", 0),
            "ann/no/b.wav": ("no", "ann", 1),
            "bob/no/3.wav": ("no", "bob", 3),
        },
        {"ann/no_ann_4.wav": ("no", "ann", 4), "bob/no_bob_2.wav": ("no", "bob", 2)},
        {"no/no_ann_4.wav": ("no", "ann", 4), "yes/yes_bob_2.wav": ("yes", "bob", 2)},
        {"recordings/0_jo_1.wav": ("0", "jo", 1), "recordings/1_jo_1.wav": ("1", "jo", 1)},
        {
            "memo1.wav": ("memo", "", 1),
            "no1.wav": ("no", "", 1),
            "up1.wav": ("up", "", 1),
            "yes1.wav": ("yes", "", 1),
        },
        {"REC0001.WAV": NOTHING, "no.wav": ("no", "", 0), "yes.wav": ("yes", "", 0)},
        {"interview.wav": NOTHING, "no_ann_0.wav": ("no", "ann", 0), "yes_ann_0.wav": ("yes", "ann", 0)},
        {"09.wav": NOTHING, "10.wav": NOTHING, "11.wav": NOTHING},
        {"ma1_2.wav": ("ma1", "", 2), "ma3_1.wav": ("ma3", "", 1)},
        {"file_104233_0.wav": ("file", "104233", 0), "ma1_104233_0.wav": ("ma1", "104233", 0)},
        {"Track 1.wav": NOTHING, "Track 2.wav": NOTHING},
    ],
)
def test_layouts(scan, expected):
    assert list(scan(expected).items()) == list(expected.items())


@pytest.mark.parametrize(
    "name",
    [
        "REC0001.WAV",
        "ZOOM0003_Tr1.WAV",
        "00138-003.wav",
        "yes-no-yes.flac",
        "2024-03-01 10.15.m4a",
        "New Recording 3.m4a",
        "0_1_1_0_1_0_0_1.wav",
    ],
)
def test_names_that_are_not_words(tmp_path, name):
    assert describe_file(tmp_path / name).word is None


def test_pattern(scan):
    found = scan(
        ["x/ann-ice-cream-10.wav", "x/ann-no-2.wav", "odd.wav"], pattern="{speaker}-{word}-{take}.wav"
    )
    assert list(found.values()) == [NOTHING, ("ice-cream", "ann", 10), ("no", "ann", 2)]
    assert scan([], pattern="{speaker}/*-{word}-*")["x/ann-no-2.wav"] == ("no", "x", 0)
    for pattern in ("{wort}", "{word", "plain"):
        with pytest.raises(WordWarpError, match="pattern"):
            scan([], pattern=pattern)


def test_clutter_is_ignored(scan, tmp_path):
    names = ["yes.wav", "._yes.wav", ".git/a.wav", "__MACOSX/yes.wav", "Thumbs.db", "notes.txt", "wav"]
    assert list(scan(names)) == ["yes.wav"]
    with pytest.raises(FileError, match="gone"):
        scan_folder(tmp_path / "gone")


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_symlink_loops(scan, tmp_path):
    scan(["top/yes/1.wav", "neighbour.wav"])
    for name, target in [("again", "yes"), ("yes/up", ".."), ("out", ".."), ("self", "self")]:
        (tmp_path / "top" / name).symlink_to(target)
    assert [entry.path for entry in scan_folder(tmp_path / "top")] == [tmp_path / "top/yes/1.wav"]


def test_unreadable_subfolder_is_reported(scan, monkeypatch):
    listing, errors = os.scandir, []

    def guarded(path):
        if path.name == "no":
            raise PermissionError(13, "Permission denied")
        return listing(path)

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", guarded)
        assert list(scan(["yes/1.wav", "no/1.wav"], skipped=errors.append)) == ["yes/1.wav"]
    assert [(error.path.name, error.cause) for error in errors] == [("no", "permission denied")]


def test_label_files_beside_recordings(scan, text_file, tmp_path):
    scan(["mary.wav", "mary.phn", "list.wav", "yes.wav", "no.wav"])
    write_labels(tmp_path / "MARY.textgrid", Labels((Tier("w", (Interval(0, 1, "a"), Interval(1, 2, "b"))),)))
    text_file("list.txt", "0,5\t1,0\tup\n2\t3\tdown\n", "utf-16")
    text_file("yes.txt", "a transcript without times")
    text_file("ends.csv", "file;start;end\nno.wav;0;1\n")
    text_file("people.csv", "file,age\nyes.wav,30\n")
    entries = scan_folder(tmp_path)
    assert {e.path.stem: (e.word, e.labels and e.labels.name) for e in entries} == {
        "mary": (None, "MARY.textgrid"),
        "list": (None, "list.txt"),
        "no": ("no", "ends.csv"),
        "yes": ("yes", None),
    }
    assert [find_labels(e.path) for e in entries] == [e.labels for e in entries]
    assert [describe_file(e.path).word for e in entries] == [e.word for e in entries]


@pytest.mark.parametrize(("second", "expected"), [("sil", ("sue", "north", 1)), ("had", (None, "sue", None))])
def test_labels_tell_a_speaker_from_a_word(scan, text_file, second, expected):
    scan(["north/sue/SA1.WAV"])
    text_file("north/sue/SA1.WRD", f"0 100 she\n100 200 {second}\n")
    assert scan([]) == {"north/sue/SA1.WAV": expected}


def test_corpora(shared):
    for name, groups, takes in [("digits", 60, 20), ("mandarin", 120, 6)]:
        entries = scan_folder(shared / "corpora" / name)
        assert [e.take for e in entries] == list(range(takes)) * groups
        assert all(e.path.stem == f"{e.word}_{e.speaker}_{e.take}" for e in entries)
    assert {e.word for e in scan_folder(shared / "corpora/yesno")} == {None}
    telephone = scan_folder(shared / "corpora/telephone")
    assert Counter((e.word, e.labels.name) for e in telephone) == {(None, "endpoints.csv"): 756}
    (tier,) = read_labels(telephone[1].labels, recording=telephone[1].path).tiers
    assert tier.intervals == (Interval(0.186, 0.809),)


def test_demo():
    folder = Path(resources.__file__).parent / "demo"
    entries = scan_folder(folder)
    assert [(e.speaker, e.take) for e in entries[:90]] == [("synthetic", take) for take in range(3)] * 30
    voices = {f"synthetic-{v}{noise}" for v in ("slt", "rms", "awb", "kal16") for noise in ("", "-noisy")}
    assert {e.speaker for e in entries[90:]} == voices
    assert len({e.path.name.casefold() for e in entries}) == 90 + 4 * 2 * 30
    assert {open_audio(e.path).rate for e in entries} == {16000}
    assert sum(path.stat().st_size for path in folder.iterdir()) < 3_000_000
