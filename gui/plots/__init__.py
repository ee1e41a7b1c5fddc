"""The parts that every view of data is made of."""

from gui.plots.images import show_image
from gui.plots.marks import badge, line, pen, polygon, text
from gui.plots.plot import GRIP, Grip, Plot

__all__ = ["GRIP", "Grip", "Plot", "badge", "line", "pen", "polygon", "show_image", "text"]
