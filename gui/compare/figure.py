"""The grid of two words as a file, with no window."""

from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from gui.application import application
from gui.compare.grid.board import GridBoard
from gui.compare.grid.state import GridState, PairPlot
from gui.figures import save_figure
from gui.plots import text
from gui.state import Session
from gui.theme import apply_theme, colours
from gui.widgets import column
from workbench.project import Project, Take
from workbench.views.pair import Pair, lay_out

_SIZE = (820, 760)


def save_alignment_figure(pair: Project, figure: Path) -> None:
    """The first word of the project's first recording against that of its second, in the light theme."""
    app = application()
    apply_theme("light")
    holder = QWidget()  # a layout in the outermost widget makes the off-screen platform print a warning
    sheet = QWidget(holder)
    session, state = Session(sheet), GridState(sheet)
    takes = [Take(recording, recording.words[0]) for recording in pair.recordings]
    recipe = session.analyser.common_recipe(takes, pair.recipe)
    test, reference = ((take, session.analyser.token(take, recipe)) for take in takes)
    state.show(lay_out(test, reference, recipe, session.analyser))
    board, caption = GridBoard(session, state), _Caption(session, state, "Distance")
    caption.setFixedHeight(30)
    sheet.setLayout(column(caption, board, spacing=0))
    sheet.setAccessibleName("Alignment")
    holder.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    sheet.resize(*_SIZE)
    holder.show()
    try:
        app.processEvents()
        save_figure(sheet, figure)
    finally:
        holder.close()
        holder.deleteLater()


class _Caption(PairPlot):
    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        comparison = pair.comparison
        words = f"No path: {comparison.reason}"
        if comparison.distance is not None:
            words = f"Distance {comparison.distance:.4f} {comparison.unit}"
        painter.setFont(self.font())
        text(painter, QRectF(self.area), words, colours().ink)
