"""Label files that other programs edit too: round trips, conflicts, backups and undo."""

import shutil
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
import soundfile

from tests.praat import Grid
from workbench.annotation.exporting import LabelExport
from workbench.errors import FileError
from workbench.formats.labels import Interval, Labels, Tier, read_labels, write_labels
from workbench.project import Content, Document, Project, Recording, Word, edits, load_project, save_project
from workbench.project.exchange import Cause, Exchange, Keep, Outcome, with_updates
from workbench.project.redetection import Findings, with_findings
from workbench.project.relinking import moved_to
from workbench.project.tiers import import_labels
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser

RATE = 8000


def tier(name, *items, **more):
    return Tier(name, tuple(Interval(*item) for item in items), **more)


def write(recording, path, keep=None, generated=()):
    """Without `keep`, any question fails the test."""
    written, update = Exchange(recording, path, RATE, generated).write(keep and (lambda _: keep))
    return written, update.apply(recording) if update else recording


def take_in(recording, path):
    return Exchange(recording, path, RATE).take_in(None).apply(recording)


def causes(recording, path):
    return [conflict.cause for conflict in Exchange(recording, path, RATE).conflicts(writing=True)]


def renamed(recording, position, label):
    return recording.with_word(replace(recording.words[position], label=label))


def labels(recording):
    return [word.label for word in recording.words]


@pytest.fixture
def three(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.zeros(4 * RATE), RATE)
    words = tuple(
        Word(k + 0.25, k + 0.75, name, checked=True) for k, name in enumerate(("one", "two", "six"))
    )
    return Recording(tmp_path / "a.wav", words, Content.LABELLED, duration=4.0)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.TextGrid"


@pytest.fixture
def exported(three, path):
    return write(three, path)[1]


def test_a_round_trip_keeps_blanks_pauses_points_order_spelling_and_range(three, path, tmp_path):
    tiers = (
        tier("tones", (0.5, 0.5, "H*"), (0.6, 0.6, ""), points=True),
        tier("empty", boundaries=(1.5, 2.5)),
        tier(
            "words",
            (0.2, 0.25, "sil"),
            (0.25, 0.75, "w\\vtn"),
            (1, 1.25, "two"),
            boundaries=(2.0, 2.2),
            end=3.0,
        ),
        tier("empty", start=1.0),
    )
    write_labels(path, Labels(tiers, 0.125, 3.5))
    save_project(Project((import_labels(three, path),)), tmp_path / "p.wordwarp")
    (recording,) = load_project(tmp_path / "p.wordwarp").recordings
    assert labels(recording) == ["wʌn", "two"]
    assert write(recording, path)[0].outcome is Outcome.UNCHANGED
    write(recording, tmp_path / "copy.TextGrid")
    assert (tmp_path / "copy.TextGrid").read_bytes() == path.read_bytes()
    write(edits.move_edge(recording, recording.words[0], "start", 0.3), path)
    assert path.read_text("utf-8") == (tmp_path / "copy.TextGrid").read_text("utf-8").replace(
        "= 0.25 ", "= 0.3 "
    )


@pytest.mark.filterwarnings("ignore::workbench.errors.WordWarpWarning")
def test_other_peoples_files_come_back_as_they_were(shared, three, tmp_path):
    files = [p for p in sorted((shared / "formats").rglob("*")) if p.suffix.lower() == ".textgrid"]
    soundfile.write(three.path, np.zeros(4000, np.int16), 1)  # long enough for them all
    compared = 0
    for number, source in enumerate(files):
        try:
            recording = import_labels(
                Recording(three.path), shutil.copyfile(source, tmp_path / "in.TextGrid")
            )
        except FileError:
            continue
        if recording.words:
            assert write(recording, tmp_path / "in.TextGrid")[0].outcome is Outcome.UNCHANGED, source
            write(recording, tmp_path / f"{number}.TextGrid")
            write_labels(tmp_path / "direct.TextGrid", read_labels(source))
            assert read_labels(tmp_path / f"{number}.TextGrid") == read_labels(
                tmp_path / "direct.TextGrid"
            ), source
            compared += 1
    assert compared > len(files) / 2


def test_importing_keeps_the_ticks_of_unchanged_words(three, exported, path):
    grid = Grid(path)
    grid.put("words", 1.25, 1.75, "too")
    grid.save()
    for recording in (three, exported):
        assert [word.checked for word in import_labels(recording, path).words] == [True, False, True]


def test_a_conflict_shows_both_and_the_loser_is_in_a_backup(exported, path):
    grid = Grid(path)
    grid.put("words", 1.25, 1.75, "too")
    grid.save()
    theirs, recording = path.read_bytes(), renamed(exported, 1, "to")
    exchange = Exchange(recording, path, RATE)
    (conflict,) = exchange.conflicts(writing=True)
    assert (conflict.ours, conflict.theirs) == ("“to” 1.2500–1.7500 s", "“too” 1.2500–1.7500 s")
    backup = exchange.back_up_ours(exchange.take_in(lambda _: Keep.THEIRS))
    assert Grid(backup).labelled("words")[1][2] == "to"
    assert write(recording, path, Keep.OURS)[0].backup.read_bytes() == theirs


