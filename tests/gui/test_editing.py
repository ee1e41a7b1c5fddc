"""Cutting a word list without the mouse."""

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from gui.dialogs.fit_preview import FitPreview
from gui.shell.tour import Tour
from workbench.recipe import preset


def spans(app):
    return [word.span for word in app.session.recording.words]


def test_a_yesno_recording_is_cut_corrected_named_and_exported_by_keyboard(app, shared, tmp_path):
    source = shared / "corpora/yesno/no-no-yes-no-no-yes-yes-no.flac"
    names, out = source.stem.split("-"), tmp_path / "clips"
    out.mkdir()
    app.choose_path(source)
    app.press("Ctrl+O")
    app.refocus()
    app.settle()
    found = spans(app)
    assert len(found) == 8

    app.press("A", "A", "F", "Shift+F", "Return")
    assert spans(app)[0] == pytest.approx((found[0][0] - 0.02, found[0][1] + 0.011))
    app.press("T")
    app.type(f"{found[1][0] - 0.05:.3f}")
    app.press("Return", "K", "Ctrl+Left", "]", "Z", "Return")
    assert spans(app)[1][0] == pytest.approx(found[1][0] - 0.05, abs=0.01)
    assert spans(app)[1][1] < found[1][1] - 0.05

    app.press("Ctrl+I")
    assert len(spans(app)) == 9
    app.press("Ctrl+J")
    assert spans(app)[2:] == found[2:]
    app.press("Return", "J", "Del")
    assert len(spans(app)) == 7
    app.press(*["Ctrl+Shift+Right"] * 2, "Ctrl+B")
    assert spans(app)[3][0] == found[3][0]
    app.press("J", "Ctrl+Right", "Shift+Right", "X")
    assert len(app.session.take.word.exclusions) == 1

    def paste(dialog):
        QApplication.clipboard().setText("\n".join(names).replace("yes", "yse", 1))
        app.press("Ctrl+V", "Ctrl+Return")

    app.in_next_dialog(paste)
    app.press("Ctrl+L")
    app.refocus()
    app.press("Alt+Left", "F2")
    app.type("yes")
    app.press("Return", *["Return"] * 6)
    words = app.session.recording.words
    assert [word.label for word in words] == names
    assert app.window.word_list.count.text() == "8 words, all checked"

    app.choose_path(out)
    app.press("Ctrl+Shift+E")
    app.settle()
    assert "8 clips" in app.window.notices.texts["export"]
    original, rate = soundfile.read(source, dtype="int16")
    expected = [
        np.concatenate([original[round(a * rate) : round(b * rate)] for a, b in w.kept_spans()])
        for w in words
    ]
    clips = {path: soundfile.read(path, dtype="int16")[0] for path in out.glob("*.flac")}
    assert len(clips) == 8
    for name, samples in zip(names, expected, strict=True):
        assert any(
            path.name.startswith(name) and np.array_equal(clip, samples) for path, clip in clips.items()
        )

    app.refocus()
    while app.session.document.undo_name:
        app.press("Ctrl+Z")
    assert spans(app) == found


def test_typing_in_a_field_triggers_no_command(app, word_list):
    app.open(word_list)
    found = spans(app)
    app.press("F2")
    app.type("a sad fox [1]")
    app.press("Return")
    assert (app.session.take.label, app.session.take.word.checked) == ("a sad fox [1]", False)
    assert spans(app) == found


def test_a_name_half_typed_goes_to_its_own_word(app, word_list):
    app.open(word_list)
    app.press("F2")
    app.type("first")
    app.window.commands["next word"].trigger()
    app.settle()
    assert [word.label for word in app.session.recording.words[:2]] == ["first", ""]


def test_the_review_queue_puts_a_doubtful_word_first_and_counts_down(app, word_list):
    app.open(word_list)
    app.press(*["Alt+Right"] * 3, "Ctrl+J", "Ctrl+J")
    merged = app.session.take.word.id
    app.press("Alt+Left", "Q")
    app.settle()
    table = app.window.word_list.table
    assert table.rows[0].word_id == merged
    assert "longer than the other words" in table.marks(table.rows[0])[0][2]
    assert app.session.take.word.id == merged
    app.press("Return")
    assert len(table.rows) == 5
    assert app.window.word_list.count.text() == "5 of 6 words to check"


def test_fitting_previews_before_it_changes_anything(app, word_list):
    app.open(word_list)
    found = spans(app)
    for _ in range(5):
        app.press(*["F"] * 8, "Return")
    corrected = spans(app)

    def look_and_apply(dialog):
        assert isinstance(dialog, FitPreview)
        assert dialog.changes.rowCount() >= 3
        assert spans(app) == corrected
        app.press("Return")

    app.in_next_dialog(look_and_apply)
    app.window.commands["fit"].trigger()
    app.settle()
    assert spans(app)[:5] == corrected[:5]
    assert spans(app)[7][1] - found[7][1] == pytest.approx(0.08, abs=0.04)


