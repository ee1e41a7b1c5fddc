import csv
import shutil
import threading
from dataclasses import replace

import pytest

from gui.theme import colours
from tests.gui.driver import coloured
from workbench.experiments.lab import Lab


@pytest.fixture
def lab(app, words):
    app.open(words)
    app.window.show_workspace("Experiments")
    return app.window.workspace("Experiments")


def choose(app, box, value):
    box.setFocus()
    app.press("Home", *["Down"] * box.findData(value))
    assert box.value == value


def run(app, lab, experiment=None):
    if experiment:
        choose(app, lab.controls.experiment, experiment)
    app.click(lab.run_button)
    app.settle()


def click_row(app, table, row):
    app.click(table, table.visualRect(table.model().index(row, 0)).center())


def column(table, heading):
    (number,) = [n for n, each in enumerate(table.cells.columns) if each.heading == heading]
    return [table.model().index(row, number).data() for row in range(table.model().rowCount())]


def move_end(app, take, end):
    app.session.edit_word("Move", lambda r, word: r.with_word(replace(word, end=end, end_by_hand=True)), take)
    app.settle()


def find(app, title):
    return next(take for take in app.session.project.takes() if take.title == title)


def test_an_error_opens_in_compare_and_its_correction_updates_the_table(app, lab):
    take, recipe = find(app, "recall_synthetic_2"), app.session.recipe
    move_end(app, take, take.word.start + 0.2)
    run(app, lab)
    assert column(lab.table, "Errors") == ["1"] * 3
    assert (
        column(lab.table, "Brown's %*") == ["1.69", "2.36", "3.53"] and "another corpus" in lab.notes.text()
    )
    click_row(app, lab.table, 2)
    lab.table.setFixedHeight(3 * lab.table.rowHeight(0))
    assert lab.table.visualRect(lab.table.currentIndex()).bottom() < lab.table.viewport().height()
    (case,) = lab.mistakes.cases
    assert coloured(lab.confusion, colours().bad).sum() > 50

    click_row(app, lab.mistakes, 0)
    app.settle()
    match = app.context.matching.match
    assert app.window.workspace("Compare").isVisible()
    assert (match.test.title, match.recipe.features.distance) == (take.title, "itakura")
    assert (match.ranking.best.label if match.ranking.best else "") == case.heard
    assert [each.title for each in match.recogniser.references] == [each.title for each in case.references]

    move_end(app, app.session.take, take.word.end)
    app.press("Alt+4")
    app.settle()
    assert column(lab.table, "Errors") == ["0"] * 3
    assert lab.shown.index == 2 and not lab.mistakes.cases
    assert not coloured(lab.confusion, colours().bad).any()
    app.press("Ctrl+Z", "Ctrl+Z")
    app.settle()
    assert app.session.recipe == recipe and column(lab.table, "Errors") == ["1"] * 3


def test_the_chart_the_matrix_and_the_export_follow_the_table(app, lab, tmp_path):
    choose(app, lab.controls.experiment, "sweep")
    lab.controls.values.setFocus()
    app.press("Ctrl+A")
    app.type("0:4:2")
    app.press("Return")
    app.settle()
    assert column(lab.table, "segmentation.threshold") == ["0", "2", "4"]
    app.click(lab.chart, lab.chart.places()[2][1])
    assert lab.table.currentIndex().row() == 2
    for theme in ("dark", "light"):
        app.window.set_theme(theme)
        assert coloured(lab.chart, colours().series[0]).sum() > 200
        assert coloured(lab.chart, colours().paper).mean() > 0.8

    app.choose_path(tmp_path / "table")
    app.context.commands["export results"].trigger()
    app.refocus()
    with (tmp_path / "table.csv").open() as lines:
        assert [line["segmentation.threshold"] for line in csv.DictReader(lines)] == ["0", "2", "4"]

    app.click(lab.confusion, lab.confusion.cell("six", "store").center())
    assert lab.isVisible()
    app.click(lab.confusion, lab.confusion.cell("six", "six").center())
    app.settle()
    assert app.session.take.label == "six" and app.session.recipe.segmentation.threshold == 4
    assert not lab.isVisible()


def test_an_unsuitable_corpus_is_explained_and_a_checked_edge_opens_in_inspect(app, lab):
    choose(app, lab.controls.protocol, "speakers")
    run(app, lab)
    assert lab.message.isVisible() and "at least two speakers" in lab.message.text()
    run(app, lab, "endpoints")
    assert lab.message.text().startswith("No word has checked edges")
    take = find(app, "six_synthetic_1")
    move_end(app, take, take.word.end - 0.15)
    assert column(lab.table, "Edges") == ["1"] * 3 and not lab.confusion.isVisible()
    click_row(app, lab.table, 0)
    assert column(lab.mistakes, "Detected") == ["end 150 ms late"]
    click_row(app, lab.mistakes, 0)
    assert app.window.inspect.isVisible() and app.session.take.title == take.title


def test_cancel_keeps_the_last_result_and_another_project_clears_it(app, lab, words, tmp_path, monkeypatch):
    run(app, lab)
    first, started = lab.shown.result, threading.Event()

    def endless(self, project, request, progress):
        while True:
            progress(1, 2)
            started.set()
            threading.Event().wait(0.005)

    monkeypatch.setattr(Lab, "run", endless)
    app.click(lab.run_button)
    app.qtbot.waitUntil(lambda: started.is_set() and lab.progress.value() == 500)
    assert lab.run_button.text() == "Cancel"
    app.click(lab.run_button)
    app.settle()
    assert (lab.run_button.text(), lab.shown.result) == ("Run", first) and not lab.progress.isVisible()

    app.click(lab.run_button)
    app.open(shutil.copytree(words, tmp_path / "other"))
    assert lab.shown.result is None and lab.run_button.text() == "Run"
    assert not app.context.commands["export results"].isEnabled()


def test_it_does_not_raise_the_windows_minimum_size(app):
    before = app.window.minimumSizeHint()
    lab = app.window.workspace("Experiments")
    app.settle()
    assert app.window.minimumSizeHint() == before
    assert lab.layout().minimumSize().width() < 1200