def test_saving_a_copy_that_praat_still_had_open_is_noticed(exported, path):
    grid = Grid(path)
    _, recording = write(renamed(exported, 0, "won"), path)
    _, recording = write(edits.add_word(recording, Word(3.2, 3.6, "new")), path)
    _, recording = write(edits.move_edge(recording, recording.words[3], "end", 3.7), path)
    grid("Insert interval tier", 2, "phones")
    grid.put("words", 2.25, 2.75, "sixty")
    grid.save()
    assert causes(recording, path) == [Cause.TAKEN_BACK] * 2
    assert labels(write(recording, path, Keep.OURS)[1]) == ["won", "two", "sixty", "new"]
    assert Grid(path).names == ["words", "phones"]


def test_deleting_in_praat_a_word_that_was_just_edited_is_no_conflict(exported, path):
    _, recording = write(renamed(exported, 0, "won"), path)
    grid = Grid(path)
    grid.remove("words", 0.25, 0.75)
    grid.save()
    assert labels(take_in(recording, path)) == ["two", "six"]


def test_a_file_that_was_never_read_keeps_its_tiers_and_its_differences_are_asked_about(three, path):
    theirs = (
        tier("phones", (0.25, 0.4, "w")),
        tier("words", (0.25, 0.75, "one"), (1.2, 1.8, "two"), boundaries=(3.5,)),
    )
    write_labels(path, Labels(theirs, 0, 4))
    assert causes(three, path) == [Cause.NEVER_READ] * 2
    write(three, path, Keep.OURS)
    ours = tier("words", *((w.start, w.end, w.label) for w in three.words), boundaries=(3.5,))
    assert read_labels(path).tiers == (theirs[0], ours)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "start,end,label,remark\n0.25,0.75,one,creaky\n"),
        ("a.csv", "file,start,end,label\na.wav,0.25,0.75,one\nb.wav,1,2,two\n"),
        ("a.txt", "0.25\t0.75\tone\n\\\t100\t4000\n"),
        ("a.txt", "Ask Anna about this speaker."),
        ("a.lab", "2500000 7500000 one -12.5\n"),
        ("a.TextGrid", 'File type = "ooTextFile"\nObject class = "TextGrid"\n0 4 <exists> 1'),
    ],
)
def test_a_file_that_holds_more_than_labels_is_not_replaced_unasked(three, tmp_path, name, text):
    (path := tmp_path / name).write_text(text, "utf-8")
    old = path.read_bytes()
    assert causes(three, path)[-1] is Cause.NOT_MERGEABLE

    def decide(conflict):
        return Keep.THEIRS if conflict.cause is Cause.NOT_MERGEABLE else Keep.OURS

    assert Exchange(three, path, RATE).write(decide)[0].outcome is Outcome.LEFT
    assert path.read_bytes() == old
    assert write(three, path, Keep.OURS)[0].backup.read_bytes() == old
    assert len(read_labels(path).tiers[0].intervals) == 3


def test_a_file_that_changes_while_the_user_is_asked_is_left(exported, path):
    exchange = Exchange(renamed(exported, 0, "won"), path, RATE)
    path.write_bytes(newer := path.read_bytes().replace(b"six", b"ten"))
    with pytest.raises(FileError, match="changed again"):
        exchange.write(None)
    assert path.read_bytes() == newer


def test_renamed_moved_and_removed_tiers_are_followed(exported, path):
    grid = Grid(path)
    grid("Set tier name", 1, "Wörter")
    grid("Insert point tier", 1, "tones")
    grid.save()
    _, recording = write(renamed(exported, 0, "won"), path)
    assert (recording.tier_name, Grid(path).names) == ("Wörter", ["tones", "Wörter"])
    assert Grid(path).labelled("Wörter")[0][2] == "won"
    grid = Grid(path)
    grid("Remove tier", 2)
    grid.save()
    assert causes(recording, path) == [Cause.TIER_REMOVED]


def test_unnamed_words_keep_their_numbers_and_a_deleted_one_is_not_detected_again(three, path):
    found = Findings(tuple(word.span for word in three.words), Content.WORD_LIST, 4.0, "", Recipe().endpoints)
    _, recording = write(with_findings(Recording(three.path), found), path)
    grid = Grid(path)
    grid.remove("words", 1.25, 1.75)
    grid.put("words", 2.25, 2.9, "3")
    grid.save()
    _, recording = write(edits.delete_word(recording, recording.words[0]), path)
    assert Grid(path).labelled("words") == [(2.25, 2.9, "3")]
    assert [(word.span, word.label) for word in with_findings(recording, found).words] == [((2.25, 2.9), "")]


