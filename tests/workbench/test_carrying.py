import csv
import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

import wordwarp
from tests.vowels import write_take
from workbench.annotation.carrying import marks_in, proposals_in
from workbench.annotation.proposals import place, with_placements
from workbench.cli import run
from workbench.formats.labels import Interval, Labels, Tier, write_labels
from workbench.project import Recording, Take, Word, edits, open_paths
from workbench.project.tier_edits import add_tier
from workbench.stages.analyser import Analyser

pytestmark = pytest.mark.filterwarnings("ignore:.*left to the detector")


@pytest.mark.parametrize("name", ["phones", "my marks"])
def test_marks_follow_the_sound_and_praat_reads_them(tmp_path, name, capsys):
    write_take(tmp_path / "marked" / "sigh_anna_0.wav", (0.1, 0.3, 0.12), Tier(name))
    edges = write_take(tmp_path / "sigh_ben_0.wav", (0.2, 0.12, 0.25))
    arguments = [
        tmp_path / "sigh_ben_0.wav",
        "--from",
        tmp_path / "marked",
        "--tier",
        name,
        "--out",
        tmp_path / "out",
    ]
    assert run(["carry", *map(str, arguments), "--json"], None) == 0
    (file,) = json.loads(capsys.readouterr().out)
    assert [each["label"] for each in file["intervals"]] == list("sai")
    assert [each["start"] for each in file["intervals"]] == pytest.approx(edges[:3], abs=0.012)
    assert all(0 <= each["doubt"] <= 1 for each in file["intervals"])
    praat = pytest.importorskip("parselmouth")
    grid = praat.read(str(tmp_path / "out" / "sigh_ben_0.TextGrid"))
    assert praat.praat.call(grid, "Get label of interval", 1, 2) == "sigh"
    assert praat.praat.call(grid, "Get start time of interval", 2, 4) == file["intervals"][2]["start"]


def test_a_stray_mark_is_outvoted_and_raises_the_doubt(tmp_path):
    edges = write_take(tmp_path / "sigh_ben_0.wav", (0.2, 0.2, 0.25))
    results = []
    for off in (0.0, 0.08):
        for take, lengths in enumerate([(0.1, 0.3, 0.2), (0.15, 0.2, 0.2), (0.2, 0.25, 0.15)]):
            write_take(
                tmp_path / "marked" / f"sigh_anna_{take}.wav", lengths, Tier("phones"), off=off * (take == 1)
            )
        results += wordwarp.carry(tmp_path / "sigh_ben_0.wav", marked=tmp_path / "marked", tier="phones")
    clean, stray = (result.intervals[2] for result in results)
    assert stray.start == pytest.approx(edges[2], abs=0.012) and stray.doubt > clean.doubt + 0.3


def test_points_are_carried_and_own_marks_stay(tmp_path):
    write_take(tmp_path / "sigh_anna_0.wav", (0.1, 0.3, 0.12), Tier("onsets", points=True), off=0.05)
    edges = write_take(tmp_path / "sigh_ben_0.wav", (0.2, 0.3, 0.12))
    before = wordwarp.labels(tmp_path / "sigh_anna_0.TextGrid").tiers[0]
    own, other = wordwarp.carry(tmp_path, marked=tmp_path, tier="onsets", out=tmp_path)
    assert {each.doubt for each in own.intervals} == {0} and before in wordwarp.labels(
        tmp_path / "sigh_anna_0.TextGrid"
    ).tiers
    assert other.intervals[-1].start == other.intervals[-1].end == pytest.approx(edges[2] + 0.05, abs=0.02)
    assert wordwarp.labels(tmp_path / "sigh_ben_0.TextGrid").tiers[1].points


def test_what_cannot_be_carried_is_said(tmp_path):
    write_take(tmp_path / "marked" / "sigh_anna_0.wav", (0.1, 0.3, 0.12), Tier("phones"))
    write_take(tmp_path / "tie_ben_0.wav", (0.2, 0.3, 0.12))
    with pytest.warns(wordwarp.WordWarpWarning) as warned:
        (file,) = wordwarp.carry(tmp_path / "tie_ben_0.wav", marked=tmp_path / "marked", tier="phones")
    assert file.intervals == [] and "no marked take of tie" in str(warned[-1].message)
    with pytest.raises(wordwarp.FileError, match="no named word has marks on a tier 'tones'"):
        wordwarp.carry(tmp_path, marked=tmp_path / "marked", tier="tones")


