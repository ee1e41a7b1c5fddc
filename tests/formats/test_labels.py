import csv

import numpy as np
import pytest

from workbench.errors import FileError
from workbench.formats.labels import Interval, Labels, Tier, read_labels, word_tier, write_labels

pytestmark = pytest.mark.filterwarnings("ignore::workbench.errors.WordWarpWarning")

EXPECTED = [(0.25, 0.75, "yes"), (1.125, 61.5, "café noir")]
CLEAN = "start,end,label\n0.25,0.75,yes\n1.125,61.5,café noir\n"


def words(path, **options):
    return [(i.start, i.end, i.label) for i in word_tier(read_labels(path, **options)).intervals]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(text_file, encoding):
    assert words(text_file("a.csv", CLEAN.replace("\n", "\r\n"), encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "Start;Ende;Wort\n0,25;0,75;yes\n1,125;61,5;café noir"),
        ("a.csv", 'sep=;\n"start";"end";"label"\n"0.25";"0.75";"yes"\n"1.125";"61.5";"café noir"\n'),
        ("a.csv", 'start,end,label\n"0,25","0,75",yes\n"1,125","61,5",café noir\n'),
        (
            "a.csv",
            "My study,,\n,,\nWord, End (s), Start (s),\nyes, .75, .25,\n,,,\ncafé noir, 61.5, 1.125,\n",
        ),
        ("a.csv", "id,onset_ms,duration_ms,text,notes\n1,250,500,yes,\n2,1125,60375,café noir,loud\n"),
        ("a.csv", "startSample,endSample,label\n2000,6000,yes\n9000,492000,café noir\n"),
        ("a.csv", "Begin Time,End Time,Annotation\n0:00:00.250,0:00.75,yes\n00:01.125,1:01.5,café noir\n"),
        ("a.csv", "0.25,0.75,yes\n1.125,61.5,café noir\n"),
        ("a.csv", "café noir;1,125;61,5\nyes;0,25;0,75\n"),
        ("a.csv", "# by hand\n" + CLEAN + "start,end,label\nChecked on Monday\n"),
        ("a.txt", "tmin\ttext\ttmax\n250 ms\tyes\t0.75 s\n1.125\tcafé noir\t6.15E+01\n"),
        ("a.txt", "0,250000\t0,750000\tyes\r\n\\\t100,0\t900,0\r\n1,125000\t61,500000\tcafé noir\r\n\r\n"),
        ("a.txt", "Session one\n0.25 0.75 yes\n1.125   61.5 café noir \n"),
        ("a.txt", '"0.25"\t"0.75"\t"yes"\n"1.125"\t"61.5"\t"café noir"\n'),
        ("a.csv", "0.25\t0.75\tyes\n\\\t100.0\t900.0\n1.125\t61.5\tcafé noir\n"),
        ("a.WRD", "2000 6000 yes\n9000 492000 café noir\n"),
        ("a.lab", '2500000 7500000 yes -1041.25\n11250000 615000000 "caf\\303\\251 noir" -9.5\n'),
        ("a.lab", "0.25 0.75 yes\n1.125 61.5 café noir\n"),
        ("a.mlf", '#!MLF!#\n"*/a.lab"\n2500000 7500000 yes\n11250000 615000000 café\\ noir\n.\n'),
    ],
)
def test_variants_read_the_same(text_file, name, text):
    assert words(text_file(name, text), rate=8000) == EXPECTED


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", CLEAN + "3,2,no\n", "line 4: the end"),
        ("a.csv", CLEAN + "#N/A,2,no\n", "line 4: '#N/A' is not a time"),
        ("a.csv", CLEAN + "nan,2,no\n", "line 4: 'nan' is not a time"),
        ("a.csv", CLEAN + "1,1e999,no\n", "line 4: a time is not a finite"),
        ("a.csv", CLEAN + ",2,no\n", "line 4: a time is missing"),
        ("a.csv", CLEAN + "0,25,30,75,no\n", "line 4: has more cells"),
        ("a.csv", CLEAN + '2,3,"no\n4,5,yes\n', "line 4: a quotation mark"),
        ("a.csv", CLEAN + '"1,234",2000,no\n', "line 4: '1,234' could have"),
        ("a.csv", "start (min),end (min)\n1,2\n", "the times are in 'min'"),
        ("a.csv", "start_sample,end_sample\n1,2\n", "rate is not known"),
        ("a.csv", "name,age\nAnn,30\n", "no header row"),
        ("a.csv", "PK\x03\x04", "save it as CSV"),
        ("a.txt", "0\t1\ta\n\t2\tb\n", "line 2"),
        ("a.txt", "0\t1\ta\n#VALUE!\t2\tb\n", "line 2"),
        ("a.txt", "0 46797 She had your dark suit\n", "give --time-unit"),
        ("a.lab", "just a transcript\n", "line 1: expected a start"),
        ("a.wrd", "0.5 1 a\n", "line 1: expected two sample numbers"),
        ("a.TextGrid", "", "empty"),
    ],
)
def test_refusals(text_file, name, text, message):
    with pytest.raises(FileError, match=message):
        read_labels(text_file(name, text))


def test_size_limit(tmp_path):
    with (tmp_path / "a.txt").open("wb") as file:
        file.truncate((64 << 20) + 1)
    with pytest.raises(FileError, match="64 MB"):
        read_labels(tmp_path / "a.txt")


