import json

import numpy as np
import pytest

from workbench.errors import FileError
from workbench.formats.labels import (
    Interval,
    Labels,
    Tier,
    labels_from_json,
    labels_report,
    labels_to_json,
    read_labels,
    word_tier,
    write_labels,
)

TEXTS = [
    'say "hi"',
    '"',
    "two\nlines",
    "t͡ʃʰə̃",
    "语音",
    "𠮷😀",
    "! 3 <exists> [1]",
    "xmin = 4",
    "a\tb",
    " pad ",
    "a\\",
]
AWKWARD = Labels(
    (
        Tier("same", tuple(Interval(n / 3, (n + 1) / 3, text) for n, text in enumerate(TEXTS))),
        Tier("same", (Interval(1e-5, 0.2, "gap after"), Interval(3, 4, "z")), boundaries=(1.0, 2.0)),
        Tier('"tones"', (Interval(0.5, 0.5, "H*"), Interval(0.7, 0.7, "")), points=True),
        Tier("empty"),
    ),
    0,
    5,
)


def parselmouth():
    return pytest.importorskip("parselmouth")


def call(*arguments):
    return parselmouth().praat.call(*arguments)


def as_praat_reads(path):
    grid = parselmouth().read(str(path))
    tiers = []
    for tier in range(1, call(grid, "Get number of tiers") + 1):
        if call(grid, "Is interval tier", tier):
            count = call(grid, "Get number of intervals", tier)
            queries = ("start time of interval", "end time of interval", "label of interval")
        else:
            count = call(grid, "Get number of points", tier)
            queries = ("time of point", "time of point", "label of point")
        items = [tuple(call(grid, f"Get {query}", tier, n + 1) for query in queries) for n in range(count)]
        tiers.append((call(grid, "Get tier name", tier), items))
    return tiers


def with_text(tiers):
    return [(name, [item for item in items if item[2]]) for name, items in tiers]


def as_tuples(labels):
    return with_text((t.name, [(i.start, i.end, i.label) for i in t.intervals]) for t in labels.tiers)


def test_other_peoples_files_agree_with_praat_and_survive_export(shared, tmp_path):
    paths = sorted((shared / "formats/textgrid").rglob("*.TextGrid"))
    assert len(paths) > 30
    for path in paths:
        labels = read_labels(path)
        assert labels_from_json(json.loads(json.dumps(labels_to_json(labels)))) == labels
        if not labels.tiers:  # Praat itself cannot be asked about these
            assert b"<absent>" in path.read_bytes()
            continue
        assert as_tuples(labels) == with_text(as_praat_reads(path)), path.name
        write_labels(tmp_path / path.name, labels)
        assert as_tuples(labels) == with_text(as_praat_reads(tmp_path / path.name)), path.name
        assert as_tuples(read_labels(tmp_path / path.name)) == as_tuples(labels), path.name


def test_praat_reads_awkward_labels_alike(tmp_path):
    path = tmp_path / "a.TextGrid"
    write_labels(path, AWKWARD)
    tiers = as_praat_reads(path)
    assert with_text(tiers) == as_tuples(AWKWARD)
    assert [item[1] for item in tiers[1][1]] == [1e-5, 0.2, 1, 2, 3, 4, 5]
    assert read_labels(path) == AWKWARD
    assert hash(read_labels(path)) == hash(AWKWARD)


@pytest.mark.parametrize("form", ["text", "short text", "binary", "chronological text"])
def test_every_form_that_praat_saves(tmp_path, form):
    write_labels(tmp_path / "a.TextGrid", AWKWARD)
    call(parselmouth().read(str(tmp_path / "a.TextGrid")), f"Save as {form} file", str(tmp_path / "b.txt"))
    assert read_labels(tmp_path / "b.txt") == AWKWARD


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "latin-1"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, text_file, encoding, newline):
    labels = Labels((Tier("mots", (Interval(1, 2, "süß\nà"),)),), 0, 3)
    write_labels(tmp_path / "a.TextGrid", labels)
    text = (tmp_path / "a.TextGrid").read_text("utf-8").replace("\n", newline)
    assert read_labels(text_file("b.TextGrid", text, encoding)) == labels


@pytest.mark.parametrize("seed", range(5))
def test_overlaps_and_points_spill_into_further_tiers(tmp_path, seed):
    times = np.sort(np.random.default_rng(seed).integers(-2, 12, (15, 2))) / 10
    items = [(start, end, f"w{n}") for n, (start, end) in enumerate(times)]
    write_labels(tmp_path / "a.TextGrid", Labels((Tier("words", tuple(Interval(*i) for i in items)),)))
    tiers = with_text(as_praat_reads(tmp_path / "a.TextGrid"))
    assert [name for name, _ in tiers[:2]] == ["words", "words (2)"]
    assert sorted(item for _, found in tiers for item in found) == sorted(items)


def test_rounding_noise_is_no_overlap_and_nothing_is_a_valid_grid(tmp_path):
    path = tmp_path / "a.TextGrid"
    write_labels(path, Labels((Tier("w", (Interval(0, 0.1 + 0.2, "a"), Interval(0.3, 1, "b"))),)))
    assert as_praat_reads(path) == [("w", [(0, 0.1 + 0.2, "a"), (0.1 + 0.2, 1, "b")])]
    write_labels(path, Labels())
    assert as_praat_reads(path) == [("words", [(0, 1, "")])]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("xmax = 2 ", "xmax = 0.5 ", "line 22: the end"),
        ("xmax = 2 ", "xmax = 2x ", "line 21: expected a number"),
        ("intervals: size = 3", "intervals: size = 999999999", "ends too early"),
        ("intervals: size = 3", "intervals: size = 2", "line 24: there are more"),
        ('"TextGrid"', '"Pitch 1"', "not a TextGrid"),
        ('"yes"', '"yes', "line 22: a quotation mark"),
    ],
)
def test_faults_are_placed(tmp_path, text_file, old, new, message):
    write_labels(tmp_path / "a.TextGrid", Labels((Tier("w", (Interval(1, 2, "yes"),)),), 0, 3))
    text = (tmp_path / "a.TextGrid").read_text().replace(old, new)
    with pytest.raises(FileError, match=message):
        read_labels(text_file("b.TextGrid", text))


def test_cut_binary_file_is_refused(tmp_path):
    path = tmp_path / "a.TextGrid"
    write_labels(path, AWKWARD)
    parselmouth().read(str(path)).save_as_binary_file(str(path))
    data = path.read_bytes()
    for length in range(13, len(data), 17):
        path.write_bytes(data[:length])
        with pytest.raises(FileError, match="ends too early"):
            read_labels(path)


def test_report_and_word_tier():
    one = (Interval(0, 1, "a"), Interval(1, 2, " "))
    phones, words, other = Tier("phones", one), Tier("Anna - words", one), Tier("Anna", one)
    points = Tier("word marks", (Interval(1, 1, "H"),), points=True)
    assert word_tier(Labels((points, phones, other, words))) is words
    assert word_tier(Labels((Tier("blank"), phones, other))) is other
    assert word_tier(Labels((points,))) is None
    assert labels_report(Labels((phones, points))) == {
        "tiers": [{"name": "phones", "intervals": [{"start": 0, "end": 1, "label": "a"}]}],
        "point_tiers": [{"name": "word marks", "points": [{"time": 1, "label": "H"}]}],
    }


@pytest.mark.parametrize(
    "data", [[], {}, {"start": "0", "end": 1, "tiers": []}, {"tiers": [{"intervals": [1]}]}]
)
def test_damaged_json(data):
    with pytest.raises(ValueError, match="damaged"):
        labels_from_json(data)
