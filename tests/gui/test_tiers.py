import csv
import json
from pathlib import Path

import numpy as np
import pytest
import soundfile

from gui.measurements.window import MeasurementsWindow
from gui.takes.window import TakesWindow
from gui.theme import colours
from tests.gui.driver import coloured
from tests.vowels import write_take, write_vowel_list
from workbench.annotation.carrying import proposals_in
from workbench.project.marks import marks_of


@pytest.fixture
def listed(app, tmp_path):
    app.open(write_vowel_list(tmp_path / "list.wav"))
    app.session.timeline.frame((0.1, 0.9))
    return app


def names(app):
    return [tier.name for tier in app.session.recording.tiers]


def answer_name(app, key, name):
    app.in_next_dialog(lambda _: (app.type(name), app.press("Return")))
    app.press(key)
    app.refocus()


def drawn_at(lane, time, colour):
    x = round(lane.px(time))
    return coloured(lane, colour, 60)[:, x - 2 : x + 3].any(axis=1).mean() > 0.5


def test_a_tier_is_edited_by_mouse(listed):
    lane = listed.window.inspect.tiers.lanes[0]
    listed.drag(lane, (lane.px(0.55), 10), (lane.px(0.5), 10))
    assert lane.tier.intervals[0].end == pytest.approx(0.5, abs=0.003)
    assert drawn_at(lane, lane.tier.intervals[0].end, colours().ink) and not drawn_at(
        lane, 0.55, colours().ink
    )
    listed.click(lane, (lane.px(0.4), 10))
    assert listed.session.timeline.selection == (0.35, lane.tier.intervals[0].end)
    listed.type("rad")
    listed.press("Return")
    assert lane.tier.intervals[0].label == "rad" and listed.session.take.word.span == (0.3, 0.6)
    assert not listed.session.take.word.checked
    listed.press("Alt+Right", "Ctrl+Z", "Ctrl+Z")
    assert listed.session.take.label == "hard", "undo goes to the word whose marks it changes"
    assert (lane.tier.intervals[0].end, lane.tier.intervals[0].label) == (0.55, "a")


def test_tiers_are_edited_by_keyboard_alone(listed):
    session = listed.session
    answer_name(listed, "Shift+I", "onset")
    listed.press("J", "V", "Ctrl+Right", "V", "U", "Shift+Y", "Shift+J", "F3")
    listed.type("h")
    listed.press("Return", "A")
    (interval,) = session.recording.tiers[2].intervals
    assert (interval.start, interval.label) == (session.take.word.start, "h") == (0.29, "h")
    assert interval.end == 0.359, "it snapped to the vowel's start, and was nudged by 9 ms"
    answer_name(listed, "Shift+R", "<b>first")
    listed.press("Alt+Shift+Up", "Shift+K", "Shift+V", "Alt+Up", "Shift+H")
    assert names(listed) == ["vowels", "<b>first", "peaks"] and marks_of(session.recording.tiers[1]) == [
        0.29,
        3,
    ]
    assert listed.window.inspect.tiers.lanes[0].isHidden()
    while session.document.undo_name:
        listed.press("Ctrl+Z")
    assert names(listed) == ["vowels", "peaks"] and listed.window.inspect.tiers.lanes[0].isVisible()


def test_a_long_recording_opens_in_the_annotation_layout_and_tab_plays(app, word_list, tmp_path):
    samples, rate = soundfile.read(word_list)
    soundfile.write(tmp_path / "long.wav", np.tile(samples, 4), rate)
    app.open(tmp_path / "long.wav")
    inspect, played = app.window.inspect, []
    assert inspect.spectrogram.height() > 0.5 * app.window.height() and app.window.side_panel.isHidden()
    app.window.commands["play"].triggered.connect(lambda: played.append(True))
    app.window.commands["play"].setEnabled(True)
    app.press("Tab")
    assert played and inspect.waveform.hasFocus()
    app.press("F4")
    assert inspect.energy.isVisible() and app.window.side_panel.isVisible()


def test_a_format_1_project_has_its_other_tiers_editable(app, tmp_path):
    project = json.loads(
        (Path(__file__).parents[1] / "workbench/projects/version-1.wordwarp").read_text("utf-8")
    )
    entry = next(each for each in project["recordings"] if "other_tiers" in each)
    sound = write_vowel_list(tmp_path / "list.wav")
    kept = {key: value for key, value in entry.items() if key not in ("fingerprint", "channel", "raw")}
    project["recordings"] = [{**kept, "path": sound.name}]
    (tmp_path / "old.wordwarp").write_text(json.dumps(project), "utf-8")
    app.open(tmp_path / "old.wordwarp")
    app.press("Ctrl+F", "Alt+Down")
    number = app.session.tier_number
    before = marks_of(app.session.recording.tiers[number])
    app.press("Shift+Y")
    assert len(set(marks_of(app.session.recording.tiers[number])) - set(before)) == 1


