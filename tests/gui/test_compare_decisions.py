"""The pages that explain a decision."""

import pytest

from gui.compare.workspace import PAGES
from gui.theme import DARK, colours
from tests.gui.driver import coloured, pixels
from workbench.recipe import preset


def show(app, name):
    app.context.commands[f"page {name}"].trigger()
    app.settle()
    return app.window.workspace("Compare").pages[name]


def test_a_pinned_question_lands_on_why_not_until_another_word_is_chosen(app, words):
    app.open(words).go_to("seven", 0)
    matching = app.context.matching
    given = [
        take for take in app.session.project.takes() if take.recording.take == 2 and take.label != "recall"
    ]
    matching.pin(given, "store", "six")
    app.context.commands["show Compare"].trigger()
    app.settle()
    workspace = app.window.workspace("Compare")
    page = workspace.pages["Why not?"]
    assert page.isVisible()
    assert list(matching.match.recogniser.references) == given
    assert [candidate.label for candidate in page.result.value.candidates] == ["six", "store"]

    app.go_to("seven", 1)
    assert len(matching.match.ranking.candidates) == 4
    app.click(workspace.ranking, workspace.ranking.row_box(3).center())
    app.settle()
    best, *_, last = matching.match.ranking.candidates
    assert [grid.comparison.distance for grid in page.grids] == pytest.approx(
        [best.distance, last.distance], 1e-4
    )
    assert (
        f"“{last.label}” is {last.distance - best.distance:.3f} further than “seven”" in page.verdict.text()
    )
    for grid in page.grids:
        marked = coloured(grid, DARK.threshold, 12)[round(grid.area.top()) :].any(axis=0).nonzero()[0]
        # The marked path runs between the cells' centres, half a cell inside the stretch.
        assert marked[[0, -1]] == pytest.approx(grid.pxs(page.result.value.contrast.stretch), abs=5)


def test_the_map_the_race_and_the_profiles(app, words):
    workspace = app.window.workspace("Compare")
    for name in PAGES:
        assert pixels(show(app, name)).std() > 1  # with nothing open, each says what to do
    app.open(words).go_to("seven", 2)
    page = show(app, "Map")
    plane = page.result.value
    places = dict(zip(plane.points, page.plot.places(plane), strict=True))
    assert len(places) == 12
    (test,) = [place for point, place in places.items() if point.kind == "test"]
    takes = [point for point in places if point.kind == "take"]
    assert min(takes, key=lambda point: (places[point] - test).manhattanLength()).label == "seven"
    target = next(point for point in takes if point.label == "recall")
    app.click(page.plot, places[target])
    assert app.session.take.label == "recall"

    page = show(app, "Race")
    assert "Statistical" in page.plot.problem
    app.click(page.switch)
    app.settle()
    trace, plot = page.result.value, page.plot
    stair = coloured(plot, colours().threshold)[:, round(plot.px(trace.frames - 1))].nonzero()[0]
    assert stair.mean() == pytest.approx(plot.py(trace.stair[-2]), abs=2)
    assert f"{sum(map(bool, trace.abandoned))} of 4 abandoned" in page.caption.text()

    app.session.set_recipe("Test", preset("russell"))
    page = show(app, "Timing")
    assert "needs two reference takes" in page.outcome.text()
    app.click(page.more_takes)
    page.closeness.setValue(0)
    app.settle()
    assert page.outcome.text().endswith("beyond K = 0%: distance decides.")
    page.closeness.setValue(1000)
    app.settle()
    assert "within K = 1000%" in page.outcome.text()
    assert "validity" in workspace.ranking.remark
    for word in page.result.value.words:
        assert word.evidence.sum() == pytest.approx(word.candidate.validity)
    assert coloured(page.figure(), colours().series[0], 45).sum() > 1000

    app.session.set_recipe("Test", preset("default"))
    app.settle()
    assert not workspace.ranking.remark
    strangers = [take for take in app.session.project.takes() if take.label != "recall"]
    app.context.matching.pin(strangers, "six", "store")
    app.settle()
    assert workspace.ranking.remark.startswith("Not sure")
    assert coloured(workspace.ranking, colours().threshold, 50)[: workspace.ranking.row_height].any()
