"""Any view as a PNG, SVG or PDF file, or on the clipboard."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QRect, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QImage,
    QImageWriter,
    QPageSize,
    QPaintDevice,
    QPainter,
    QPainterPath,
    QPdfWriter,
    QPen,
    QStatusTipEvent,
    QTransform,
)
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QFileDialog, QGraphicsView, QSplitterHandle, QWidget

from gui.theme import colours, pixel_ratio
from gui.widgets import message_box
from workbench.errors import FileError
from workbench.formats.files import readable, safe_name, write_atomically

FIGURE_FORMATS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF document"}
_PIXEL_RATIO = 3
_EXPORTING = "exporting"
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def save_figure(view: QWidget, path: Path) -> None:
    """Save a plot, or the plots in a widget without its controls. The suffix gives the format."""
    suffix, buffer = path.suffix.lower(), QBuffer()
    if suffix not in FIGURE_FORMATS:
        raise FileError(path, f"a figure's name ends in {', '.join(FIGURE_FORMATS)}")
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    size = _bounds(view).size()
    if suffix == ".png":
        QImageWriter(buffer, b"png").write(_image(view))
    elif suffix == ".svg":
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default, SVG Tiny, cannot clip
        drawing.setOutputDevice(buffer)
        drawing.setResolution(view.logicalDpiX())
        drawing.setSize(size)
        drawing.setViewBox(QRect(QPoint(), size))
        drawing.setTitle(view.accessibleName() or "WordWarp")
        drawing.setDescription("Drawn by WordWarp")
        _paint(view, drawing)
    else:
        document = QPdfWriter(buffer)
        document.setResolution(view.logicalDpiX())
        points = QSizeF(size) * 72 / view.logicalDpiX()
        document.setPageSize(
            QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        document.setPageMargins(QMarginsF())
        document.setCreator("WordWarp")
        _paint(view, document)
    data = bytes(buffer.data().data())
    write_atomically(path, _NOT_XML.sub(b"", data) if suffix == ".svg" else data)


def copy_figure(view: QWidget) -> None:
    QGuiApplication.clipboard().setImage(_image(view))


def is_exporting(plot: QWidget) -> bool:
    """Whether it is being painted into a figure, where handles for the mouse have no place."""
    return bool(plot.property(_EXPORTING))


def ask_and_save(view: QWidget, name: str, folder: Path) -> None:
    filters = {f"{kind} (*{suffix})": suffix for suffix, kind in FIGURE_FORMATS.items()}
    chosen, kind = QFileDialog.getSaveFileName(
        view.window(), "Save figure", str(folder / safe_name(name)), ";;".join(filters)
    )
    if not chosen:
        return
    path = Path(chosen)
    try:
        if path.suffix.lower() not in FIGURE_FORMATS:
            path = path.with_name(path.name + filters.get(kind, ".png"))
            if path.exists():
                raise FileError(path, "exists already; type its whole name to replace it")
        save_figure(view, path)
    except FileError as error:
        message_box(view.window(), "The figure was not saved.", str(error)).exec()
    else:
        QGuiApplication.sendEvent(view.window(), QStatusTipEvent(f"Saved {readable(path.name)}."))


def _plots(view: QWidget) -> list[tuple[QGraphicsView, QRect]]:
    plots = [view] if isinstance(view, QGraphicsView) else view.findChildren(QGraphicsView)
    return [
        (plot, QRect(plot.mapTo(view, QPoint()), plot.size()))
        for plot in plots
        if plot is view or plot.isVisibleTo(view)
    ]


def _bounds(view: QWidget) -> QRect:
    bounds = QRect()
    for _, place in _plots(view):
        bounds = bounds.united(place)
    return bounds if bounds.isValid() else view.rect()


def _image(view: QWidget) -> QImage:
    image = QImage(_bounds(view).size() * _PIXEL_RATIO, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_PIXEL_RATIO)
    _set_resolution(image, view.logicalDpiX())  # which sizes the fonts
    _paint(view, image)
    _set_resolution(image, view.logicalDpiX() * _PIXEL_RATIO)  # which sizes the picture in a document
    return image


def _set_resolution(image: QImage, per_inch: int) -> None:
    image.setDotsPerMeterX(round(per_inch / 0.0254))
    image.setDotsPerMeterY(round(per_inch / 0.0254))


def _paint(view: QWidget, device: QPaintDevice) -> None:
    bounds = _bounds(view)
    with _FigurePainter(device) as painter:
        painter.fillRect(QRect(QPoint(), bounds.size()), QColor(colours().paper))
        for divider in view.findChildren(QSplitterHandle):
            if divider.isVisibleTo(view):
                corner = divider.mapTo(view, divider.contentsRect().topLeft()) - bounds.topLeft()
                painter.fillRect(QRect(corner, divider.contentsRect().size()), QColor(colours().rule))
        for plot, place in _plots(view):
            target = QRectF(place.translated(-bounds.topLeft()))
            with _for_export(plot):
                plot.render(painter, target, plot.viewport().rect(), Qt.AspectRatioMode.IgnoreAspectRatio)


class _FigurePainter(QPainter):
    """Makes lines keep their weight in the figure, at whatever size it is shown.

    Views draw with cosmetic pens, which are so many pixels wide at any zoom. Those become hairlines in
    a fine PNG, and in SVG need an effect that word processors ignore.
    """

    def setPen(self, pen: Any) -> None:
        if isinstance(pen, QPen) and pen.isCosmetic() and self._in_pixels():
            pen = QPen(pen)
            pen.setCosmetic(False)
            pen.setWidthF(max(pen.widthF() / pixel_ratio(), 1))
        super().setPen(pen)

    def drawPath(self, path: QPainterPath) -> None:
        """In pixels, also because SVG's six digits cannot hold the seconds late in a long recording."""
        if not self.pen().isCosmetic():
            super().drawPath(path)
            return
        self.save()
        mapped = self.worldTransform().map(path)
        self.setWorldTransform(QTransform())
        self.setPen(self.pen())
        super().drawPath(mapped)
        self.restore()

    def _in_pixels(self) -> bool:
        t = self.worldTransform()
        return math.isclose(math.hypot(t.m11(), t.m12()), 1) and math.isclose(math.hypot(t.m21(), t.m22()), 1)


@contextmanager
def _for_export(plot: QGraphicsView) -> Iterator[None]:
    """Curves are drawn smooth, and each as one path. The plot can tell by `is_exporting`."""
    curves = {i: i.opts["segmentedLineMode"] for i in plot.items() if isinstance(i, pg.PlotCurveItem)}
    try:
        plot.setProperty(_EXPORTING, True)
        for curve in curves:
            curve.setExportMode(True, {"antialias": True})
            curve.setSegmentedLineMode("off")
        yield
    finally:
        plot.setProperty(_EXPORTING, False)
        for curve, mode in curves.items():
            curve.setExportMode(False)
            curve.setSegmentedLineMode(mode)
