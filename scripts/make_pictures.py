"""Make the README's screenshots and animation from the demo: `python scripts/make_pictures.py`."""

from fractions import Fraction
from pathlib import Path

import av
import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QPainter

from benchmarks.window_driver import holding, open_window, settle
from gui.plots import polygon
from gui.window import MainWindow

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
FRAMES, RATE, WIDTH = 40, 8, 1000


def with_pointer(window: MainWindow, at: QPoint) -> NDArray[np.uint8]:
    image, x, y = window.grab().toImage(), at.x(), at.y()
    with QPainter(image) as painter:
        polygon(painter, [(x, y), (x, y + 19), (x + 5, y + 14), (x + 13, y + 14)], "white", "black")
    image = image.scaledToWidth(WIDTH, Qt.TransformationMode.SmoothTransformation)
    image = image.convertToFormat(QImage.Format.Format_RGB888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), WIDTH, 3).copy()


def threshold_drag(window: MainWindow) -> list[NDArray[np.uint8]]:
    lane, frames = window.inspect.contour, []
    x = lane.area.right() - 130
    with holding(lane, QPointF(x, lane.py(window.session.recipe.segmentation.threshold))) as move:
        for phase in np.linspace(0, 2 * np.pi, FRAMES, endpoint=False):
            point = QPointF(x, lane.py(3.6 - 3.1 * np.cos(phase)))
            move(point)
            settle(window)
            frames.append(with_pointer(window, lane.mapTo(window, point.toPoint())))
    return frames


def write_gif(frames: list[NDArray[np.uint8]], path: Path) -> None:
    """With one palette for all frames, so that only what moves is stored."""
    height = len(frames[0])
    graph = av.filter.Graph()
    source = graph.add_buffer(
        width=WIDTH, height=height, format=av.VideoFormat("rgb24"), time_base=Fraction(1, RATE)
    )
    split, make, use, sink = (
        graph.add(*spec)
        for spec in (("split",), ("palettegen",), ("paletteuse", "dither=none"), ("buffersink",))
    )
    source.link_to(split)
    split.link_to(use, 0, 0)
    split.link_to(make, 1, 0)
    make.link_to(use, 0, 1)
    use.link_to(sink)
    graph.configure()
    for number, pixels in enumerate(frames):
        frame = av.VideoFrame.from_ndarray(pixels, format="rgb24")
        frame.pts = number
        graph.vpush(frame)
    graph.vpush(None)
    with av.open(str(path), "w") as gif:
        stream = gif.add_stream("gif", rate=RATE)
        stream.width, stream.height, stream.pix_fmt = WIDTH, height, "pal8"
        for _ in frames:
            gif.mux(stream.encode(graph.vpull()))
        gif.mux(stream.encode())


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with open_window() as window:
        window.set_theme("light")
        window.resize(1366, 820)
        window.files.open_demo()
        window.inspect.details.show_detail("")
        window.commands["detail Compression"].trigger()
        settle(window)
        write_gif(threshold_drag(window), IMAGES / "threshold.gif")
        window.session.document.undo()
        window.session.set_options(
            "Pattern", {"alignment.pattern": "symmetricP1", "segmentation.threshold": 0}
        )
        window.show_workspace("Compare")
        settle(window)
        window.grab().save(str(IMAGES / "compare.png"))


if __name__ == "__main__":
    main()
