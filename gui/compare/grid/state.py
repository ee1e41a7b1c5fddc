"""What the plots around one grid share."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QPainter

import dtw
from dsp.arrays import Floats
from gui.compare.painting import value_range
from gui.plots import Plot
from gui.plots.canvas import Range
from gui.state import Change, Session
from gui.state.changes import watch
from workbench.errors import WordWarpError
from workbench.views.pair import Cell, Pair
from workbench.views.replay import Replay

SURFACES = {"local": "Local cost", "accumulated": "Accumulated cost", "corridor": "Corridor"}
SHARES = {"cepstra": "Cepstra's share", "embedding": "Embedding's share"}
"""The surfaces that only a pair with the speech embedding has."""
LAYERS = {
    "region": ("Shade outside the legal region", True),
    "outline": ("Outline of the legal region", True),
    "blocks": ("Segment blocks", False),
    "linear": ("Linear path", False),
    "along": ("Cost along the path", True),
    "ties": ("Tie lines", False),
}
"""Name: (text, whether it is on at first)."""

_DATA, _MARKS = Change.RANKING, Change.CURSOR
_CORRIDOR_WIDTH = 0.25  # of the best path's total


class GridState(QObject):
    changed = Signal(object)
    grabbed = Signal()
    """A drag on the grid or on its axes is under way."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.pair: Pair | None = None
        self.why_none = ""
        self.surface = "local"
        self.layers = {name for name, (_, on) in LAYERS.items() if on}
        self.levels: Range = (0.0, 1.0)
        """The ends of the colour scale."""
        self.hovered: Cell | None = None
        self.heard: Cell | None = None
        self.forced: tuple[Cell, dtw.Detour] | None = None
        self.replay: Replay | None = None

    @property
    def focus(self) -> Cell | None:
        """The cell whose two frames are lit."""
        replayed = self.replay and self.replay.cell
        return self.hovered or self.heard or replayed or (self.forced[0] if self.forced else None)

    @property
    def shown_surface(self) -> str:
        return "accumulated" if self.replay else self.surface if self.surface in self.surfaces else "local"

    @property
    def surfaces(self) -> dict[str, str]:
        return SURFACES | SHARES if self.pair and self.pair.shares else SURFACES

    def values(self, pair: Pair) -> Floats:
        alignment = pair.comparison.alignment
        if self.shown_surface == "corridor":
            return alignment.corridor
        if pair.shares and self.shown_surface in SHARES:
            return pair.shares.cepstra if self.shown_surface == "cepstra" else pair.shares.embedding
        return alignment.cost if self.shown_surface == "local" else alignment.accumulated

    def show(self, pair: Pair | None, why_none: str = "", *, same_scale: bool = False) -> None:
        """With `same_scale` the colours keep their meaning, as they should under a drag."""
        same_scale = same_scale and self.replay is None
        self.pair, self.why_none = pair, why_none
        self.hovered = self.heard = self.forced = self.replay = None
        if same_scale:
            self.changed.emit(_DATA)
        else:
            self._rescale()

    def set_surface(self, name: str) -> None:
        self.surface, self.replay = name, None
        self._rescale()

    def set_layer(self, name: str, on: bool) -> None:
        self.layers = self.layers | {name} if on else self.layers - {name}
        self.changed.emit(_DATA)

    def set_replay(self, replay: Replay | None) -> None:
        self.replay, self.forced = replay, None
        self._rescale()

    def hover(self, cell: Cell | None) -> None:
        if cell != self.hovered:
            self.hovered = cell
            self.changed.emit(_MARKS)

    def hear(self, cell: Cell | None) -> None:
        if cell != self.heard:
            self.heard = cell
            self.changed.emit(_MARKS)

    def force(self, cell: Cell | None) -> None:
        """Send a second path through `cell`, if it is legal; None or the same cell again takes it away."""
        again = self.forced is not None and self.forced[0] == cell
        detour = self.pair.comparison.alignment.through(cell) if self.pair and cell and not again else None
        self.forced = (cell, detour) if cell and detour else None
        self.changed.emit(_DATA)

    def _rescale(self) -> None:
        if self.pair is not None:
            alignment = self.pair.comparison.alignment
            self.levels = value_range(self.values(self.pair))
            if self.shown_surface == "corridor" and 0 < _CORRIDOR_WIDTH * alignment.total < self.levels[1]:
                self.levels = (0.0, _CORRIDOR_WIDTH * alignment.total)
        self.changed.emit(_DATA)


class PairPlot(Plot):
    """Subclasses fill in `draw` and mark in `paint_pair`; neither is called without a pair."""

    def __init__(
        self, session: Session, state: GridState, name: str, *, left: int = 0, bottom: int = 0
    ) -> None:
        super().__init__(session, name, Change(0), left=left, bottom=bottom)
        self.state = state
        self.title = ""
        self._shown: object = None
        self.paint_only_when_asked()
        watch(state.changed, self, _DATA, self._follow_pair)
        watch(state.changed, self, _MARKS, self._follow_marks)

    def shows(self, pair: Pair) -> object:
        """What it draws from. While that stays equal, a drag does not wait for this plot to be painted."""
        return object()

    def draw(self, pair: Pair) -> None:
        """Bring the ranges and the items up to date."""

    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        """Draw in pixels."""

    def follow_focus(self) -> None:
        """The cell in focus has changed."""
        self.repaint_marks()

    def refresh(self) -> None:
        if self.state.pair is None:
            raise WordWarpError(" ")
        self.draw(self.state.pair)

    def paint_marks(self, painter: QPainter) -> None:
        if self.state.pair is not None:
            self.paint_pair(painter, self.state.pair)

    def _follow_marks(self) -> None:
        self._shown = None
        self.follow_focus()

    def _follow_pair(self) -> None:
        shown = None if self.state.pair is None else (self.shows(self.state.pair),)
        if shown is None or shown != self._shown:
            self._shown = shown
            self.renew()
