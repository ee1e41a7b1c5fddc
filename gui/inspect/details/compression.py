"""What segmentation does to the word: its spectra before and after, and the mapping function."""

import numpy as np
from PySide6.QtGui import QPainter

from gui.plots import Plot, Zoom, badge, pen, show_image
from gui.plots.marks import DOTTED
from gui.state import Change, Session
from gui.theme import colours
from workbench.views.word import kept_spectrogram

_DEPTH = 55  # dB


class KeptSpectrogram(Plot):
    """The all-pole spectra of the frames, or with `kept` of the segments that stand for them."""

    def __init__(self, session: Session, *, kept: bool) -> None:
        name = "As the segments keep it (kHz)" if kept else "Every frame (kHz)"
        super().__init__(session, name, Change.TAKE | Change.RECIPE, left=38, bottom=20)
        self.x_unit = "s"
        self._kept = kept
        self._image = self.add_image()

    def refresh(self) -> None:
        take, features, segments = self.session.analysis()
        original, kept = kept_spectrogram(features, segments, columns=300)
        start = take.word.start  # as in the lanes above
        x, y = (start, start + float(features.edges[-1])), (0.0, float(original.frequencies[-1]) / 1000)
        loudest = float(original.levels.max())
        show_image(self._image, (kept if self._kept else original).levels, x, y, (loudest - _DEPTH, loudest))
        self.set_ranges(x, y)


class MappingPlot(Plot):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Segment number by frame", Change.TAKE | Change.RECIPE, left=38, bottom=20)
        self.plotItem.layout.setContentsMargins(0, 0, 10, 0)
        self._unsegmented = self.add_curve(antialias=True)
        self._steps = self.add_curve()
        self.allow_zoom(Zoom(self), Zoom(self))

    def refresh(self) -> None:
        mapping = self.session.analysis()[2].mapping
        frames = len(mapping)
        self._unsegmented.setData([0, frames], [0, frames], pen=pen(colours().muted, 1, DOTTED))
        self._steps.setData(
            np.arange(frames + 1).repeat(2)[1:-1], mapping.repeat(2) + 1, pen=pen(colours().threshold, 2)
        )
        self.set_ranges((0, frames), (0, frames + 1))

    def paint_marks(self, painter: QPainter) -> None:
        x, y = self.area.center().x(), self.area.center().y()
        badge(painter, x, y, "unsegmented", colours().muted, anchor=(0.9, 1), inside=self.area)


def compression_plots(session: Session) -> list[tuple[Plot, int]]:
    """With their shares of the width."""
    every, kept = KeptSpectrogram(session, kept=False), KeptSpectrogram(session, kept=True)
    zoom = Zoom(every)
    every.allow_zoom(zoom)
    kept.allow_zoom(zoom)
    return [(every, 4), (kept, 4), (MappingPlot(session), 3)]
