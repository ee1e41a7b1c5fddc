"""A plot that follows the session, explains itself when empty, and turns drags into undo steps."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QFont, QKeyEvent, QMouseEvent, QPainter, QPen, QWheelEvent
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView, QMenu

from gui import figures
from gui.plots.marks import CENTRE, badge, pen
from gui.state import Change, Session, watch
from gui.theme import colours
from workbench.errors import WordWarpError

GRIP = 6
"""How near, in pixels, the mouse must be to take hold of a line."""

Range = tuple[float, float]


@dataclass(frozen=True)
class Grip:
    """What pressing the mouse at a point would take hold of."""

    drag: Callable[[QPointF], object] | None = None
    undo_name: str = ""
    """All that `drag` edits becomes one undo step of this name."""
    shape: Qt.CursorShape = Qt.CursorShape.ArrowCursor
    click: Callable[[], object] | None = None
    """Called if the button is let go without a drag."""
    hint: str = ""
    """For the status bar, while the mouse is there."""


class _UnitAxis(pg.AxisItem):
    unit = ""

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        # pyqtgraph's own would write 1e+04 for all the times late in a long recording.
        places = max(0, -int(np.floor(np.log10(spacing * scale))))
        places += not np.isclose(round(spacing * scale, places), spacing * scale)
        numbers = [f"{value * scale + 0.0:.{places}f}" for value in values]
        return [f"{number} {self.unit}" if self.unit and float(number) else number for number in numbers]


class _Curve(pg.PlotCurveItem):
    def boundingRect(self) -> QRectF:
        # Plots set their own ranges and repaint whole, so measuring the data would be wasted.
        box = self.getViewBox()
        return QRectF(box.viewRect()) if isinstance(box, pg.ViewBox) else QRectF()


class Plot(pg.PlotWidget):
    """Subclasses put data into items in `refresh`, draw in pixels in `paint_marks`, and offer `grip_at`.

    `refresh` runs on the `changes` given and on a change of theme, but only while the plot is visible.
    If it raises a `WordWarpError`, the plot shows that message in place of its data.
    """

    def __init__(
        self, session: Session, name: str, changes: Change, *, left: int = 46, bottom: int = 0
    ) -> None:
        """`left` and `bottom` are the pixels given to those axes; with 0 there is none."""
        super().__init__(background=None, enableMenu=False, axisItems={"bottom": _UnitAxis("bottom")})
        self.session = session
        self.title = name
        """Shown in the top left corner."""
        self.problem = ""
        self.x_range: Range = (0.0, 1.0)
        self.y_range: Range = (0.0, 1.0)
        self._held: tuple[Grip, QPointF] | None = None
        self.dragging = False
        self._styled_for: object = None
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAcceptDrops(False)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self._area = QRectF()
        self.plotItem.vb.geometryChanged.connect(self._follow_layout)
        self.plotItem.hideButtons()
        for side in ("left", "right", "top", "bottom"):
            self.axis(side).enableAutoSIPrefix(False)
        self.plotItem.layout.setContentsMargins(0, 0, 0, 0)
        self.plotItem.vb.disableAutoRange()
        self.plotItem.showAxis("left", bool(left))
        self.plotItem.showAxis("bottom", bool(bottom))
        self.axis("left").setWidth(left)
        self.axis("bottom").setHeight(bottom)
        self._follow_layout()
        watch(session.changed, self, changes | Change.THEME, self.renew)

    def refresh(self) -> None:
        """Bring the items up to date."""

    def paint_marks(self, painter: QPainter) -> None:
        """Draw over the items, in the widget's pixels; `px` and `py` convert to them."""

    def grip_at(self, point: QPointF) -> Grip | None:
        return None

    def hover(self, point: QPointF | None) -> None:
        """The mouse is at `point`, or has left."""

    def double_click(self, point: QPointF) -> None:
        """The first click has been handled already."""

    def renew(self) -> None:
        if self._styled_for is not colours():
            self._style()
        try:
            self.refresh()
            self.problem = ""
        except WordWarpError as error:
            self.problem = str(error)
            self.session.notice_loss(error)
        self.plotItem.vb.childGroup.setVisible(not self.problem)
        for side in ("left", "right", "bottom"):
            self.axis(side).setOpacity(0 if self.problem else 1)
        self.repaint_marks()

    def paint_only_when_asked(self) -> None:
        """For plots that follow a drag and change only in `refresh`: items then cause no second paint."""
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.NoViewportUpdate)

    def repaint_marks(self) -> None:
        self.viewport().update()

    def axis(self, side: str) -> pg.AxisItem:
        return self.plotItem.getAxis(side)

    @property
    def x_unit(self) -> str:
        """Written after each number on the bottom axis, where a plot is too low for an axis label."""
        return str(self.axis("bottom").unit)

    @x_unit.setter
    def x_unit(self, unit: str) -> None:
        axis = self.axis("bottom")
        if unit != axis.unit:
            axis.unit, axis.picture = unit, None
            axis.update()

    def label_axis(self, side: str, words: str) -> None:
        """`words` must not be a user's: pyqtgraph reads them as HTML."""
        self.axis(side).setLabel(words)

    def add_curve(self, **options: object) -> pg.PlotCurveItem:
        curve = _Curve(**options)
        self.plotItem.addItem(curve, ignoreBounds=True)
        return curve

    def add_image(self) -> pg.ImageItem:
        image = pg.ImageItem(axisOrder="col-major")
        self.plotItem.addItem(image, ignoreBounds=True)
        return image

    def set_ranges(self, x: Range | None = None, y: Range | None = None) -> None:
        x, y = x or self.x_range, y or self.y_range
        if (x, y) != (self.x_range, self.y_range):
            self.x_range, self.y_range = x, y
            self.plotItem.vb.setRange(xRange=x, yRange=y, padding=0)
            self.plotItem.vb.updateMatrix()  # left to the paint, it would ask for a second one

    @property
    def area(self) -> QRectF:
        """The pixels inside the axes."""
        return QRectF(self._area)

    def px(self, x: float) -> float:
        area, (low, high) = self._area, self.x_range
        # Far outside, Qt's coordinates overflow and dashed lines take minutes.
        return float(min(max(area.left() + (x - low) / (high - low) * area.width(), -1e4), 2e4))

    def py(self, y: float) -> float:
        area, (low, high) = self._area, self.y_range
        return float(min(max(area.bottom() - (y - low) / (high - low) * area.height(), -1e4), 2e4))

    def pxs(self, xs: ArrayLike) -> list[float]:
        """`px` of many values at once."""
        area, (low, high) = self._area, self.x_range
        pixels = area.left() + (np.asarray(xs, float) - low) / (high - low) * area.width()
        return list(pixels.clip(-1e4, 2e4).tolist())

    def x_at(self, point: QPointF) -> float:
        area, (low, high) = self._area, self.x_range
        return low + (point.x() - area.left()) / max(area.width(), 1) * (high - low)

    def y_at(self, point: QPointF) -> float:
        area, (low, high) = self._area, self.y_range
        return low + (area.bottom() - point.y()) / max(area.height(), 1) * (high - low)

    def paint_legend(self, painter: QPainter, entries: Sequence[tuple[str, QPen]], x: float) -> None:
        """A sample of each line and its name, along the top from pixel `x`."""
        for name, stroke in entries:
            box = badge(painter, x, self.area.top() + 2, f"      {name}", stroke.color())
            painter.setPen(pen(stroke.color(), 2, stroke.style()))
            painter.drawLine(QPointF(x + 4, box.center().y()), QPointF(x + 20, box.center().y()))
            x = box.right() + 2

    def paint_title(self, painter: QPainter) -> QRectF:
        area = self.area
        return badge(painter, area.left() + 3, area.top() + 2, self.title, colours().muted, inside=area)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.save()
        try:
            self._paint_foreground(painter)
        except Exception:
            # Raised through Qt's painting, it would crash the process.
            sys.excepthook(*sys.exc_info())
        painter.restore()

    def _paint_foreground(self, painter: QPainter) -> None:
        painter.setFont(self.small_font())
        if self.problem:
            painter.setPen(colours().muted)
            painter.drawText(
                self.area.adjusted(12, 0, -12, 0), CENTRE | Qt.TextFlag.TextWordWrap, self.problem
            )
        else:
            painter.save()
            painter.setClipRect(self.area, Qt.ClipOperation.IntersectClip)
            self.paint_marks(painter)
            painter.restore()
        if self.title:
            self.paint_title(painter)

    def small_font(self) -> QFont:
        font = QFont(self.font())
        font.setPointSizeF(font.pointSizeF() * 0.92)
        return font

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self.problem:
            grip = self.grip_at(event.position())
            self._held = None if grip is None else (grip, event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._held is None:
            grip = None if self.problem else self.grip_at(point)
            self.viewport().setCursor(grip.shape if grip else Qt.CursorShape.ArrowCursor)
            self.session.hinted.emit(grip.hint if grip else "")
            if not self.problem:
                self.hover(point)
            return
        grip, pressed = self._held
        if self.dragging and not self.session.document.in_gesture:
            # Undo or another project has ended the gesture; more moves would be undo steps without a name.
            self._let_go(keep=True)
            return
        if grip.drag is None or not (self.dragging or (point - pressed).manhattanLength() >= 2):
            return
        if not self.dragging:
            self.dragging = True
            self.hover(None)
            self.session.begin_gesture(grip.undo_name)
        grip.drag(point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._held is not None:
            grip, clicked = self._held[0], not self.dragging
            self._let_go(keep=True)
            if clicked and grip.click is not None:
                grip.click()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self.problem:
            self.double_click(event.position())

    def event(self, event: QEvent) -> bool:
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if escape and event.type() == QEvent.Type.ShortcutOverride and self.dragging:
            event.accept()
            return True
        if event.type() in (QEvent.Type.Hide, QEvent.Type.WindowBlocked):
            self._let_go(keep=True)
        return bool(super().event(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.dragging:
            self._let_go(keep=False)
        else:
            event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        self.session.hinted.emit("")
        self.hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.addAction("Copy this view", lambda: figures.copy_figure(self))
        menu.addAction(
            "Save this view as a figure…", lambda: figures.ask_and_save(self, self.accessibleName())
        )
        menu.exec(event.globalPos())
        menu.deleteLater()

    def _follow_layout(self) -> None:
        box = self.plotItem.vb
        self._area = box.mapRectToScene(box.rect())
        self.repaint_marks()

    def _let_go(self, *, keep: bool) -> None:
        self._held = None
        if self.dragging:
            self.dragging = False
            self.session.end_gesture(keep=keep)
            self.renew()

    def _style(self) -> None:
        self._styled_for = theme = colours()
        self.setBackground(theme.paper)
        for side in ("left", "right", "bottom"):
            axis = self.axis(side)
            axis.setPen(pen(theme.rule))
            axis.setTextPen(pen(theme.muted))
            axis.setStyle(
                tickFont=self.small_font(), tickLength=3, maxTickLevel=1, hideOverlappingLabels=True
            )


def show_image(
    image: pg.ImageItem, values: ArrayLike, x: Range, y: Range, levels: Range, name: str = ""
) -> None:
    """Fill the ranges with (columns, rows) of values, in the theme's spectrogram colours or those named."""
    image.setImage(np.asarray(values), levels=levels, lut=colour_table(name or colours().spectrogram))
    image.setRect(QRectF(x[0], y[0], x[1] - x[0], y[1] - y[0]))


@cache
def colour_table(name: str) -> NDArray[np.uint8]:
    """(256, 3). "grey" runs from white to black, as phoneticians expect; the rest are pyqtgraph's maps."""
    if name == "grey":
        return np.repeat(np.arange(255, -1, -1, dtype=np.uint8)[:, None], 3, axis=1)
    return np.asarray(pg.colormap.get(name).getLookupTable(nPts=256, alpha=False), np.uint8)
