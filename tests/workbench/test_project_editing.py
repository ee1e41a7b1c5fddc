"""Edits, undo, and that no detection undoes a correction."""

import random
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest

from workbench.errors import WordWarpError
from workbench.project import Content, Document, Project, Recording, Word, edits, load_project, save_project
from workbench.project.model import SIDES
from workbench.project.redetection import Findings, with_findings
from workbench.recipe import Recipe


def detect(recording, *spans, content=Content.WORD_LIST):
    return with_findings(recording, Findings(spans, content, 10.0, "print", Recipe().endpoints))


def spans(recording):
    return [word.span for word in recording.words]


@pytest.fixture
def three():
    return detect(Recording(Path("list.wav")), (1, 2), (3, 4), (5, 6))


def test_an_edge_stops_at_its_neighbour_and_at_the_ends(three):
    first, middle, last = three.words
    assert edits.move_edge(three, middle, "end", 9).words[1].end == 5
    assert edits.move_edge(three, middle, "end", 0).words[1].end == pytest.approx(3.01)
    assert edits.move_edge(three, first, "start", -1).words[0].start == 0
    assert edits.move_edge(three, last, "end", 99).words[2].end == 10


def test_touching_words_share_an_edge(three):
    split = edits.split_word(three, three.words[1], 3.5)
    assert spans(edits.move_edge(split, split.words[1], "end", 3.7))[1:3] == [(3, 3.7), (3.7, 4)]
    assert spans(edits.move_edge(split, split.words[1], "end", 3.3))[1:3] == [(3, 3.3), (3.5, 4)]


def test_a_hand_set_edge_survives_detection_and_can_be_restored(three):
    moved = edits.move_edge(three, three.words[1], "start", 2.8)
    again = detect(moved, (1.1, 2.1), (3.1, 4.1), (5.1, 6.1))
    assert spans(again) == [(1.1, 2.1), (2.8, 4.1), (5.1, 6.1)]
    assert [word.id for word in again.words] == [word.id for word in three.words]
    assert edits.restore_edges(again, again.words[1]).words[1] == Word(3.1, 4.1, automatic=(3.1, 4.1))


def test_splits_merges_deletions_and_names_survive_detection(three):
    found = spans(three)
    assert spans(detect(edits.split_word(three, three.words[0], 1.5), *found))[:2] == [(1, 1.5), (1.5, 2)]
    assert spans(detect(edits.merge_with_next(three, three.words[0]), *found)) == [(1, 4), (5, 6)]
    assert spans(detect(edits.delete_word(three, three.words[1]), *found)) == [(1, 2), (5, 6)]
    named = edits.name_words(three, ["a", "b", "c"])
    assert [word.label for word in detect(named).words] == ["a", "b", "c"]
    assert spans(detect(named, (0.9, 6.1))) == [(0.9, 2), (3, 4), (5, 6.1)]


def test_a_named_take_is_never_dropped():
    take = Recording(Path("yes_anna_0.wav"), (Word(0, 0, "yes"),))
    assert detect(take, content=Content.ONE_WORD).words == (Word(0, 10, "yes"),)


def test_exclusions_are_left_out_of_the_words_time(three):
    word = edits.exclude(three, three.words[0], (1.2, 1.5)).words[0]
    assert word.kept_spans() == [(1, 1.2), (1.5, 2)]
    assert word.recording_time(0.3) == pytest.approx(1.6)
    assert word.clip_time(1.6) == pytest.approx(0.3)
    with pytest.raises(WordWarpError, match="inside the word"):
        edits.exclude(three, three.words[0], (1.5, 2.5))


@pytest.mark.parametrize("seed", range(60))
def test_any_edits_and_detections_keep_words_apart_and_corrections_in_place(seed):
    rng = random.Random(seed)

    def found():
        edges = sorted(rng.sample(range(200), 2 * rng.randrange(8)))
        return [(a / 20, b / 20) for a, b in zip(edges[::2], edges[1::2], strict=True)]

    recording = detect(Recording(Path("list.wav")), *found())
    for _ in range(40):
        word, time = rng.choice(recording.words or [None]), rng.uniform(0, 10)
        with suppress(WordWarpError):
            match rng.randrange(8) if word else 0:
                case 0:
                    recording = edits.add_word(recording, Word(time, time + rng.random()))
                case 1:
                    recording = edits.move_edge(recording, word, rng.choice(SIDES), time)
                case 2:
                    recording = edits.split_word(recording, word, rng.uniform(*word.span))
                case 3:
                    recording = edits.merge_with_next(recording, word)
                case 4:
                    recording = edits.delete_word(recording, word)
                case 5:
                    recording = recording.with_word(replace(word, label="x", checked=rng.random() < 0.5))
                case 6:
                    recording = edits.restore_edges(recording, word)
        before, recording = recording, detect(recording, *found()) if rng.random() < 0.4 else recording
        for old in before.words:
            assert not old.holds_work or recording.word(old.id).label == old.label
            assert all(recording.word(old.id).edge(s) == old.edge(s) for s in SIDES if old.is_fixed(s))
        assert all(0 <= word.start < word.end <= 10 for word in recording.words)
        assert all(left.end <= right.start for left, right in pairwise(recording.words))


def test_undo_is_named_and_a_gesture_is_one_step(three):
    start = Project((three,))
    document, calls = Document(start), []
    document.subscribe(lambda: calls.append(document.project))
    document.apply("Nothing", replace(start))
    assert not calls
    document.begin_gesture("Move end")
    for time in (2.1, 2.2, 2.3):
        document.apply("", start.with_recordings([edits.move_edge(three, three.words[0], "end", time)]))
    document.end_gesture()
    assert (document.undo_name, document.modified) == ("Move end", True)
    document.undo()
    assert (document.project, document.undo_name, document.modified) == (start, "", False)
    document.redo()
    assert document.project.recordings[0].words[0].end == 2.3


def test_what_the_detector_fills_in_is_no_unsaved_change(three):
    document = Document(Project((replace(three, words=()),)))
    document.fill_in(Project((three,)))
    assert (document.project.recordings, document.modified, document.undo_name) == ((three,), False, "")


def test_names_move_along_the_list_and_none_is_lost(tmp_path):
    def names(recording):
        return "".join(word.label or "-" for word in recording.words), "".join(recording.spare_names)

    five = detect(Recording(tmp_path / "list.wav"), *((k, k + 0.5) for k in range(5)))
    named = edits.name_words(five, list("abcd"))
    late = edits.pass_name_on(named, named.words[3])
    assert names(late) == ("abc-d", "")
    both = edits.pass_name_on(late, late.words[0])
    assert names(both) == ("-ab-c", "d")
    save_project(Project((both,)), tmp_path / "work.wordwarp")
    (both,) = load_project(tmp_path / "work.wordwarp").recordings
    assert names(edits.take_next_name(both, both.words[0])) == ("abc-d", "")
    assert names(edits.take_next_name(named, named.words[1])) == ("acd--", "")
