"""The grid under the mouse: what it draws, what drags edit, and what it explains."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QAbstractButton, QApplication

import dtw
from gui.compare.figure import save_alignment_figure
from gui.compare.grid.plot import FORCED, PINNED
from gui.compare.painting import COST_COLOURS
from gui.compare.thumbnail import GridThumbnail
from gui.figures import save_figure
from gui.plots.images import colour_table
from gui.theme import DARK, colours
from tests.gui.driver import coloured, pixels
from workbench.project import edits, open_paths
from workbench.recipe import preset
from workbench.recipe.presets import PRESETS
from workbench.recognition import Recogniser, references_for
from workbench.stages.analyser import Analyser


@pytest.fixture
def seven(app, words):
    app.open(words).go_to("seven", 1)
    app.press("Alt+2")
    app.settle()
    app.workspace = app.window.workspace("Compare")
    app.page = app.workspace.pages["Grid"]
    app.board, app.state = app.page.board, app.page.state
    return app


def middle_of(app, cell):
    return app.board.grid.cell_box(app.state.pair, cell).center()


def set_options(app, **values):
    app.session.set_options("Test", {key.replace("__", "."): value for key, value in values.items()})
    app.settle()


def fresh_ranking(app):
    session = app.session
    recogniser = Recogniser(references_for(session.project, session.take), session.recipe, Analyser())
    return [
        (c.label, pytest.approx(c.distance, rel=1e-4)) for c in recogniser.rank_take(session.take).candidates
    ]


def shown_ranking(app):
    return [(c.label, c.distance) for c in app.context.matching.match.ranking.candidates]


def pick_from_sheet(app, name):
    sheet = QApplication.activePopupWidget().tabs.currentWidget()
    items = [sheet.item(row) for row in range(sheet.count())]
    (item,) = [item for item in items if item.data(Qt.ItemDataRole.UserRole) == name]
    app.click(sheet, sheet.visualItemRect(item).center())
    app.settle()
    app.refocus()


def test_the_grid_lines_up_with_its_words_and_shows_their_costs(seven):
    board, pair = seven.board, seven.state.pair
    picture, grid = pixels(board), board.grid
    cells = np.ptp(pixels(grid), axis=2) > 40  # the cost colours are the only saturated ones here
    columns, rows = (np.flatnonzero(cells.mean(axis=axis) > 0.5) for axis in (0, 1))
    test_edges = np.flatnonzero(coloured(board.test, colours().accent).mean(axis=0) > 0.55) + board.test.x()
    edges = (
        np.flatnonzero(coloured(board.reference, colours().accent).mean(axis=1) > 0.5) + board.reference.y()
    )
    assert test_edges[[0, -1]] == pytest.approx(columns[[0, -1]] + grid.x(), abs=2)
    assert edges[[0, -1]] == pytest.approx(rows[[0, -1]] + grid.y(), abs=2)
    assert board.test.px(0.5) + board.test.x() == pytest.approx(grid.px(0.5) + grid.x(), abs=0.01)
    assert board.reference.py(0.5) + board.reference.y() == pytest.approx(grid.py(0.5) + grid.y(), abs=0.01)
    assert board.along.px(0.5) + board.along.x() == pytest.approx(grid.px(0.5) + grid.x(), abs=0.01)

    for surface, values in (
        ("local", pair.comparison.cost),
        ("accumulated", pair.comparison.alignment.accumulated),
    ):
        seven.context.commands[f"surface {surface}"].trigger()
        (low, high), picture = board.colour_bar.y_range, pixels(grid)
        for cell in ((5, 30), (40, 6), (20, 40)):
            point = middle_of(seven, cell).toPoint()
            wanted = colour_table(COST_COLOURS)[
                int(np.clip(255 * (values[cell] - low) / (high - low), 0, 255))
            ]
            assert picture[point.y(), point.x()] == pytest.approx(wanted, abs=3)
    for cell in pair.comparison.path[3:-3:5]:
        point = middle_of(seven, cell).toPoint()
        assert picture[point.y() - 1 : point.y() + 2, point.x() - 1 : point.x() + 2].min(axis=2).max() > 240

    ranking = seven.workspace.ranking
    seven.click(ranking, ranking.row_box(2).center())
    seven.settle()
    label, distance = shown_ranking(seven)[2]
    assert seven.state.pair.reference.take.label == label
    assert seven.state.pair.comparison.distance == pytest.approx(distance, rel=1e-4)


@pytest.mark.parametrize(("axis", "embedding"), [(0, 2), (1, 2), (1, 0)])
def test_dragging_an_endpoint_moves_path_and_ranking_but_not_the_axes(seven, axis, embedding):
    set_options(seven, recognition__references=3, features__embedding=embedding)
    seven.context.matching.choose("six" if axis else "seven")  # "six" then has more takes than "seven"
    seven.settle()
    before, ranked = seven.state.pair, shown_ranking(seven)
    strip, word = (seven.board.test, seven.board.reference)[axis], before.axes[axis].take.word
    target = word.end - 0.4 * word.duration

    def point(time):
        return (
            (strip.area.center().x(), strip.py(time)) if axis else (strip.px(time), strip.area.center().y())
        )

    def look():
        seven.settle()
        pair = seven.state.pair
        assert (seven.board.grid.x_range, seven.board.grid.y_range) == (
            before.test.span,
            before.reference.span,
        )
        assert pair.reference.take.word.id == before.reference.take.word.id
        assert pair.axes[axis].edges[-1] == pytest.approx(target, abs=0.005)
        assert pair.comparison.path[-1, axis] < 0.7 * before.comparison.path[-1, axis]
        assert shown_ranking(seven) == fresh_ranking(seven) != ranked

    seven.drag(strip, point(word.end), point(target), look)
    seven.settle()
    edited = seven.session.project.recording(before.axes[axis].take.recording.id).word(word.id)
    assert edited.end_by_hand
    assert edited.end == pytest.approx(target, abs=0.005)
    assert edited in [
        take.word for take in (seven.session.take, *seven.context.matching.match.recogniser.references)
    ]
    seven.press("Ctrl+Z")
    seven.settle()
    assert shown_ranking(seven) == ranked
    assert seven.session.document.undo_name == "Test"

    beyond = before.axes[axis].span[0] - 0.04

    def look_beyond():
        seven.settle()
        pulled = seven.state.pair.axes[axis]
        assert pulled.span[0] < pulled.take.word.start == pytest.approx(beyond, abs=0.005)
        assert pulled.span[1] == before.axes[axis].span[1]

    seven.drag(strip, point(word.start), point(beyond), look_beyond)
    seven.settle()
    if axis and not embedding:  # the embedding forgives an edge that lies in silence
        # Another take is now nearer, but the corrected one stays in sight until that is asked for.
        nearest = seven.context.matching.candidate.take
        assert seven.state.pair.reference.take.word.id == word.id != nearest.word.id
        assert nearest.title in seven.page.note.text()
        seven.context.matching.choose("six")
        seven.settle()
        assert (seven.state.pair.reference.take, seven.page.note.text()) == (nearest, "")


def test_the_band_is_dragged_in_and_the_remedy_gives_back_a_path(seven):
    grid, (n, m) = seven.board.grid, seven.state.pair.comparison.cost.shape
    corner, before = middle_of(seven, (n - 5, 4)).toPoint(), pixels(grid)
    cell = (n // 2 + 4, m // 2 - 4)
    seven.drag(grid, grid.band.handles()[0], middle_of(seven, cell))
    seven.settle()
    options, comparison = seven.session.recipe.alignment, seven.state.pair.comparison
    assert (options.band, options.band_width) == ("slanted", dtw.SlantedBand.through(cell, n, m).width)
    assert pixels(grid)[corner.y(), corner.x()].sum() > before[corner.y(), corner.x()].sum() + 100
    inside = dtw.SlantedBand(options.band_width).mask(n, m)
    assert (comparison.legal == inside).all()
    assert seven.page.status.text().startswith(f"{inside.sum():,} of {n * m:,} cells")
    seven.press("Ctrl+Z")
    assert not seven.session.document.undo_name

    seven.click(seven.board.diagram)
    pick_from_sheet(seven, "symmetricP1")
    assert seven.state.pair.comparison.alignment.pattern.name == "symmetricP1"
    seven.session.edit_word("Cut", lambda r, w: edits.move_edge(r, w, "end", w.start + w.duration / 4))
    seven.context.matching.choose("seven")
    seven.settle()
    card = seven.page.no_path
    assert card.isVisible()
    assert "times as long as the test" in card.reason.text()
    assert pixels(grid).std() > 5
    assert seven.workspace.ranking.remark == "No path to any word"
    seven.click(card.button)
    seven.settle()
    assert not isinstance(QApplication.focusWidget(), QAbstractButton), "the keyboard has not gone astray"
    assert not card.isVisible()
    assert seven.state.pair.comparison.distance > 0


def test_the_ranking_keeps_the_words_own_name_in_sight_and_is_stepped_by_keys(seven):
    ranking, labels = seven.workspace.ranking, [label for label, _ in shown_ranking(seven)]
    seven.press("N", "N", "Shift+N")
    seven.settle()
    assert seven.state.pair.reference.take.label == labels[1]

    seven.press("Shift+N", "Shift+N")
    set_options(seven, recognition__strictness=0)
    seven.session.edit_word("Misname", lambda r, w: r.with_word(replace(w, label=labels[-1])))
    ranking.setFixedHeight(2 * ranking.row_height + 4)
    seven.settle()
    assert shown_ranking(seven)[-1][0] == labels[-1]
    seven.click(ranking, (60, 1.5 * ranking.row_height))
    assert seven.context.matching.candidate.label == labels[-1]


def test_a_cell_explains_itself_and_can_be_forced(seven):
    board, state, cell = seven.board, seven.state, (30, 12)
    assert seven.page.spectra.problem
    plain = [pixels(plot) for plot in (board.test, board.reference, board.grid)]
    for axis, strip in enumerate((board.test, board.reference)):
        time = state.pair.axes[axis].centres[20]
        seven.hover(strip, (strip.area.center().x(), strip.py(time)) if axis else (strip.px(time), 30))
        assert state.focus[axis] == 20
        assert list(state.focus) in state.pair.comparison.path.tolist()
    seven.hover(board.grid, middle_of(seven, cell))
    assert state.focus == cell
    for axis, strip in enumerate((board.test, board.reference)):
        lit = np.flatnonzero((pixels(strip) != plain[axis]).any(axis=(axis, 2)))
        place = (strip.px, strip.py)[axis](state.pair.axes[axis].centres[cell[axis]])
        assert lit.mean() == pytest.approx(place, abs=1.5)
    assert coloured(board.grid, colours().threshold, 40).sum() > 50  # the winning line of the recurrence
    for colour in colours().series[:2]:
        assert coloured(seven.page.spectra, colour).sum() > 100

    seven.click(board.grid, middle_of(seven, cell))
    cost, detour = state.pair.comparison.cost, state.forced[1]
    halves = dtw.align(cost[:31, :13]).total + dtw.align(cost[30:, 12:]).total - 2 * cost[cell]
    assert detour.total == pytest.approx(halves)
    assert coloured(board.grid, FORCED.colour).sum() > 100
    seven.click(board.grid, middle_of(seven, cell))
    assert state.forced is None

    seven.context.commands["pin pattern"].trigger()
    pick_from_sheet(seven, "symmetricP2")
    assert state.pair.others[0].distance == pytest.approx(dtw.align(cost, "symmetricP2").distance)
    assert coloured(board.grid, PINNED[0].colour, 40).any()
    assert not seven.session.document.undo_name


def test_the_search_is_replayed(seven, monkeypatch):
    state, comparison = seven.state, seven.state.pair.comparison
    seven.press(".", ".", ".", ",")
    assert (state.focus, state.replay.filled.sum()) == ((0, 1), 2)
    assert coloured(seven.board.grid, colours().window, 2).mean() > 0.4
    seven.page.slider.setValue(comparison.cost.size + 3)
    assert state.replay.path.tolist() == comparison.path[-4:].tolist()
    monkeypatch.setattr("gui.compare.grid.transport._BACKTRACK_SECONDS", 0.1)
    seven.press("Ctrl+.")
    seven.qtbot.waitUntil(lambda: not seven.page.replayer.running, timeout=30_000)
    assert state.replay.path.tolist() == comparison.path.tolist()
    seven.go_to("six")
    assert state.replay is None


def test_the_cursor_follows_the_aligned_pair(pulse, seven):
    heard = []
    seven.state.changed.connect(lambda: heard.append(seven.state.heard))
    seven.press("P")
    seven.qtbot.waitUntil(lambda: len(set(heard)) > 4, timeout=30_000)
    seven.press("P")
    assert not seven.context.playback.playing
    assert seven.state.heard is None
    assert set(heard) - {None} <= set(map(tuple, seven.state.pair.comparison.path.tolist()))


def test_every_recipe_draws_with_every_layer(seven):
    for layer in ("blocks", "linear", "ties"):
        seven.context.commands[f"layer {layer}"].trigger()
    seven.context.commands["surface corridor"].trigger()
    brown = preset("brown").with_values({"alignment.pattern": "symmetric2"})
    recipes = [preset(name).with_values({"recognition.references": 2}) for name in PRESETS]
    recipes += [brown.with_values({"alignment.duration": way}) for way in ("ignore", "weight", "block")]
    recipes.append(preset("default").with_values({"alignment.ends": "relaxed", "alignment.band": "straight"}))
    for recipe in recipes:
        seven.session.set_recipe("Test", recipe)
        seven.settle()
        pair, grid = seven.state.pair, seven.board.grid
        assert pair.comparison.options == recipe.alignment
        assert pair.reference.take.label == "seven"
        for cell in map(tuple, pair.comparison.path[[len(pair.comparison.path) // 3, -2]].tolist()):
            seven.hover(grid, middle_of(seven, cell))
            assert seven.state.hovered == cell
            assert not seven.page.spectra.problem
        seven.click(grid, middle_of(seven, cell))
        assert seven.state.forced[1].distance == pytest.approx(pair.comparison.distance)
        assert coloured(seven.board.ties, colours().accent, 60).sum() > 200
        seven.press(".")
        assert pixels(seven.workspace).std() > 10
        seven.hover(seven.workspace, QPoint(2, 2))


def test_the_thumbnail_and_the_figure(seven, words, tmp_path):
    thumbnail = GridThumbnail(seven.session)
    seven.qtbot.addWidget(thumbnail)
    thumbnail.show()
    assert np.ptp(pixels(thumbnail), axis=2).max() < 120
    thumbnail.show_comparison(seven.state.pair.comparison, "<b>test", "reference")
    assert (np.ptp(pixels(thumbnail), axis=2) > 40).mean() > 0.5

    save_figure(seven.board.grid, tmp_path / "slide.svg")
    assert coloured(seven.board.grid, DARK.threshold, 4).sum() > 50
    assert DARK.threshold not in (tmp_path / "slide.svg").read_text(), "a figure has no handles"

    seven.window.set_theme("dark")
    project, _ = Analyser().detect_all(open_paths(sorted(words.glob("six_*"))[:2])[0])
    for name in ("grid.png", "grid.svg"):
        save_alignment_figure(project, tmp_path / name)
    assert QImage(str(tmp_path / "grid.png")).pixelColor(2, 2) == QColor("white")
    drawing = (tmp_path / "grid.svg").read_text()
    assert "Test: six_synthetic_0" in drawing
    assert "Reference: six_synthetic_1" in drawing