def test_columns_go_out_as_tiers_and_come_back(three, path):
    words = tuple(
        replace(w, columns=(("id", str(k)), ("gloss", f"<{w.label}>"))) for k, w in enumerate(three.words)
    )
    _, recording = write(replace(three, words=words), path)
    grid = Grid(path)
    assert grid.labelled("gloss")[1] == (1.25, 1.75, "<two>")
    grid.put("gloss", 1.25, 1.75, "pair")
    grid.put("gloss", 3.2, 3.4, "a remark")
    grid.put("words", 0.2, 0.75, "one")
    grid("Set tier name", 2, "item")
    grid.save()
    recording = take_in(recording, path)
    assert recording.words[1].columns == (("item", "1"), ("gloss", "pair"))
    write(edits.move_edge(recording, recording.words[1], "end", 1.9), path)
    assert Grid(path).names == ["words", "item", "gloss"]
    expected = [(0.2, 0.75, "<one>"), (1.25, 1.9, "pair"), (2.25, 2.75, "<six>"), (3.2, 3.4, "a remark")]
    assert Grid(path).labelled("gloss") == expected


def test_generated_segments_stay_in_the_file_with_praats_changes(three, path):
    segments = tier("segments", (0.25, 0.5, "1"), (0.5, 0.75, "2"))
    _, recording = write(three, path, generated=[segments])
    grid = Grid(path)
    grid.put("segments", 0.25, 0.5, "burst")
    grid.save()
    _, recording = write(renamed(take_in(recording, path), 0, "won"), path)
    _, recording = write(recording, path, generated=[tier("segments", (0.25, 0.5, "1"), (0.5, 0.7, "2"))])
    assert Grid(path).labelled("segments") == [(0.25, 0.5, "burst"), (0.5, 0.7, "2")]
    assert recording.other_tiers is None


def test_a_change_in_a_file_without_tiers_goes_to_the_right_tier(three, tmp_path):
    phones = tier("phones", (0.25, 0.4000004, "w"), (0.4000004, 0.75, "n"))
    _, recording = write(replace(three, other_tiers=Labels((phones,), 0, 4)), path := tmp_path / "a.txt")
    path.write_text(path.read_text("utf-8").replace("\tw\n", "\tv\n") + "3.2\t3.4\tten\n", "utf-8")
    recording = take_in(recording, path)
    assert labels(recording) == ["one", "two", "six", "ten"]
    assert recording.other_tiers.tiers == (tier("phones", (0.25, 0.4000004, "v"), (0.4000004, 0.75, "n")),)


def test_a_name_that_a_format_respells_comes_back_as_it_was(three, tmp_path):
    _, recording = write(renamed(three, 0, "ice cream"), path := tmp_path / "a.ctm")
    write_labels(path, Labels((tier("words", (0.2, 0.75, "ice_cream")),)))
    assert [(word.span, word.label) for word in take_in(recording, path).words] == [
        ((0.2, 0.75), "ice cream")
    ]


def test_a_point_that_both_sides_moved_is_a_conflict(three, path):
    def with_tone(time):
        return Labels((tier("tones", (time, time, "H*"), points=True),), 0, 4)

    _, recording = write(replace(three, other_tiers=with_tone(0.5)), path)
    path.write_bytes(path.read_bytes().replace(b"number = 0.5 ", b"number = 0.6 "))
    assert causes(replace(recording, other_tiers=with_tone(0.4)), path) == [Cause.BOTH_CHANGED]


def test_a_label_file_that_moved_with_its_recording_is_followed(exported, path, tmp_path):
    (new := tmp_path / "elsewhere").mkdir()
    audio = exported.path.rename(new / "a.wav")
    assert moved_to(exported, audio).label_files[0].path == path
    path.rename(new / path.name)
    assert moved_to(exported, audio).label_files[0].path == new / path.name


def test_one_file_that_fails_does_not_stop_an_export_and_an_overruled_edit_is_backed_up(exported, path):
    path.write_bytes(path.read_bytes().replace(b"two", b"too"))
    export = LabelExport(Recipe(), Analyser(), creates=False)
    export.write([(exported, path.with_name("gone.TextGrid")), (renamed(exported, 1, "to"), path)])
    export.answer(dict.fromkeys(export.questions, Keep.THEIRS))
    assert [error.path.name for error in export.errors] == ["gone.TextGrid"]
    assert "1 file up to date already, 1 file not written" in export.summary(path.parent)
    (backup,) = export.backups
    assert read_labels(backup).tiers[0].intervals[1].label == "to"


def test_undo_takes_back_only_the_users_own_edits(exported, path):
    document = Document(Project((exported,)))

    def export():
        _, update = Exchange(document.project.recordings[0], path, RATE).write(None)
        document.amend(partial(with_updates, updates=[update]))

    document.apply("Rename", Project((renamed(exported, 0, "won"),)))
    grid = Grid(path)
    grid("Insert interval tier", 2, "phones")
    grid.put("words", 2.25, 2.75, "sixty")
    grid.save()
    export()
    for travel, first in ((document.undo, "one"), (document.redo, "won")):
        travel()
        export()
        assert [item[2] for item in Grid(path).labelled("words")] == [first, "two", "sixty"]
        assert Grid(path).names == ["words", "phones"]
