"""What keeps the user from waiting: work done ahead, elsewhere or not at all."""

import shutil
import threading

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

import dsp
import resources
from dtw.uncompiled import compiling, stands_in
from gui.state import finder
from gui.theme import colours
from tests.gui.driver import coloured, pixels
from workbench import workers
from workbench.project import open_paths
from workbench.recognition.isolated.ranker import Ranker
from workbench.stages import analyser


@pytest.mark.parametrize("source", ["words", "word_list"])
def test_the_next_word_is_analysed_before_it_is_asked_for(app, source, request, monkeypatch):
    app.open(request.getfixturevalue(source))
    for _ in range(3):
        app.press("Alt+Right")
        QTest.qWait(150)
        app.settle()
    before, done_here = pixels(app.window.inspect.spectrogram), []

    def watched(work):
        def run(*arguments, **options):
            if threading.current_thread() is threading.main_thread():
                done_here.append(work.__name__)
            return work(*arguments, **options)

        return run

    for module, name in ((dsp, "spectrogram"), (analyser, "extract"), (analyser, "measure")):
        monkeypatch.setattr(module, name, watched(getattr(module, name)))
    app.press("Alt+Right")
    assert not done_here and len(app.window.inspect.spectrogram.formants)
    assert (pixels(app.window.inspect.spectrogram) != before).mean() > 0.1


def test_only_the_current_row_is_lit_after_steps_through_a_list(app, word_list):
    app.open(word_list)
    table = app.window.word_list.table
    app.press("Alt+Right", "Alt+Right")
    QTest.qWait(50)
    screen = app.window.screen().grabWindow(app.window.winId()).toImage()  # what was painted, not a repaint
    corners = (
        table.viewport().mapTo(app.window, table.visualRect(table.model().index(k, 0)).topLeft())
        for k in range(9)
    )
    assert [k for k, at in enumerate(corners) if screen.pixelColor(at).name() == colours().accent] == [3]


def test_the_spectrogram_looks_the_same_during_a_threshold_drag_and_after_it(app, words):
    app.open(words).go_to("seven", 1)
    lane, spectrogram, held = app.window.inspect.contour, app.window.inspect.spectrogram, []
    start = QPointF(lane.area.left() + 20, lane.py(0))
    app.drag(lane, start, (start.x(), lane.py(4)), during=lambda: held.append(pixels(spectrogram)))
    assert coloured(spectrogram, colours().bad).any() and app.session.recipe.segmentation.threshold > 3
    assert (abs(held[0] - pixels(spectrogram)) > 8).mean() < 0.005


def test_an_edge_in_compare_follows_the_hand_before_the_ranking_does(app, words, monkeypatch):
    app.open(words).go_to("seven", 1)
    app.press("Alt+2")
    app.settle()
    strip, let_go, rank = (
        app.window.workspace("Compare").pages["Grid"].board.test,
        threading.Event(),
        Ranker.rank,
    )
    monkeypatch.setattr(Ranker, "rank", lambda *a, **k: let_go.wait(30) and rank(*a, **k))
    x, lit = round(strip.px(app.session.take.word.end)), []

    def look():
        lit.extend(coloured(strip, colours().accent)[20].nonzero()[0])
        let_go.set()

    app.drag(strip, (x, 30), (x - 40, 30), during=look)
    assert max(lit) == pytest.approx(x - 40, abs=2)


def test_words_are_ranked_before_the_kernels_are_loaded_and_alike_after(app, words):
    app.context.kernels.stand_in()
    try:
        app.open(words).go_to("seven", 1)
        early = app.context.matching.match.ranking
    finally:
        app.context.kernels.load()
        app.settle()
    assert not stands_in()
    app.session.reread()
    app.settle()
    late = app.context.matching.match.ranking
    assert late is not early and late.threshold == pytest.approx(early.threshold, rel=1e-4)
    assert [c.distance for c in late.candidates] == pytest.approx(
        [c.distance for c in early.candidates], rel=1e-4
    )


def test_a_wait_for_a_compiler_is_explained(app, words, monkeypatch):
    app.open(words)
    let_go, rank = threading.Event(), Ranker.rank
    monkeypatch.setattr(Ranker, "rank", lambda *a, **k: let_go.wait(30) and rank(*a, **k))
    app.press("Alt+Right")
    plot = app.window.side_panel.ranking
    assert plot.problem == "Comparing…"
    compiling.set()
    try:
        app.qtbot.waitUntil(lambda: "being compiled" in plot.problem)
    finally:
        compiling.clear()
        let_go.set()
    app.settle()
    assert not plot.problem


def test_helpers_find_a_folder_s_words_and_they_arrive_as_they_come(app, tmp_path, monkeypatch):
    (folder := tmp_path / "many").mkdir()
    for take in sorted(resources.DEMO.glob("*.flac"))[:120]:
        shutil.copy(take, folder)
    started, start, counts = [], workers._start_helper, set()
    monkeypatch.setattr(workers, "_WORTH_A_HELPER", 1e-9)
    monkeypatch.setattr(
        workers, "_start_helper", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )
    monkeypatch.setattr(finder, "_BATCH_SECONDS", 0)
    monkeypatch.setattr(analyser, "_WORTH_KEEPING", 1e9)
    app.session.changed.connect(
        lambda: counts.add(sum(r.duration > 0 for r in app.session.project.recordings))
    )
    app.open(folder)
    assert started and all(process.poll() is not None for process in started) and len(counts) > 3
    alone = analyser.Analyser()
    expected = [alone.detected(r, app.session.recipe.endpoints) for r in open_paths([folder])[0].recordings]
    assert [r.words[0].span for r in app.session.project.recordings] == [r.words[0].span for r in expected]


def test_a_picture_that_comes_late_does_not_replace_the_right_one(app, word_list, monkeypatch):
    app.open(word_list)
    lane, timeline = app.window.inspect.spectrogram, app.session.timeline
    timeline.show(2, 4)
    app.settle()
    before = pixels(lane)
    monkeypatch.setattr("gui.inspect.lanes.spectrogram._INSTANT", 0)
    timeline.show(6, 7)
    timeline.show(2, 4)
    app.settle()
    assert (pixels(lane) == before).all()
