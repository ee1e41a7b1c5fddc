import shutil

import pytest

import wordwarp
from dsp.segmentation import BoundaryScore, match_boundaries
from tests.phones import EDGES, write_marked_word
from workbench.annotation.phones import phone_boundaries
from workbench.formats.labels import Tier
from workbench.project import open_paths
from workbench.project.tier_edits import add_tier


def test_the_preset_cuts_where_the_sound_changes(tmp_path):
    cut = wordwarp.segment(write_marked_word(tmp_path / "a.wav"), preset="phones")
    assert cut.unit == "dB" and cut.files[0].boundaries == pytest.approx(EDGES[1:-1], abs=0.011)


def test_phone_boundaries_are_inside_the_word_and_a_new_tier_replaces_none(tmp_path):
    (take,) = open_paths([write_marked_word(tmp_path / "a.wav")])[0].takes()
    assert phone_boundaries(take) == pytest.approx([0.15, 0.3, 0.45])
    twice = add_tier(add_tier(take.recording, Tier("phones")), Tier("phones"))
    assert [tier.name for tier in twice.other_tiers.tiers] == ["phones", "phones 2", "phones 3"]


def test_the_experiment_counts_misses_and_extras(tmp_path):
    write_marked_word(tmp_path / "a.wav")
    write_marked_word(tmp_path / "b.wav", (0.3, 0.45, 0.53, 0.75, 0.9))
    rows = {row["segmenter"]: row for row in wordwarp.experiment("phones", tmp_path, cores=1)["rows"]}
    unfitted = rows["Preset phones, not fitted"]
    assert len(rows) == 9 and (unfitted["tests"], unfitted["errors"]) == (6, 2)
    assert unfitted["r_value"] == pytest.approx(BoundaryScore(5, 1, 1).r_value, abs=1e-4)


def test_the_experiment_says_what_it_lacks(tmp_path):
    write_marked_word(tmp_path / "a.wav").with_suffix(".TextGrid").unlink()
    with pytest.raises(wordwarp.FileError, match="no word has marked phones"):
        wordwarp.experiment("phones", tmp_path)


def test_real_phones_are_found(shared, tmp_path):
    total = BoundaryScore()
    for path in sorted((shared / "corpora" / "fieldwords").glob("*.flac"))[::12]:
        phones = wordwarp.labels(path.with_suffix(".TextGrid")).tiers[1].labelled
        found = wordwarp.segment(shutil.copy(path, tmp_path), preset="phones").files[0].boundaries
        total += match_boundaries(found, [phone.start for phone in phones[1:]]).score
    assert total.r_value > 0.7