def test_real_vowel_marks_carry_between_speakers(shared, tmp_path):
    rows = list(csv.DictReader((shared / "corpora" / "vowels.csv").read_text("utf-8").splitlines()))
    source, *targets = [row for row in rows if row["file"].startswith("hood_")][::3]
    path = shutil.copy(shared / "corpora" / "vowels" / source["file"], tmp_path / source["file"])
    write_labels(
        path.with_suffix(".TextGrid"),
        Labels((Tier("vowel", (Interval(float(source["start"]), float(source["end"]), "ʊ"),)),)),
    )
    files = wordwarp.carry(
        *(shared / "corpora" / "vowels" / row["file"] for row in targets), marked=tmp_path, tier="vowel"
    )
    errors = [
        getattr(f.intervals[0], side) - float(row[side])
        for f, row in zip(files, targets, strict=True)
        for side in ("start", "end")
    ]
    assert np.mean(np.abs(errors) <= 0.02) > 0.8


@pytest.fixture
def two_takes(tmp_path):
    """Anna's has two tiers of marks, and Ben's is checked and has none."""
    write_take(tmp_path / "sigh_anna_0.wav", (0.1, 0.3, 0.12), Tier("phones"))
    write_take(tmp_path / "sigh_ben_0.wav", (0.2, 0.3, 0.12))
    analyser = Analyser()
    project = analyser.detect_all(open_paths([tmp_path])[0])[0]
    anna, ben = project.recordings
    anna = add_tier(anna, replace(anna.tiers[0], name="letters"))
    return project.with_recordings([anna, edits.accept_word(ben, ben.words[0])]), analyser


def carried(project, analyser, *tiers):
    return with_placements(project, place(project, {(tier, "sigh") for tier in tiers}, analyser)[0])


def test_a_checked_take_gets_every_tier_and_accepted_marks_stay_accepted(two_takes):
    _, ben = carried(*two_takes, "phones", "letters").takes()
    assert not ben.word.checked and {each.tier for each in proposals_in(ben)} == {"phones", "letters"}
    project = carried(*two_takes, "phones")
    project = project.with_recordings([edits.accept_word(*list(project.takes())[1])])
    _, ben = carried(project, two_takes[1], "letters").takes()
    assert {each.tier for each in proposals_in(ben)} == {"letters"}


def test_a_new_detection_leaves_no_mark_behind(two_takes):
    project, analyser = two_takes
    ben = project.recordings[1]
    project = project.with_recordings([ben.with_word(replace(ben.words[0], checked=False))])
    tier = Tier("phones", (Interval(ben.words[0].start, 0.5, "s"),))
    padded = replace(project.recipe.endpoints, pad_start=0.05, pad_end=0.05)
    (word,) = analyser.detected(add_tier(project.recordings[1], tier), padded).words
    assert word.start == ben.words[0].start and word.end > ben.words[0].end


def test_a_phone_may_stick_out_of_its_word_but_a_sentence_belongs_to_none(tmp_path):
    phones = Tier("phones", (Interval(0.5, 0.9, "sil"), Interval(0.9, 1.02, "s"), Interval(1.97, 2.2, "t")))
    words = Word(0.89, 2.0, "sit"), Word(2.0, 2.4, "top")
    recording = Recording(tmp_path, words).with_tiers([phones, Tier("text", (Interval(0.8, 2.4, "all"),))])
    assert [[each.label for each in marks_in(Take(recording, w), "phones")] for w in words] == [["s"], ["t"]]
    assert marks_in(Take(recording, words[0]), "text") == ()


def test_a_partly_marked_or_lost_take_does_not_decide(tmp_path):
    write_take(tmp_path / "sigh_anna_0.wav", (0.2, 0.3, 0.12), Tier("phones"), labels="s")
    write_take(tmp_path / "sigh_anna_1.wav", (0.1, 0.2, 0.25), Tier("phones"))
    write_take(tmp_path / "sigh_anna_2.wav", (0.1, 0.2, 0.25), Tier("phones"))
    write_take(tmp_path / "sigh_ben_0.wav", (0.2, 0.3, 0.12))
    project = Analyser().detect_all(open_paths([tmp_path])[0])[0]
    (tmp_path / "sigh_anna_2.wav").unlink()
    *_, ben = carried(project, Analyser(), "phones").takes()
    assert [each.label for each in marks_in(ben, "phones")] == list("sai")
