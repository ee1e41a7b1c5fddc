"""The parts that every view of data is made of."""

from gui.plots.images import show_image
from gui.plots.marks import badge, line, pen, polygon, text
from gui.plots.plot import GRIP, NOTCH, Grip, Plot, zoom_factor
from gui.plots.zoom import Zoom

__all__ = [
    "GRIP",
    "NOTCH",
    "Grip",
    "Plot",
    "Zoom",
    "badge",
    "line",
    "pen",
    "polygon",
    "show_image",
    "text",
    "zoom_factor",
]