def test_playing_moves_a_cursor_through_the_word_and_around_its_edges(app, word_list, pulse):
    app.open(word_list)
    word, heard = app.session.take.word, []
    app.context.playback.moved.connect(lambda _: heard.append(app.session.timeline.playhead))
    for key, (start, end) in (("Space", word.span), ("4", (word.end, word.end + 0.25)), ("H", word.span)):
        heard.clear()
        app.press(key)
        assert app.context.playback.playing
        app.qtbot.waitUntil(lambda: not app.context.playback.playing, timeout=20_000)
        times = [time for time in heard if time is not None]
        assert times == sorted(times)
        assert start <= times[0] < times[-1] <= end + 1e-3
        assert app.session.timeline.playhead is None


def test_without_audio_the_buttons_say_why(app, word_list, monkeypatch):
    monkeypatch.setattr(app.context.devices, "why_no_output", lambda: "No speaker is connected.")
    app.open(word_list)
    app.context.preferences.set("toured", True)
    app.window.finish_starting()
    play = app.window.commands["play"]
    app.qtbot.waitUntil(lambda: not play.isEnabled())
    assert "No speaker is connected." in play.toolTip()
    assert app.window.commands["accept"].isEnabled()
    app.window.workspace("Compare")
    for name in ("play aligned", "play stretch"):
        assert not app.window.commands[name].isEnabled()
        assert "No speaker is connected." in app.window.commands[name].toolTip()


def test_no_two_commands_share_a_key(app):
    for name in app.window.commands.menu("View").actions():
        if name.shortcut().toString().startswith("Alt+"):
            name.trigger()
    keys = [key.toString() for name in app.window.commands for key in app.window.commands[name].shortcuts()]
    assert "Ctrl+B" in keys
    assert sorted(keys) == sorted(set(keys))


def test_a_list_of_choices_works_by_keyboard(app, word_list):
    app.open(word_list)
    box = app.window.toolbar.preset
    box.setFocus()
    app.press("Space")
    for key in (Qt.Key_Down, Qt.Key_Return):
        QTest.keyClick(box.view(), key)
    assert app.session.recipe == preset("classic")
    assert not app.session.take.word.checked


def test_a_list_that_goes_off_is_put_right_without_retyping(app, word_list):
    """The second word is cut in two, and the speaker skipped "x" and "y"."""
    app.open(word_list)
    app.press("Alt+Right", "J", *["Right"] * 5, "Ctrl+I", "Alt+Left")

    def paste(dialog):
        dialog.editor.setPlainText("a b c x d e y f g h")
        assert any("may go off at #2" in label.text() for label in dialog.findChildren(QLabel))
        app.press("Ctrl+Return")

    app.in_next_dialog(paste)
    app.press("Ctrl+L")
    app.refocus()
    naming = app.window.word_list.naming
    assert naming.text() == "⚠ 1 name left over"
    app.press("Return", "Return", "Ctrl+Down", "Alt+Left", "Ctrl+J")
    assert naming.text() == "⚠ 2 names left over"
    app.press("Return", "Return", "Ctrl+Up", "Return", "Return", "Ctrl+Up")
    assert [word.label for word in app.session.recording.words] == list("abcdefgh")
    assert not naming.isVisible()


def test_undo_and_redo_go_to_the_word_that_they_change(app, words):
    app.open(words)
    first = app.session.take.word.id
    app.press("Return")
    assert app.session.take.word.id != first
    app.press("Ctrl+Z")
    assert (app.session.take.word.id, app.session.take.word.checked) == (first, False)
    app.go_to("store")
    app.press("Ctrl+Y")
    assert (app.session.take.word.id, app.session.take.word.checked) == (first, True)


def test_undo_in_a_drag_ends_the_drag(app, word_list):
    app.open(word_list)
    app.press("A")
    found, lane = spans(app), app.window.inspect.waveform
    x = round(lane.px(found[0][1]))

    def undo_and_move_on():
        app.press("Ctrl+Z")
        QTest.mouseMove(lane.viewport(), QPoint(x - 20, 40))

    app.drag(lane, (x, 40), (x - 12, 40), undo_and_move_on)
    assert spans(app) == found


def test_the_keys_come_back_from_the_tour_the_filter_and_the_settings(app, word_list):
    app.open(word_list)
    window = app.window
    window.purposes.start_tour()
    app.click(window.findChild(Tour).next)
    app.press("Return", "/", "Escape", "Return")
    window.side_panel.segmentation.threshold.setFocus()
    app.press("Return", "Return")
    app.click(window.toolbar.preset)
    window.toolbar.preset.hidePopup()
    app.refocus()
    app.press("Return")
    assert sum(word.checked for word in app.session.recording.words) == 4


def test_a_filter_that_matches_nothing_says_so_and_ends_with_its_project(app, words, word_list):
    app.open(words)
    panel = app.window.word_list
    panel.filter.setText("nine")
    assert panel.count.text() == "No word matches the filter"
    app.open(word_list)
    assert (len(panel.table.rows), panel.count.text()) == (9, "8 of 8 words to check")
