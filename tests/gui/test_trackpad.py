"""Scrolling in steps much smaller than a wheel's notch, and pinching."""

from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication

import resources
from gui.live.views.take_board import TakeBoard
from gui.plots import Grip, Plot, Zoom
from gui.state import Change
from tests.gui.driver import coloured, pixels
from workbench.recognition.live.enrolment import Slot

Modifier = Qt.KeyboardModifier


def scroll(plot, right=0, down=0, times=1, modifiers=Modifier.NoModifier):
    """As a Mac reports two fingers that move the view by so many pixels."""
    at, step = plot.area.center(), QPoint(-right, -down)
    for _ in range(times):
        event = QWheelEvent(
            at, at, step, step * 2, Qt.MouseButton.NoButton, modifiers, Qt.ScrollPhase.NoScrollPhase, False
        )
        QApplication.sendEvent(plot.viewport(), event)
    return event.isAccepted()


def pinch(plot, growth, at=None):
    at, kind = at or plot.area.center(), Qt.NativeGestureType.ZoomNativeGesture
    device = QPointingDevice.primaryPointingDevice()
    event = QNativeGestureEvent(kind, device, 2, at, at, plot.mapToGlobal(at), growth, QPointF())
    QApplication.sendEvent(plot.viewport(), event)


def test_the_lanes_and_the_overview_follow_a_pinch_and_small_steps(app, word_list):
    app.open(word_list)
    timeline, inspect = app.session.timeline, app.window.inspect
    at = inspect.waveform.area.center() + QPointF(100, 0)
    width, time = timeline.width, inspect.waveform.x_at(at)
    pinch(inspect.waveform, 1.0, at)
    assert (timeline.width, inspect.waveform.x_at(at)) == pytest.approx((width / 2, time))
    pinch(inspect.overview, 0.25)
    assert timeline.width == pytest.approx(width / 2.5)
    for plot in (inspect.waveform, inspect.overview):
        start = timeline.span[0]
        scroll(plot, right=2)
        assert 0 < timeline.span[0] - start < 0.02 * timeline.width


def test_the_ranking_moves_by_the_pixel(app):
    app.open(resources.DEMO).go_to("seven")
    ranking = app.window.side_panel.ranking
    top, before = ranking.row_box(1).top(), pixels(ranking)
    scroll(ranking, down=2, times=4)
    moved = round(top - ranking.row_box(1).top())
    assert 4 <= moved <= 12
    row = slice(round(top), round(top) + ranking.row_height)
    np.testing.assert_array_equal(
        pixels(ranking)[row.start - moved : row.stop - moved, :30], before[row, :30]
    )
    scroll(ranking, down=2, times=100)
    app.click(ranking, ranking.row_box(8).center())
    assert app.context.matching.candidate is app.context.matching.match.ranking.candidates[8]


def test_the_take_board_moves_by_the_pixel_and_follows_the_prompt(app, qtbot):
    names = [f"word {number}" for number in range(200)]
    enrolment = SimpleNamespace(words=names, rounds=3, takes={}, prompt=Slot(names[0], 0))
    board = TakeBoard(app.session, SimpleNamespace(enrolment=enrolment, warning=lambda _: ""))
    qtbot.addWidget(board)
    board.resize(700, 300)
    board.show()
    second = Slot(names[1], 0)
    top = board.cells()[second].top()
    scroll(board, down=3, times=2)
    assert board.cells()[second].top() == top - 6
    enrolment.prompt = Slot(names[-1], 0)
    board.renew()
    assert second not in board.cells()
    assert board.area.contains(board.cells()[enrolment.prompt])


def test_the_grid_and_its_strips_zoom_and_scroll_together(app, words):
    app.open(words).go_to("seven")
    app.window.show_workspace("Compare")
    app.settle()
    (board,) = [plot.parent() for plot in app.window.findChildren(Plot) if type(plot).__name__ == "GridPlot"]
    grid = board.grid
    whole, at = (grid.x_range, grid.y_range), grid.area.center() + QPointF(40, 30)
    under = grid.x_at(at), grid.y_at(at)
    assert not scroll(grid, down=5), "with all in view, the wheel is left to the page"
    pinch(grid, 2.0, at)
    assert (grid.x_at(at), grid.y_at(at)) == pytest.approx(under)
    assert np.ptp(grid.x_range) == pytest.approx(np.ptp(whole[0]) / 3)
    scroll(grid, right=7, down=4)
    assert (grid.px(under[0]), grid.py(under[1])) == pytest.approx((at.x() - 7, at.y() - 4))
    assert (board.test.x_range, board.along.x_range) == (grid.x_range, grid.x_range)
    assert board.reference.y_range == grid.y_range
    scroll(grid, down=60, times=6, modifiers=Modifier.ControlModifier)
    assert (grid.x_range, grid.y_range) == whole
    pinch(grid, 2.0)
    app.go_to("six")
    assert not grid.zoomed


def test_a_plot_without_axes_is_enlarged_and_clicked_where_it_is_drawn(app, qtbot):
    clicks = []

    class Dot(Plot):
        def paint_marks(self, painter):
            painter.fillRect(100, 60, 10, 10, "#ff0000")

        def grip_at(self, point):
            return Grip(click=lambda: clicks.append(point.toTuple()))

    plot = Dot(app.session, "", Change(0), left=0)
    qtbot.addWidget(plot)
    plot.allow_zoom(Zoom(plot), Zoom(plot))
    plot.resize(300, 200)
    plot.show()
    pinch(plot, 2.0, QPointF(90, 50))
    rows, columns = np.nonzero(coloured(plot, "#ff0000"))
    assert (columns.min(), rows.min(), len(rows)) == (120, 80, 900)
    app.click(plot, (135, 95))
    assert clicks == [pytest.approx((105, 65))]
