"""Arrays as pictures, in perceptual colour maps."""

from functools import cache

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QRectF

from gui.plots.canvas import Range
from gui.theme import colours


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
