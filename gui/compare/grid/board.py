"""The grid with everything that lines up with it."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QWidget

from gui.compare.grid.patterns import PatternDiagram
from gui.compare.grid.plot import GridPlot
from gui.compare.grid.readouts import AlongPath, ColourBar, TieLines
from gui.compare.grid.state import GridState
from gui.compare.grid.words import DEPTH, FREQUENCY_AXIS, REFERENCE_AXIS, TIME_AXIS, WordStrip
from gui.plots import Zoom
from gui.state import Session


class GridBoard(QWidget):
    def __init__(self, session: Session, state: GridState) -> None:
        super().__init__()
        self._state = state
        self.grid = GridPlot(session, state)
        self.test = WordStrip(session, state, upright=False)
        self.reference = WordStrip(session, state, upright=True)
        self.colour_bar = ColourBar(session, state)
        self.along = AlongPath(session, state)
        self.ties = TieLines(session, state)
        test, reference = Zoom(self), Zoom(self)
        self.grid.allow_zoom(test, reference)
        self.test.allow_zoom(test)
        self.along.allow_zoom(test)
        self.reference.allow_zoom(y=reference)
        self.ties.allow_zoom(Zoom(self))
        self.diagram = PatternDiagram(session, state)
        self.diagram.setFixedSize(REFERENCE_AXIS + DEPTH, TIME_AXIS + DEPTH - FREQUENCY_AXIS)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        # The strips' own axes overhang into the next row or column, so that their data meet the grid's.
        layout.addWidget(self.along, 0, 0, 1, 2)
        layout.addWidget(self.reference, 1, 0, 2, 1)
        layout.addWidget(self.grid, 1, 1)
        layout.addWidget(self.colour_bar, 1, 2)
        layout.addWidget(self.test, 2, 1, 2, 2)
        layout.addWidget(self.diagram, 3, 0)
        layout.addWidget(self.ties, 4, 0, 1, 2)
        layout.setRowMinimumHeight(2, FREQUENCY_AXIS)
        layout.setRowStretch(1, 1)
        layout.setColumnStretch(1, 1)
        self.setAccessibleName("Grid")
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        state.changed.connect(self._follow_layers)
        self._follow_layers()

    def _follow_layers(self) -> None:
        self.along.setVisible("along" in self._state.layers)
        self.ties.setVisible("ties" in self._state.layers)
