"""Any view as a PNG, SVG or PDF file, or on the clipboard."""

import html
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QRect, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QImage,
    QImageWriter,
    QPageSize,
    QPaintDevice,
    QPainter,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QFileDialog, QGraphicsView, QWidget

from gui.theme import colours
from gui.widgets import message_box
from workbench.errors import FileError
from workbench.formats.files import safe_name, write_atomically

FIGURE_FORMATS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF document"}
_PIXEL_RATIO = 3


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
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setResolution(view.logicalDpiX())
        drawing.setSize(size)
        drawing.setViewBox(QRect(QPoint(), size))
        drawing.setTitle(html.escape(view.accessibleName() or "WordWarp"))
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
    write_atomically(path, bytes(buffer.data().data()))


def copy_figure(view: QWidget) -> None:
    QGuiApplication.clipboard().setImage(_image(view))


def ask_and_save(view: QWidget, name: str) -> None:
    filters = {f"{kind} (*{suffix})": suffix for suffix, kind in FIGURE_FORMATS.items()}
    chosen, kind = QFileDialog.getSaveFileName(
        view.window(), "Save figure", safe_name(name), ";;".join(filters)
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
    image.setDotsPerMeterX(round(view.logicalDpiX() / 0.0254))
    image.setDotsPerMeterY(round(view.logicalDpiY() / 0.0254))
    _paint(view, image)
    return image


def _paint(view: QWidget, device: QPaintDevice) -> None:
    bounds = _bounds(view)
    with QPainter(device) as painter:
        painter.fillRect(QRect(QPoint(), bounds.size()), QColor(colours().paper))
        for plot, place in _plots(view):
            target = QRectF(place.translated(-bounds.topLeft()))
            plot.render(painter, target, plot.viewport().rect(), Qt.AspectRatioMode.IgnoreAspectRatio)