def test_one_take_is_marked_carried_corrected_and_exported(app, tmp_path):
    praat = pytest.importorskip("parselmouth")
    lengths = {"anna": (0.1, 0.3, 0.15), "ben": (0.2, 0.15, 0.25), "cleo": (0.15, 0.25, 0.2)}
    edges = {
        name: write_take(tmp_path / "takes" / f"sigh_{name}_0.wav", own) for name, own in lengths.items()
    }
    session, inspect = app.open(tmp_path / "takes").session, app.window.inspect
    answer_name(app, "Shift+I", "vowels")
    app.drag(inspect.spectrogram, *((inspect.spectrogram.px(time), 40) for time in edges["anna"][1:3]))
    app.press("V", "F3")
    app.type("a")
    app.press("Return", "Shift+C")
    app.settle()
    anna, ben, cleo = session.project.takes()
    for take in (ben, cleo):
        assert marks_of(take.recording.tiers[0]) == pytest.approx(edges[take.speaker][1:3], abs=0.015)
        assert len(proposals_in(take)) == 2 and not proposals_in(anna)

    app.press("F8")
    window = app.window.findChild(TakesWindow)
    app.qtbot.waitUntil(lambda: len(window.sheet.strips) == 3 and window.isActiveWindow())
    sheet, (start, end) = window.sheet, marks_of(ben.recording.tiers[0])
    x, y = sheet.px(end - ben.word.start), sheet.row_box(1).center().y()
    assert coloured(sheet, colours().threshold)[
        round(y) - 8 : round(y) + 8, round(x) - 1 : round(x) + 2
    ].any()
    app.drag(sheet, (x, y), (sheet.px(end + 0.04 - ben.word.start), y))
    corrected = marks_of(session.recording.tiers[0])
    assert session.take.speaker == "ben" and corrected == pytest.approx([start, end + 0.04], abs=0.003)
    assert [each.time for each in proposals_in(session.take)] == [start]
    app.qtbot.waitUntil(
        lambda: window.grid.grid is not None and window.grid.grid.source.take.speaker == "anna"
    )

    # Once accepted, the corrected take pulls the remaining one towards its convention.
    app.press("Return")
    before = marks_of(cleo.recording.tiers[0])[1]
    app.qtbot.waitUntil(lambda: marks_of(session.recording.tiers[0])[1] > before + 0.008, timeout=30_000)
    assert session.take.speaker == "cleo" and session.document.undo_name == "Accept word"
    assert marks_of(session.project.recordings[1].tiers[0]) == corrected
    assert drawn_at(inspect.tiers.lanes[0], marks_of(session.recording.tiers[0])[1], colours().threshold)
    app.click(window.warped, (8, window.warped.height() / 2))
    app.settle()
    assert np.ptp([strip.to_sheet(strip.take.word.end) for strip in sheet.strips]) < 1e-6
    window.close()
    app.refocus()

    (tmp_path / "out").mkdir()
    app.choose_path(tmp_path / "out")
    app.window.commands["export all labels"].trigger()
    app.settle()
    grid = praat.read(str(tmp_path / "out" / "sigh_ben_0.TextGrid"))
    assert praat.praat.call(grid, "Get end time of interval", 2, 2) == corrected[1]
    app.refocus()
    app.press("Ctrl+Shift+T")
    table = app.window.findChild(MeasurementsWindow)
    table.tier.setFocus()
    app.qtbot.waitUntil(table.tier.hasFocus)
    app.press("Down")
    app.settle()
    app.choose_path(tmp_path / "vowels.csv")
    app.click(table.export)
    rows = list(csv.DictReader((tmp_path / "vowels.csv").read_text("utf-8").splitlines()))
    assert [(row["speaker"], row["label"]) for row in rows] == [(name, "a") for name in lengths]
    assert float(rows[1]["end"]) == corrected[1]
    assert (
        praat.praat.call(
            praat.praat.call("Read Table from comma-separated file", str(tmp_path / "vowels.csv")),
            "Get number of rows",
        )
        == 3
    )
