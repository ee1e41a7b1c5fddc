"""Something worked out from the ranking in the background, and a plot of it."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QPainter, QPalette
from PySide6.QtWidgets import QLayout, QWidget

from gui.context import Context
from gui.plots import Plot, Zoom
from gui.state import Change, Session
from gui.state.changes import watch
from gui.state.matching import Match, Matching
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.recognition import Candidate

T = TypeVar("T")
Work = Callable[[Progress], T]


class Result(QObject, Generic[T]):
    """`plan` runs in the GUI's thread and returns the work. Nothing is done while `view` is hidden."""

    changed = Signal(object)

    def __init__(self, context: Context, view: QWidget, title: str, plan: Callable[[Match], Work[T]]) -> None:
        super().__init__(view)
        self.value: T | None = None
        self.why_none = ""
        self.zoom = Zoom(self)
        """Of the horizontal axis that the page's plots share."""
        self._jobs, self._matching = context.session.jobs, context.matching
        self._title, self._plan = title, plan
        self._word_id: int | None = None
        context.session.watch(view, Change.RANKING, self.renew)

    def renew(self) -> None:
        match = self._matching.match
        try:
            if match is None:
                raise WordWarpError(self._matching.why_none)
            work = self._plan(match)
        except WordWarpError as error:
            self._jobs.cancel(self._title)
            self._show(None, str(error))
            return
        same_word, self._word_id = self._word_id == match.test.word.id, match.test.word.id
        if self.value is None or not same_word:
            self._show(None, f"{self._title}…")
        self._jobs.submit(
            self._title,
            work,
            self._show,
            title=self._title,
            failed=lambda error: self._show(None, str(error)),
            on_cancel=lambda: self._show(None, "Cancelled."),
            follows=same_word,
        )

    def _show(self, value: T | None, why_none: str = "") -> None:
        self.value, self.why_none = value, why_none
        self.changed.emit(Change.RANKING)


class ResultPlot(Plot, Generic[T]):
    """Subclasses fill in `draw` and mark in `paint_value`; neither is called without a value."""

    explains = True
    """Whether this is the plot of its page that says why there is nothing to show."""

    def __init__(self, session: Session, result: Result[T], name: str, *, left: int, bottom: int = 0) -> None:
        super().__init__(session, name, Change(0), left=left, bottom=bottom)
        self.result = result
        self.title = ""
        watch(result.changed, self, Change.RANKING, self.renew)

    def draw(self, value: T) -> None:
        """Bring the ranges and the items up to date."""

    def paint_value(self, painter: QPainter, value: T) -> None:
        """Draw in pixels."""

    def refresh(self) -> None:
        if self.result.value is None:
            raise WordWarpError((self.explains and self.result.why_none) or " ")
        self.draw(self.result.value)

    def paint_marks(self, painter: QPainter) -> None:
        if self.result.value is not None:
            self.paint_value(painter, self.result.value)


def rivals(matching: Matching) -> tuple[Candidate, Candidate]:
    if (pair := matching.rivals) is None:
        raise WordWarpError("The vocabulary has one word only: name another to weigh against it.")
    return pair


def sheet(name: str, layout: QLayout) -> QWidget:
    """Plots on one piece of paper, which is the page's figure."""
    paper = QWidget(autoFillBackground=True)
    paper.setBackgroundRole(QPalette.ColorRole.Base)
    paper.setAccessibleName(name)
    paper.setLayout(layout)
    return paper
