import csv
import shutil
import threading
from dataclasses import replace

import pytest

from gui.theme import colours
from tests.gui.driver import coloured
from tests.workbench.noisy_words import with_hiss
from workbench.experiments.runner import ExperimentRunner


@pytest.fixture
def workspace(app, words):
    app.open(words)
    app.window.show_workspace("Experiments")
    return app.window.workspace("Experiments")


def choose(app, box, value):
    box.setFocus()
    app.press("Home", *["Down"] * box.findData(value))
    assert box.value == value


def run(app, workspace, experiment=None):
    if experiment:
        choose(app, workspace.controls.experiment, experiment)
    app.click(workspace.run_button)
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


def test_an_error_opens_in_compare_and_its_correction_updates_the_table(app, workspace):
    take, recipe = find(app, "recall_synthetic_2"), app.session.recipe
    move_end(app, take, take.word.start + 0.2)
    run(app, workspace)
    assert column(workspace.table, "Errors") == ["1"] * 3
    assert (
        column(workspace.table, "Brown's %*") == ["1.69", "2.36", "3.53"]
        and "another corpus" in workspace.notes.text()
    )
    click_row(app, workspace.table, 2)
    workspace.table.setFixedHeight(3 * workspace.table.rowHeight(0))
    assert (
        workspace.table.visualRect(workspace.table.currentIndex()).bottom()
        < workspace.table.viewport().height()
    )
    (case,) = workspace.mistakes.cases
    assert coloured(workspace.confusion, colours().bad).sum() > 50

    click_row(app, workspace.mistakes, 0)
    app.settle()
    match = app.context.matching.match
    assert app.window.workspace("Compare").isVisible()
    assert (match.test.title, match.recipe.features.distance) == (take.title, "itakura")
    assert (match.ranking.best.label if match.ranking.best else "") == case.heard
    assert [each.title for each in match.recogniser.references] == [each.title for each in case.references]

    move_end(app, app.session.take, take.word.end)
    app.press("Alt+4")
    app.settle()
    assert column(workspace.table, "Errors") == ["0"] * 3
    assert workspace.shown.index == 2 and not workspace.mistakes.cases
    assert not coloured(workspace.confusion, colours().bad).any()
    app.press("Ctrl+Z", "Ctrl+Z")
    app.settle()
    assert app.session.recipe == recipe and column(workspace.table, "Errors") == ["1"] * 3


def test_the_chart_the_matrix_and_the_export_follow_the_table(app, workspace, tmp_path):
    choose(app, workspace.controls.experiment, "sweep")
    workspace.controls.values.setFocus()
    app.press("Ctrl+A")
    app.type("0:4:2")
    app.press("Return")
    app.settle()
    assert column(workspace.table, "segmentation.threshold") == ["0", "2", "4"]
    app.click(workspace.chart, workspace.chart.places()[2][1])
    assert workspace.table.currentIndex().row() == 2
    for theme in ("dark", "light"):
        app.window.set_theme(theme)
        assert coloured(workspace.chart, colours().series[0]).sum() > 200
        assert coloured(workspace.chart, colours().paper).mean() > 0.8

    app.choose_path(tmp_path / "table")
    app.context.commands["export results"].trigger()
    app.refocus()
    with (tmp_path / "table.csv").open() as lines:
        assert [line["segmentation.threshold"] for line in csv.DictReader(lines)] == ["0", "2", "4"]

    app.click(workspace.confusion, workspace.confusion.cell("six", "store").center())
    assert workspace.isVisible()
    app.click(workspace.confusion, workspace.confusion.cell("six", "six").center())
    app.settle()
    assert app.session.take.label == "six" and app.session.recipe.segmentation.threshold == 4
    assert not workspace.isVisible()


def test_an_unsuitable_corpus_is_explained_and_a_checked_edge_opens_in_inspect(app, workspace):
    choose(app, workspace.controls.protocol, "speakers")
    run(app, workspace)
    assert workspace.message.isVisible() and "at least two speakers" in workspace.message.text()
    run(app, workspace, "endpoints")
    assert workspace.message.text().startswith("No word has checked edges")
    take = find(app, "six_synthetic_1")
    move_end(app, take, take.word.end - 0.15)
    assert column(workspace.table, "Edges") == ["1"] * 3 and not workspace.confusion.isVisible()
    click_row(app, workspace.table, 0)
    assert column(workspace.mistakes, "Detected") == ["end 150 ms late"]
    click_row(app, workspace.mistakes, 0)
    assert app.window.inspect.isVisible() and app.session.take.title == take.title


def test_cancel_keeps_the_last_result_and_another_project_clears_it(
    app, workspace, words, tmp_path, monkeypatch
):
    run(app, workspace)
    first, started = workspace.shown.result, threading.Event()

    def endless(self, project, request, progress):
        while True:
            progress(1, 2)
            started.set()
            threading.Event().wait(0.005)

    monkeypatch.setattr(ExperimentRunner, "run", endless)
    app.click(workspace.run_button)
    app.qtbot.waitUntil(lambda: started.is_set() and workspace.progress.value() == 500)
    assert workspace.run_button.text() == "Cancel"
    app.click(workspace.run_button)
    app.settle()
    assert (workspace.run_button.text(), workspace.shown.result) == (
        "Run",
        first,
    ) and not workspace.progress.isVisible()

    app.click(workspace.run_button)
    app.open(shutil.copytree(words, tmp_path / "other"))
    assert workspace.shown.result is None and workspace.run_button.text() == "Run"
    assert not app.context.commands["export results"].isEnabled()


def test_a_run_spoilt_by_endpoints_offers_the_default_detector(app, tmp_path):
    (tmp_path / "hissing").mkdir()
    app.open(with_hiss(tmp_path / "hissing"))
    app.window.show_workspace("Experiments")
    workspace = app.window.workspace("Experiments")
    run(app, workspace)
    assert workspace.endpoint_notice.isVisible() and "Endpoints cause most" in workspace.endpoint_loss.text()
    assert "0" not in column(workspace.table, "Errors")
    app.click(workspace.rerun_button)
    app.settle()
    assert column(workspace.table, "Errors") == ["0"] * 3 and not workspace.endpoint_notice.isVisible()
    assert workspace.controls.default_detector.isChecked()
    assert "endpoints.method=default" in workspace.shown.result.method


def test_a_slowed_pair_is_labelled_and_p_follows_the_chosen_row(app, workspace):
    choose(app, workspace.controls.experiment, "validity")
    workspace.controls.pair[1].setFocus()
    app.press("Down")
    run(app, workspace)
    assert "(slowed) · altered speech" in workspace.shown.result.method
    for row, title in ((0, "Distance"), (2, "Λ1")):
        click_row(app, workspace.table, row)
        assert [n for n, p in enumerate(column(workspace.table, "p")) if not p] == [row]
        assert f"against “{title}”" in workspace.notes.text() and "Altered speech" in workspace.notes.text()


def test_it_does_not_raise_the_windows_minimum_size(app):
    before = app.window.minimumSizeHint()
    workspace = app.window.workspace("Experiments")
    app.settle()
    assert app.window.minimumSizeHint() == before
    assert workspace.layout().minimumSize().width() < 1200
