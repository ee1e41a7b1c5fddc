"""Inspect under the mouse: thresholds, edges, segments, and what is drawn."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from gui.theme import colours
from tests.gui.driver import coloured, pixels


@pytest.fixture
def seven(app, words):
    app.open(words).go_to("seven", 1)
    return app


def segment_count(app):
    return len(app.session.analysis()[2].starts)


def best(app):
    return app.context.matching.match.ranking.best


def drag_threshold(app, value, during=None):
    lane = app.window.inspect.contour
    x, start = lane.area.left() + 20, lane.py(app.session.recipe.segmentation.threshold)
    app.drag(lane, (x, start), (x, lane.py(value)), during)


def test_segments_follow_the_threshold_during_the_drag(seven):
    panel, inspect = seven.window.side_panel.segmentation, seven.window.inspect
    frames, before = segment_count(seven), best(seven).distance
    features = seven.session.analysis()[1]
    assert coloured(inspect.spectrogram, colours().threshold, 45).mean(axis=0).max() < 0.2

    def look():
        assert segment_count(seven) < 0.7 * frames
        assert f"{frames} frames → {segment_count(seven)} segments" == panel.summary.text()
        assert panel.percent.value() == round(100 * (1 - segment_count(seven) / frames))
        assert coloured(inspect.spectrogram, colours().threshold, 45).any()
        rows = np.flatnonzero(coloured(inspect.contour, colours().threshold).mean(axis=1) > 0.6)
        assert rows.mean() == pytest.approx(inspect.contour.py(3), abs=2)

    drag_threshold(seven, 3, look)
    seven.settle()
    assert seven.session.recipe.segmentation.threshold == pytest.approx(3, abs=0.2)
    assert seven.session.analysis()[1] is features
    assert best(seven).label == "seven"
    assert best(seven).distance != before
    seven.press("Ctrl+Z")
    assert segment_count(seven) == frames
    assert not seven.session.document.undo_name


def test_the_threshold_drags_on_the_histogram_and_can_be_typed(seven):
    panel = seven.window.side_panel.segmentation
    histogram = panel.histogram
    seven.drag(histogram, (histogram.px(0.5), 40), (histogram.px(4), 40))
    assert panel.threshold.value() == pytest.approx(4, abs=0.1)
    for box, text in ((panel.threshold, "1.5"), (panel.percent, "75")):
        box.setFocus()
        box.selectAll()
        seven.type(text)
        seven.press("Return")
        if box is panel.threshold:
            assert seven.session.recipe.segmentation.threshold == 1.5
    assert seven.session.analysis()[2].compression == pytest.approx(75, abs=2)
    assert not seven.session.take.word.checked


def test_the_histogram_can_cover_the_whole_project(seven):
    panel = seven.window.side_panel.segmentation
    panel.scope.setFocus()
    seven.press("Down")
    seven.qtbot.waitUntil(lambda: panel.histogram.statistics is not None, timeout=30_000)
    panel.percent.setValue(50)
    session = seven.session
    tokens = [session.analyser.token(take, session.recipe) for take in session.project.takes()]
    frames = sum(token.frames for token in tokens)
    assert panel.histogram.statistics.frames == frames
    assert sum(len(token.lengths) for token in tokens) / frames == pytest.approx(0.5, abs=0.02)


def test_an_edge_drags_as_one_undo_step_and_the_ranking_follows(seven):
    lane, word, before = seven.window.inspect.waveform, seven.session.take.word, best(seven).distance
    target = word.end - 0.15
    seven.drag(lane, (lane.px(word.end), 50), (lane.px(target), 50))
    seven.settle()
    moved = seven.session.take.word
    assert moved.end == pytest.approx(target, abs=0.004)
    assert (moved.start, moved.automatic, moved.end_by_hand) == (word.start, word.span, True)
    assert best(seven).distance > before
    assert seven.window.commands["undo"].text() == "&Undo move end"
    # The same edge at the same pixel in every lane, and the automatic one still there, dashed.
    inspect = seven.window.inspect
    for each in (inspect.waveform, inspect.spectrogram, inspect.energy, inspect.contour):
        share = coloured(each, colours().accent).mean(axis=0)
        assert share[round(lane.px(moved.end))] > 0.75
        assert 0.3 < share[round(lane.px(word.end))] < 0.9
    seven.press("Ctrl+Z")
    assert seven.session.take.word == word


def test_the_lanes_draw_their_data(seven):
    inspect, session = seven.window.inspect, seven.session
    contours = session.analyser.contours(session.recording, session.recipe.endpoints)
    _, features, segments = session.analysis()
    samples = session.audio.read(0, session.audio.duration)
    peak = int(segments.contour.argmax())
    for lane, time, value in (
        (inspect.waveform, samples.argmax() / session.audio.rate, samples.max()),
        (inspect.energy, contours.start + contours.energy.argmax() * contours.hop, contours.energy.max()),
        (inspect.contour, session.take.word.start + features.edges[peak], segments.contour[peak]),
    ):
        x, y = round(lane.px(time)), round(lane.py(value))
        assert coloured(lane, colours().ink, 90)[y - 2 : y + 3, x - 2 : x + 3].any()


def test_one_cursor_runs_through_the_lanes(seven):
    inspect = seven.window.inspect
    x = round(inspect.waveform.px(0.08))
    seven.click(inspect.waveform, (x, 30))
    assert seven.session.timeline.cursor == pytest.approx(0.08, abs=0.002)
    for lane in (inspect.waveform, inspect.spectrogram, inspect.energy, inspect.contour):
        assert coloured(lane, colours().good)[:, x].mean() > 0.7


def test_escape_takes_a_drag_back(seven):
    lane, word = seven.window.inspect.waveform, seven.session.take.word
    seven.drag(lane, (lane.px(word.start), 50), (lane.px(word.start + 0.1), 50), lambda: seven.press("Esc"))
    assert seven.session.take.word == word
    assert not seven.session.document.modified


@pytest.mark.parametrize("method", ["default", "rabiner-sambur", "lamel"])
def test_raising_the_low_energy_threshold_tightens_all_but_a_hand_set_edge(seven, method):
    seven.session.set_options("Detector", {"endpoints.method": method})
    seven.press("A")
    lane, word = seven.window.inspect.energy, seven.session.take.word
    low = next(threshold for threshold in lane.thresholds if threshold.name == "low")
    x, level = lane.area.left() + 30, float(low.levels[3])
    seven.drag(lane, (x, lane.py(level)), (x, lane.py(level + 20)))
    assert seven.session.recipe.endpoints.low_shift == pytest.approx(20, abs=2)
    assert seven.session.take.word.start == word.start
    assert seven.session.take.word.end < word.end


def test_boundaries_are_added_moved_and_removed_by_hand(seven):
    tier, word = seven.window.inspect.segment_tier, seven.session.take.word
    for offset in (0.15, 0.35):
        seven.double_click(tier, (tier.px(word.start + offset), 8))
    assert seven.session.analysis()[2].times == pytest.approx([0.15, 0.35], abs=0.01)
    first = word.start + seven.session.analysis()[2].times[0]
    seven.drag(tier, (tier.px(first), 8), (tier.px(word.start + 0.25), 8))
    assert seven.session.analysis()[2].times == pytest.approx([0.25, 0.35], abs=0.01)
    seven.double_click(tier, (tier.px(word.start + seven.session.analysis()[2].times[1]), 8))
    assert segment_count(seven) == 2
    seven.press("Ctrl+Shift+B")
    assert seven.session.take.word.boundaries is None


def test_the_spectrogram_has_two_bands_and_a_dynamic_range(seven):
    inspect = seven.window.inspect
    wide = pixels(inspect.spectrogram)
    inspect.spectrogram_controls.band.setFocus()
    seven.press("Down")
    narrow = pixels(inspect.spectrogram)

    def roughness(picture, axis):
        return np.abs(np.diff(picture[30:, 60:-60, 0], axis=axis)).mean()

    assert roughness(narrow, 0) > roughness(wide, 0)
    assert roughness(narrow, 1) < roughness(wide, 1)
    inspect.spectrogram_controls.dynamic_range.setFocus()
    seven.press("Down", "Down", "Down")
    assert pixels(inspect.spectrogram).mean() > narrow.mean()


def test_the_wheel_zooms_all_lanes_and_the_overview_scrolls_them(seven):
    inspect, timeline = seven.window.inspect, seven.session.timeline
    lane, width = inspect.waveform, timeline.width
    point = QPointF(lane.px(0.5), 30)
    wheel = QWheelEvent(
        point, point, QPoint(), QPoint(0, 720), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
    )
    QApplication.sendEvent(lane.viewport(), wheel)
    assert timeline.width < width / 3
    assert {round(each.px(0.5)) for each in (lane, inspect.energy, inspect.segment_tier)} == {
        round(point.x())
    }
    start = timeline.span[0]
    seven.drag(inspect.overview, (inspect.overview.px(0.5), 12), (inspect.overview.px(0.7), 12))
    assert timeline.span[0] == pytest.approx(start + 0.2, abs=0.005)


def test_the_list_groups_by_speaker_and_word_on_real_speech(app, shared):
    app.open(*sorted((shared / "corpora/digits").glob("[fs]*_[gt]*_[01].wav")))
    table = app.window.word_list.table

    def click_row(text):
        position = next(i for i, row in enumerate(table.rows) if row.text == text)
        app.click(table, table.visualRect(table.model().index(position, 0)).center())
        app.settle()

    assert [row.text for row in table.rows if row.depth == 0] == ["george", "theo"]
    click_row("seven")
    click_row("seven 1")
    assert app.session.recording.path.name == "seven_george_1.wav"
    assert best(app).take.recording.path.name == "seven_george_0.wav"
    before = best(app).distance
    drag_threshold(app, 3)
    app.settle()
    assert best(app).distance != before
    app.window.word_list.filter.setFocus()
    app.type("six theo")
    assert [row.text for row in table.rows] == ["theo", "six", "six 0", "six 1"]


def test_the_form_offers_only_distances_that_suit_the_features(seven):
    form = seven.window.side_panel.form
    kind, distance = form.editor("features.kind"), form.editor("features.distance")
    assert distance.findData("itakura") == -1
    kind.setFocus()
    seven.press("Home")
    while kind.value != "lpc":
        seven.press("Down")
    assert seven.session.recipe.features.kind == "lpc"
    assert distance.findData("itakura") >= 0
    assert distance.value == seven.session.recipe.features.distance
    assert seven.window.toolbar.preset.currentText().endswith("changed")


def test_leaving_a_lane_that_has_the_keyboard_plays_nothing(app, words):
    app.open(words)
    played = []
    app.window.commands["play"].triggered.connect(lambda: played.append(True))
    app.click(app.window.inspect.contour)
    app.press("F4")
    app.click(app.window.inspect.spectrogram)
    app.press("Alt+2")
    assert not played
