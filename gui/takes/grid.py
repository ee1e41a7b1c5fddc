"""Why a mark landed where it did: from the marked take across to the path, and down to this one."""

import numpy as np
from PySide6.QtGui import QPainter

from gui.compare.painting import value_range
from gui.plots import Plot, Zoom, badge, line, pen, show_image
from gui.plots.marks import DASHED, DOTTED
from gui.state import Change, Session
from gui.theme import colours
from workbench.annotation.carrying import MarkedTake, marks_in, time_map
from workbench.errors import WordWarpError
from workbench.views.takes import CarryGrid

_ON_THE_MAP = "white"  # the map of costs is dark along the path in both themes


class MarkGrid(Plot):
    def __init__(self, session: Session) -> None:
        super().__init__(
            session, "Alignment with the marked take", Change.TAKE | Change.WORDS, left=50, bottom=40
        )
        self.title, self.tier = "", ""
        self.grid: CarryGrid | None = None
        self._why_none = " "
        self._image = self.add_image()
        self._path = self.add_curve(antialias=True)
        self.label_axis("bottom", "This take (s)")
        self.label_axis("left", "The marked take (s)")
        self.plotItem.layout.setContentsMargins(0, 4, 8, 6)
        self.allow_zoom(Zoom(self), Zoom(self))

    def show_grid(self, grid: CarryGrid | None, why_none: str = " ") -> None:
        self.grid, self._why_none = grid, why_none
        self.renew()

    def refresh(self) -> None:
        if self.grid is None:
            raise WordWarpError(self._why_none)
        comparison = self.grid.comparison
        x, y = (0.0, float(comparison.test_edges[-1])), (0.0, float(comparison.reference_edges[-1]))
        show_image(self._image, comparison.cost, x, y, value_range(comparison.cost, 0.9), "viridis")
        self._path.setData(*time_map(comparison)[::-1], pen=pen(_ON_THE_MAP, 2))
        self.set_ranges(x, y)

    def paint_marks(self, painter: QPainter) -> None:
        assert self.grid is not None
        source, area, take = self.grid.source, self.area, self.session.take
        heights = [source.take.word.clip_time(mark) for mark in source.marks.tolist()]
        for height, across in zip(
            heights, np.interp(heights, *time_map(self.grid.comparison)).tolist(), strict=True
        ):
            x, y = round(self.px(across)), round(self.py(height))
            line(painter, (area.left(), y), (x, y), pen(_ON_THE_MAP, 1, DASHED))
            line(painter, (x, y), (x, area.bottom()), pen(_ON_THE_MAP, 1, DOTTED))
        for each in (each for each in source.intervals if each.label):
            middle = self.py(source.take.word.clip_time((each.start + each.end) / 2))
            badge(painter, area.left() + 2, middle, each.label, colours().ink, anchor=(0, 0.5), inside=area)
        if take is None:
            return
        for mark in MarkedTake(take, marks_in(take, self.tier)).marks.tolist():
            x = round(self.px(take.word.clip_time(mark)))
            for stroke in (pen(_ON_THE_MAP, 5), pen(colours().threshold, 3)):
                line(painter, (x, area.bottom() - 16), (x, area.bottom()), stroke)
