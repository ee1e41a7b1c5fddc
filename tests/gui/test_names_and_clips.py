"""Naming words by typing and from lists, and exporting them as clips."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from gui.theme import colours
from tests.gui.driver import coloured
from workbench.formats.clips import read_index
from workbench.formats.word_lists import Item
from workbench.project import names


def words_of(app):
    return app.session.recording.words


def click_word(app, position):
    tier, word = app.window.inspect.word_tier, words_of(app)[position]
    app.click(tier, (tier.px((word.start + word.end) / 2), tier.height() / 2))


def name_all(app, items):
    app.session.edit("Name", lambda recording: names.name_words(recording, items))


def test_typing_on_a_clicked_word_names_it_and_runs_no_command(app, word_list, monkeypatch):
    monkeypatch.setattr("gui.shell.files.transfers.RecordDialog", None)
    app.open(word_list)
    found = [word.span for word in words_of(app)]
    click_word(app, 2)
    app.type("sad frog")
    click_word(app, 3)
    app.type("Zebra")
    app.press("Return")
    assert [word.label for word in words_of(app)[1:5]] == ["", "sad frog", "Zebra", ""]
    assert [word.span for word in words_of(app)] == found
    assert not any(word.checked for word in words_of(app))
    app.press("A")
    assert words_of(app)[3].start == pytest.approx(found[3][0] - 0.01)


def test_after_a_click_the_other_keys_are_still_commands(app, word_list):
    app.open(word_list)
    name_all(app, list("abcdefgh"))
    starts, played = [word.start for word in words_of(app)], []
    play = app.window.commands["play"]
    play.triggered.disconnect()
    play.triggered.connect(lambda: played.append(True))
    click_word(app, 1)
    app.press("Space", "Return", "A")
    click_word(app, 4)
    app.press("Escape", "A")
    assert played
    assert "".join(word.label for word in words_of(app)) == "abcdefgh"
    assert [k for k, word in enumerate(words_of(app)) if word.checked] == [1]
    assert [k for k, word in enumerate(words_of(app)) if word.start != starts[k]] == [2, 4]


def test_a_name_is_completed_only_when_chosen_and_brings_its_columns(app, word_list):
    app.open(word_list)
    name_all(app, [Item("mango", (("id", "W1"),))])
    popup = app.window.inspect.word_bar.name.completions.popup()
    for position, keys in ((1, [Qt.Key_Down, Qt.Key_Return]), (2, [Qt.Key_Return])):
        click_word(app, position)
        app.type("man")
        app.qtbot.waitUntil(popup.isVisible)
        for key in keys:
            QTest.keyClick(popup, key)
        app.refocus()
    app.press("Alt+Right", "Ctrl+T")
    assert [names.item_of(word) for word in words_of(app)[1:4]] == [
        ("mango", (("id", "W1"),)),
        ("man", ()),
        ("man", ()),
    ]
    assert QApplication.focusWidget() is app.window.inspect.waveform


def test_shifting_names_unticks_the_words_that_it_renames(app, word_list):
    app.open(word_list)
    name_all(app, list("abcdefgh"))
    app.press(*["Return"] * 4, *["Alt+Left"] * 2, "Ctrl+Down")
    assert [word.checked for word in words_of(app)] == [True] * 2 + [False] * 6
    assert "2 checked words renamed" in app.window.status.remark


@pytest.fixture
def two_lists(word_list, tmp_path):
    """anna/list.wav and ben/list.wav, in stereo with a silent first channel."""
    samples, rate = soundfile.read(word_list)
    for speaker in ("anna", "ben"):
        (tmp_path / speaker).mkdir()
        soundfile.write(tmp_path / speaker / "list.wav", np.c_[0 * samples, samples], rate)
        samples = samples * 0.9
    return [tmp_path / "anna/list.wav", tmp_path / "ben/list.wav"]


def test_recordings_of_one_name_and_their_channels_are_told_apart(app, two_lists):
    app.open(*two_lists)

    def status():
        return " ".join(label.text() for label in app.window.status.findChildren(QLabel))

    assert "stereo, mixed" in status()
    app.session.edit("Channel", lambda recording: replace(recording, channel=1))
    app.settle()
    assert "stereo, channel 2" in status()
    groups = [row.text for row in app.window.word_list.table.rows if row.children]
    assert groups == ["anna/list.wav, ch. 2", "ben/list.wav"]


def test_imported_edges_do_not_look_like_the_users_own(app, word_list):
    word_list.with_suffix(".txt").write_text("0.5\t1\tyes\n2\t2.5\tno\n")
    app.open(word_list)
    table, lane = app.window.word_list.table, app.window.inspect.waveform

    def shown():
        x, y = round(lane.px(words_of(app)[0].start)) + 5, round(lane.area.bottom()) - 7
        return [sign for sign, *_ in table.marks(table.rows[1]) if sign != "⚠"], coloured(
            lane, colours().accent
        )[y, x]

    assert shown() == (["↧"], False)
    app.press("A")
    assert shown() == (["✎"], True)


def test_clips_are_named_padded_filtered_and_replaced_from_the_dialog(app, two_lists, tmp_path):
    app.open(*two_lists)
    out = tmp_path / "out"
    app.session.edit("Channel", lambda recording: replace(recording, channel=1))
    name_all(app, [Item(name, (("id", f"W{k}"),)) for k, name in enumerate("abcdefgh")])

    def export(fill):
        def act(dialog):
            fill(dialog)
            app.press("Return")

        app.refocus()
        app.in_next_dialog(act)
        app.press("Ctrl+Shift+E")
        app.settle()
        return sorted(path.relative_to(out).as_posix() for path in out.rglob("*.wav"))

    def as_offered(dialog):
        app.press("Ctrl+A")
        app.type(str(out))
        assert dialog.verdict.text() == "16 clips, 16 unchecked."

    assert {"a_anna-list.wav", "1_ben-list.wav"} < set(export(as_offered))
    assert "16 unchecked" in app.window.notices.texts["export"]
    app.refocus()
    app.press("Return", "Return")

    def checked_by_id(dialog):
        for field, text in ((dialog.padding, "50"), (dialog.template, "{gloss}")):
            field.setFocus()
            app.press("Ctrl+A")
            app.type(text)
        assert "{id}" in dialog.verdict.text()
        app.press("Ctrl+A")
        app.type("{id}/{word}")
        app.click(dialog.checked_only, (8, 8))
        assert dialog.examples[1].text() == "W1/b"

    left = export(checked_by_id)
    assert [name for name in left if "ben" not in name] == ["W0/a.wav", "W1/b.wav"]
    info = soundfile.info(out / "W0/a.wav")
    assert (info.channels, info.duration) == (1, pytest.approx(words_of(app)[0].duration + 0.1, abs=1e-3))
    assert len(read_index(out)) == len(left)


def test_a_loaded_list_offers_its_columns_and_repeats(app, word_list, tmp_path):
    (path := tmp_path / "list.csv").write_text(
        "id,IPA,gloss\nW1,a,one\nW2,b,two\nW3,c,three\nW4,d,four", "utf-8"
    )
    app.open(word_list)

    def act(dialog):
        app.choose_path(path)
        app.click(dialog.source.findChild(QPushButton))
        app.settle()
        assert dialog.preview.table.item(1, 2).text() == "b"
        app.click(dialog.by_sound, (8, 8))
        for box, key in ((dialog.source.form.boxes["name_column"], "Down"), (dialog.repeats, "Up")):
            QTest.keyClick(box, getattr(Qt, f"Key_{key}"))
        QTest.keyClick(dialog.order, Qt.Key_End)
        assert dialog.verdict.text() == "✓ 8 names for 8 words."
        app.click(next(b for b in dialog.findChildren(QPushButton) if b.isDefault()))

    app.in_next_dialog(act)
    app.press("Ctrl+L")
    assert [word.label for word in words_of(app)] == ["one", "two", "three", "four"] * 2
    assert words_of(app)[5].columns == (("id", "W2"), ("IPA", "b"))


def test_a_named_recording_shows_where_the_next_departs_from_the_list(app, two_lists):
    app.open(*two_lists)
    name_all(app, list("abcdefgh"))
    app.session.select(app.session.project.recordings[1].id)
    app.settle()
    app.press("Alt+Right", "Del")

    def act(dialog):
        app.type("a b c d e f g h")
        app.settle()
        app.click(dialog.preview.only_departures, (8, 8))
        table = dialog.preview.table
        assert [(table.item(y, 2).text(), table.item(y, 4).text()) for y in range(table.rowCount())] == [
            ("b", "skipped")
        ]
        app.press("Ctrl+Return")

    app.in_next_dialog(act)
    app.press("Ctrl+L")
    assert "".join(word.label for word in words_of(app)) == "acdefgh"
    assert app.window.status.remark == "Named by sound: 1 skipped."
