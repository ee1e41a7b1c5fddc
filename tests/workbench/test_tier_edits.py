from pathlib import Path

import numpy as np
import pytest

from workbench.errors import WordWarpError
from workbench.formats.labels import Interval, Labels, Tier, write_labels
from workbench.project import Project, Recording, Word, edits, load_project, marks, save_project, tier_edits
from workbench.project.model import Proposal
from workbench.project.tiers import labels_of


@pytest.fixture
def recording():
    phones = Tier("phones", (Interval(1.0, 1.2, "s"), Interval(1.2, 1.5, "i")))
    tiers = Labels((phones, Tier("tones", (Interval(1.2, 1.2, "H"),), points=True)), 0, 3)
    return Recording(Path("a.wav").absolute(), (Word(1.0, 1.5, "see"),), duration=3, other_tiers=tiers)


def test_coinciding_marks_move_together_and_stop_at_any_neighbour(recording):
    moved = edits.move_edge(recording, recording.words[0], "start", 1.4)
    assert moved.words[0].start == moved.tiers[0].intervals[0].start == 1.199
    assert tier_edits.move_mark(recording, 0, 1.5, 1.7).words[0].end == 1.7
    assert marks.marks_of(tier_edits.move_mark(recording, 1, 1.2, 1.3).tiers[0]) == [1.0, 1.3, 1.5]
    alone = tier_edits.move_mark(recording, 0, 1.2, 1.3, alone=True)
    assert [marks.marks_of(tier) for tier in alone.tiers] == [[1.0, 1.3, 1.5], [1.2]]


def test_a_new_mark_snaps_to_another_tiers(recording):
    assert marks.marks_of(tier_edits.add_mark(recording, 1, 1.498).tiers[1]) == [1.2, 1.5]
    with pytest.raises(WordWarpError, match="there already"):
        tier_edits.add_mark(recording, 0, 1.2004)


def test_tiers_are_reordered_around_the_words_and_renamed(recording):
    moved, number = tier_edits.move_tier(recording, 1, -2)
    assert number == 0 and [tier.name for tier in labels_of(moved).tiers] == ["tones", "words", "phones"]
    assert [tier.name for tier in labels_of(tier_edits.remove_tier(moved, 0)).tiers] == ["words", "phones"]
    with pytest.raises(WordWarpError, match="named “words” already"):
        tier_edits.rename_tier(recording, 0, "words")


def test_hidden_tiers_and_proposals_are_saved(recording, tmp_path):
    marked = Recording(
        **{**vars(recording), "hidden_tiers": ("tones",), "proposals": (Proposal("phones", 1.2, 0.25),)}
    )
    save_project(Project((marked,)), tmp_path / "p.wordwarp")
    assert load_project(tmp_path / "p.wordwarp").recordings == (marked,)


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_give_what_praat_gives(seed, tmp_path):
    praat = pytest.importorskip("parselmouth")
    call, random = praat.praat.call, np.random.default_rng(seed)
    grid, tier = praat.TextGrid(0, 3, ["t"]), Tier("t")

    def tiled(textgrid):
        numbers = range(1, call(textgrid, "Get number of intervals", 1) + 1)
        return [
            (
                call(textgrid, "Get start time of interval", 1, n),
                call(textgrid, "Get label of interval", 1, n),
            )
            for n in numbers
        ]

    for _ in range(80):
        time, inner = random.integers(1, 30) / 10, [start for start, _ in tiled(grid)[1:]]
        if random.random() < 0.4:
            label = str(random.choice(["", "a", "b"]))
            call(grid, "Set interval text", 1, call(grid, "Get interval at time", 1, time), label)
            tier = marks.with_label(tier, marks.item_at(tier, time, 3), label, 3)
        elif time in inner:
            call(grid, "Remove boundary at time", 1, time)
            tier = marks.without_mark(tier, time, 3)
        else:
            call(grid, "Insert boundary", 1, time)
            tier = marks.with_mark(tier, time, 3)
    write_labels(tmp_path / "t.TextGrid", Labels((tier,), 0, 3))
    assert tiled(praat.read(str(tmp_path / "t.TextGrid"))) == tiled(grid)