def test_other_peoples_audacity_files(shared):
    paths = [p for p in (shared / "formats/audacity").rglob("*.txt") if "\t" in p.read_text("utf-8")]
    assert len(paths) == 9
    for path in paths:
        rows = [line.split("\t") for line in path.read_text("utf-8").splitlines() if line[0] != "\\"]
        expected = [
            (*(float(t.replace(",", ".")) for t in row[:2]), "".join(row[2:]).strip()) for row in rows
        ]
        assert words(path) == sorted(expected, key=lambda row: row[0]), path.name


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".txt", ".lab", ".mlf", ".wrd", ".phn"])
def test_round_trip(tmp_path, suffix):
    texts = [
        "=1+1",
        "'=x",
        "-ing",
        "@a",
        '"q"',
        "it's",
        "'tis",
        "a, b; c",
        "语音",
        "7",
        "a 1.5",
        "x\\101",
        "#",
        ".",
        "",
    ]
    items = tuple(Interval(n / 8, n / 8 + 0.25, text) for n, text in enumerate(texts))
    write_labels(tmp_path / f"a{suffix}", Labels((Tier("words", items),)))
    assert word_tier(read_labels(tmp_path / f"a{suffix}")).intervals == items


def test_csv_keeps_tiers_and_holds_no_formula(tmp_path):
    item = Interval(-0.5, 1, '=HYPERLINK("x")\nnext')
    tiers = (Tier("+w", (item,)), Tier("+w", (item,)), Tier("marks", (Interval(1, 1, "H"),), points=True))
    write_labels(tmp_path / "a.csv", Labels(tiers))
    with (tmp_path / "a.csv").open(newline="") as file:
        assert list(csv.reader(file))[1] == ["-0.5", "1.0", "'" + item.label, "'+w"]
    assert read_labels(tmp_path / "a.csv").tiers == (tiers[0], Tier("+w (2)", (item,)), tiers[2])


def test_timit_takes_the_rate_of_its_recording(sound, text_file):
    path = text_file("SA1.WRD", "0 8000 she\n")
    assert words(path) == [(0, 0.5, "she")]
    sound("SA1.WAV", np.zeros(8000), rate=8000, format="NIST")
    assert words(path) == [(0, 1, "she")]


def test_forced_alignment_and_xwaves(text_file):
    path = text_file("a.rec", "0 1000000 n -3.5 no\n1000000 3000000 ow -8.25\n3000000 4000000 ay -1.0 I\n")
    assert words(path) == [(0, 0.3, "no"), (0.3, 0.4, "I")]
    assert [item.label for item in read_labels(path).tiers[0].intervals] == ["n", "ow", "ay"]
    path = text_file("a.lab", "separator ;\nnfields 1\n#\n 0.2 125 pau\n 0.5 125 ao\n")
    assert words(path) == [(0, 0.2, "pau"), (0.2, 0.5, "ao")]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("all.csv", "file,start,end,word\nann/A.wav,0,1,x\n,1,2,y\nC:\\data\\bob\\a.WAV,2,3,z\n"),
        ("all.mlf", '#!MLF!#\n"*/ann/a.lab"\n0 1 x\n1 2 y\n.\n"/old/bob/a.rec"\n2 3 z\n.\n'),
    ],
)
def test_table_of_several_recordings(text_file, name, text):
    path = text_file(name, text)
    assert words(path, recording="/new/ann/a.flac") == [(0, 1, "x"), (1, 2, "y")]
    assert words(path, recording="/new/bob/a.wav") == [(2, 3, "z")]
    assert len(read_labels(path).tiers) == 2
    with pytest.raises(FileError, match=r"no labels for b\.wav"):
        read_labels(path, recording="b.wav")


def test_bad_export_leaves_the_old_file(text_file):
    path = text_file("a.txt", "old")
    with pytest.raises(FileError, match="cannot write 'x'"):
        write_labels(path, Labels((Tier("w", (Interval(0, np.nan, "x"),)),)))
    with pytest.raises(FileError, match=r"use \.TextGrid"):
        write_labels(path.with_suffix(".wav"), Labels())
    assert path.read_text() == "old"


@pytest.mark.parametrize("suffix", [".csv", ".txt", ".lab", ".mlf", ".wrd", ".TextGrid"])
def test_damage_gives_labels_or_a_one_line_error(tmp_path, suffix):
    random = np.random.default_rng(0)
    write_labels(tmp_path / f"a{suffix}", Labels((Tier("w", tuple(Interval(*row) for row in EXPECTED)),)))
    clean = (tmp_path / f"a{suffix}").read_bytes()
    junk = list(b"\"'\\\n\t ,;.:#-e09\0\xff")
    refused = 0
    for trial in range(150):
        data = np.frombuffer(clean, np.uint8).copy()
        data[random.integers(0, len(data), 3)] = random.choice(junk, 3)
        path = tmp_path / f"{trial}{suffix}"
        path.write_bytes(data[: random.integers(len(data))] if trial % 4 == 0 else data)
        try:
            assert all(i.start <= i.end for tier in read_labels(path).tiers for i in tier.intervals)
        except FileError as error:
            assert "\n" not in str(error)
            refused += 1
    assert 0 < refused < 150
