"""Axes, curves and marks in the theme's colours, and the mapping between data and pixels."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFont, QImage, QPainter, QPen, QPolygonF, QTransform
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView

from gui.plots.axis import Axis
from gui.plots.marks import CENTRE, badge, pen
from gui.plots.zoom import Zoom
from gui.theme import colours, tint

Range = tuple[float, float]


class _Curve(pg.PlotCurveItem):
    def boundingRect(self) -> QRectF:
        # Plots set their own ranges and repaint whole, so measuring the data would be wasted.
        box = self.getViewBox()
        return QRectF(box.viewRect()) if isinstance(box, pg.ViewBox) else QRectF()


class _Image(pg.ImageItem):
    def render(self) -> None:
        super().render()
        # Qt stretches this format several times as fast as the indexed one that pyqtgraph makes.
        image: QImage | None = self.qimage
        if (
            image is not None
            and image.format() == QImage.Format.Format_Indexed8
            and not image.hasAlphaChannel()
        ):
            self.qimage: QImage | None = image.convertToFormat(QImage.Format.Format_RGB32)


class Canvas(pg.PlotWidget):
    def __init__(self, name: str, *, left: int, bottom: int) -> None:
        """`left` and `bottom` are the pixels given to those axes; with 0 there is none."""
        axes = {side: Axis(side) for side in ("left", "right", "bottom")}
        super().__init__(background=None, enableMenu=False, axisItems=axes)
        self.plotItem.hideAxis("right")
        self.title = name
        """Shown in the top left corner."""
        self.problem = ""
        """Shown in place of the data."""
        self.x_range: Range = (0.0, 1.0)
        self.y_range: Range = (0.0, 1.0)
        self.x_zoom: Zoom | None = None
        self.y_zoom: Zoom | None = None
        self._whole: tuple[Range, Range] | None = None
        self._applied, self._holding_ranges = (self.x_range, self.y_range), False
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
            self.axis(side).autoSIPrefix = False
        self.plotItem.layout.setContentsMargins(0, 0, 0, 0)
        self.plotItem.vb.disableAutoRange()
        self.plotItem.showAxis("left", bool(left))
        self.plotItem.showAxis("bottom", bool(bottom))
        self.axis("left").setWidth(left)
        self.axis("bottom").setHeight(bottom)
        self._follow_layout()

    def show_problem(self, problem: str) -> None:
        """With "", show the data."""
        if problem != self.problem:
            self.problem = problem
            self.plotItem.vb.childGroup.setVisible(not problem)
            for side in ("left", "right", "bottom"):
                self.axis(side).setOpacity(0 if problem else 1)
        self.repaint_marks()

    def paint_marks(self, painter: QPainter) -> None:
        """Draw over the items, in the widget's pixels; `px` and `py` convert to them."""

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
        image = _Image(axisOrder="col-major")
        self.plotItem.addItem(image, ignoreBounds=True)
        return image

    def set_ranges(self, x: Range | None = None, y: Range | None = None) -> None:
        """The whole of each axis. `x_range` and `y_range` are what a zoom leaves of it."""
        before = self._whole or (self.x_range, self.y_range)
        self._whole = x, y = x or before[0], y or before[1]
        x, y = (self.x_zoom.part_of(x) if self.x_zoom else x), (self.y_zoom.part_of(y) if self.y_zoom else y)
        if (x, y) != (self.x_range, self.y_range):
            self.x_range, self.y_range = x, y
            self._apply_ranges()

    @contextmanager
    def ranges_together(self) -> Iterator[None]:
        """pyqtgraph is told only of the last ranges that are set inside, since each telling is slow."""
        before, self._holding_ranges = self._holding_ranges, True
        try:
            yield
        finally:
            self._holding_ranges = before
            self._apply_ranges()

    def _apply_ranges(self) -> None:
        if not self._holding_ranges and (self.x_range, self.y_range) != self._applied:
            self._applied = self.x_range, self.y_range
            self.plotItem.vb.setRange(
                xRange=self.x_range, yRange=self.y_range, padding=0, disableAutoRange=False
            )
            self.plotItem.vb.updateMatrix()  # left to the paint, it would ask for a second one

    def allow_zoom(self, x: Zoom | None = None, y: Zoom | None = None) -> None:
        """Let a pinch zoom these axes. A plot without ranges needs both, and is enlarged as a picture."""
        self.x_zoom, self.y_zoom = x, y
        for zoom in self.zooms:
            zoom.changed.connect(self._follow_zoom)

    @property
    def zooms(self) -> list[Zoom]:
        return [zoom for zoom in (self.x_zoom, self.y_zoom) if zoom is not None]

    @property
    def zoomed(self) -> bool:
        return any(zoom.width < 1 for zoom in self.zooms)

    def enlargement(self) -> QTransform:
        """From the pixels that `paint_marks` draws in to those shown."""
        if self._whole is not None or self.x_zoom is None or self.y_zoom is None:
            return QTransform()
        area = self._area
        left, _ = self.x_zoom.part_of((area.left(), area.right()))
        _, top = self.y_zoom.part_of((area.bottom(), area.top()))
        shown = QTransform.fromTranslate(area.left(), area.top())
        return shown.scale(1 / self.x_zoom.width, 1 / self.y_zoom.width).translate(-left, -top)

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

    def points(self, xs: ArrayLike, ys: ArrayLike) -> QPolygonF:
        """Many points in pixels. They must lie near the ranges."""
        area, (left, right), (low, high) = self._area, self.x_range, self.y_range
        pixels = np.column_stack([xs, ys]) - (left, low)
        pixels = pixels * (area.width() / (right - left), area.height() / (low - high))
        polygon: QPolygonF = pg.functions.create_qpolygonf(len(pixels))
        pg.functions.ndarray_from_qpolygonf(polygon)[:] = np.add(pixels, (area.left(), area.bottom()))
        return polygon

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
            if self.zoomed:
                painter.setTransform(self.enlargement(), True)
            self.paint_marks(painter)
            painter.restore()
            if self.zoomed:
                self._paint_scroll_marks(painter)
        if self.title:
            self.paint_title(painter)

    def _paint_scroll_marks(self, painter: QPainter) -> None:
        """Where in the whole the view lies, as thin scroll bars."""
        area, colour = self._area, tint(colours().accent, 0.8)
        if self.x_zoom is not None:
            left, right = self.x_zoom.part_of((area.left(), area.right()))
            painter.fillRect(QRectF(left, area.bottom() - 3, right - left, 3), colour)
        if self.y_zoom is not None:
            bottom, top = self.y_zoom.part_of((area.bottom(), area.top()))
            painter.fillRect(QRectF(area.right() - 3, top, 3, bottom - top), colour)

    def _follow_zoom(self) -> None:
        if self._whole is not None:
            self.set_ranges()
        self.repaint_marks()

    def small_font(self) -> QFont:
        font = QFont(self.font())
        font.setPointSizeF(font.pointSizeF() * 0.92)
        return font

    def _follow_layout(self) -> None:
        box = self.plotItem.vb
        self._area = box.mapRectToScene(box.rect())
        self.repaint_marks()

    def follow_theme(self) -> None:
        if self._styled_for is colours():
            return
        self._styled_for = theme = colours()
        self.setBackground(theme.paper)
        for side in ("left", "right", "bottom"):
            axis = self.axis(side)
            axis.setPen(pen(theme.rule))
            axis.setTextPen(pen(theme.muted))
            axis.setStyle(
                tickFont=self.small_font(), tickLength=3, maxTickLevel=1, hideOverlappingLabels=True
            )
