"""A grid with its path and no controls."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from gui.compare.painting import (
    Stroke,
    centres,
    paint_card,
    paint_cells,
    paint_upright,
    polyline,
    value_range,
)
from gui.plots import Plot, Zoom, text
from gui.plots.marks import CENTRE
from gui.state import Change, Session
from gui.theme import colours
from workbench.errors import WordWarpError
from workbench.stages.alignment import Comparison


class GridThumbnail(Plot):
    """Local costs, the legal region and the best path; the test runs across and the reference up."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Grid", Change(0), left=52, bottom=38)
        self.title = ""
        self.allow_zoom(Zoom(self), Zoom(self))
        self.comparison: Comparison | None = None
        self.when_empty = "The grid of the best match appears here."
        self._names = ("", "")
        self._levels = (0.0, 1.0)
        for side in ("left", "bottom"):
            self.axis(side).setTickDensity(0.7)
        self.setMinimumSize(150, 130)

    def show_comparison(
        self, comparison: Comparison | None, test_name: str = "", reference_name: str = ""
    ) -> None:
        """Ask for `comparison.legal` in the job that makes it: that runs the backward pass."""
        self.comparison, self._names = comparison, (test_name, reference_name)
        self.renew()

    def colour_range(self, comparison: Comparison) -> tuple[float, float]:
        return value_range(comparison.cost)

    def refresh(self) -> None:
        if (comparison := self.comparison) is None:
            raise WordWarpError(self.when_empty)
        x, y = comparison.test_edges, comparison.reference_edges
        self.set_ranges((x[0], x[-1]), (y[0], y[-1]))
        self._levels = self.colour_range(comparison)

    def paint_marks(self, painter: QPainter) -> None:
        if (comparison := self.comparison) is None:
            return
        x, y, path = comparison.test_edges, comparison.reference_edges, comparison.path
        paint_cells(painter, self, comparison.cost, (x, y), self._levels, comparison.legal)
        Stroke().paint(painter, polyline(self, centres(x)[path[:, 0]], centres(y)[path[:, 1]]))
        area, theme, height = self.area, colours(), painter.fontMetrics().height()
        if comparison.reason:
            words, flags = f"No path: {comparison.reason}.", CENTRE | Qt.TextFlag.TextWordWrap
            place = painter.boundingRect(area.adjusted(14, 0, -14, 0), flags, words)
            paint_card(painter, place.adjusted(-8, -6, 8, 6))
            painter.setPen(theme.ink)
            painter.drawText(place, flags, words)
        painter.setClipping(False)
        test, reference = (f"{name} (s)" for name in self._names)
        text(painter, QRectF(area.left(), self.height() - height - 1, area.width(), height), test, theme.ink)
        paint_upright(painter, QRectF(1, area.top(), height, area.height()), reference, theme.ink)
