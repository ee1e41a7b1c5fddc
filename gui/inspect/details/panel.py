"""The panel under the lanes, and the table of what it can show."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QStackedWidget, QWidget

from gui.inspect.details.compression import compression_plots
from gui.inspect.details.frame import CepstrumPlot, FilterBankPlot, SpectrumPlot
from gui.inspect.details.waterfall import Waterfall
from gui.plots import Plot
from gui.state import Session
from gui.widgets import row


class Detail(NamedTuple):
    key: str
    help: str
    plots: Callable[[Session], list[tuple[Plot, int]]]
    """Each with its share of the width."""


DETAILS = {
    "Frame": Detail(
        "F5",
        "The frame under the cursor: FFT, LPC and cepstral spectra, formants, pitch and the filter bank.",
        lambda session: [
            (SpectrumPlot(session), 5),
            (CepstrumPlot(session), 3),
            (FilterBankPlot(session), 3),
        ],
    ),
    "Compression": Detail(
        "F6",
        "The word's spectra beside what its segments keep of them, and the segmental mapping function.",
        compression_plots,
    ),
    "Waterfall": Detail(
        "F7",
        "The word's spectra one behind the other.",
        lambda session: [(Waterfall(session, "lpc"), 1), (Waterfall(session, "smoothed"), 1)],
    ),
}


class DetailPanel(QStackedWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._pages: dict[str, QWidget] = {}
        self.shown = ""
        self.setMinimumHeight(110)
        self.hide()

    @property
    def plots(self) -> list[Plot]:
        return list(self._pages[self.shown].findChildren(Plot)) if self.shown else []

    def show_detail(self, name: str) -> None:
        """One of `DETAILS`, or "" for none."""
        if name and name not in self._pages:
            layout, self._pages[name] = row(spacing=0), QWidget()
            for plot, share in DETAILS[name].plots(self._session):
                layout.addWidget(plot, share)
            self._pages[name].setLayout(layout)
            self.addWidget(self._pages[name])
        self.shown = name
        if name:
            self.setCurrentWidget(self._pages[name])
        self.setVisible(bool(name))
