"""A result's figures as files, with no window."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt

from gui.application import application
from gui.experiments.chart import ChartPlot
from gui.experiments.confusion import ConfusionPlot
from gui.experiments.sheet import Sheet
from gui.experiments.state import Shown
from gui.figures import save_figure
from gui.state import Session
from gui.theme import apply_theme
from workbench.experiments.results import Result

_WIDTH, _HEIGHT = 680, 420  # pixels at 96 to the inch: the width of a page's text


def save_result_figures(result: Result, folder: Path, suffixes: Sequence[str]) -> None:
    """Each chart, and the confusions of the row with fewest errors, in the light theme."""
    app = application()
    apply_theme("light")
    session = Session()
    shown = Shown(session, result)

    def save(sheet: Sheet, name: str, width: int, height: int) -> None:
        sheet.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        sheet.resize(width, height)
        sheet.show()
        try:
            app.processEvents()
            for suffix in suffixes:
                save_figure(sheet, folder / f"{result.experiment}-{name}{suffix}")
        finally:
            sheet.hide()
            sheet.deleteLater()

    for number, chart in enumerate(result.charts):
        plot = ChartPlot(session, shown)
        plot.number, plot.marks_row = number, False
        bands = len(chart.categories) * max(10 * len(chart.series), 30)
        save(plot, chart.name, _WIDTH, max(120 + bands, 240) if bands else _HEIGHT)
    if confusions := result.rows[shown.index].confusions:
        side = min(max(130 + 20 * len({word for pair in confusions for word in pair}), _HEIGHT), 1600)
        save(ConfusionPlot(session, shown), "confusions", side, side + 30)
