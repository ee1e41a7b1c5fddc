"""The pages of Compare, with the ranking beside them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup, QPalette
from PySide6.QtWidgets import QStackedWidget, QWidget

from gui.compare.connected.page import ConnectedPage
from gui.compare.connected.trellis import TrellisPage
from gui.compare.decision.plane import MapPage
from gui.compare.decision.race import RacePage
from gui.compare.decision.timing import TimingPage
from gui.compare.decision.why_not import WhyNotPage
from gui.compare.grid.page import GridPage
from gui.compare.page import Page
from gui.context import Context
from gui.plots.ranking import RankingPlot
from gui.state import Change
from gui.widgets import ElidedLabel, column, label, row, rule
from gui.workspace import Workspace

_COLUMN_WIDTH = 200


class _Entry(NamedTuple):
    kind: Callable[[Context, Callable[[], None]], Page]
    command: str
    key: str
    help: str
    has_commands: bool = False
    """If so, it is built at once, for the menus' sake; the others wait until they are shown."""


PAGES = {
    "Grid": _Entry(GridPage, "The grid", "Ctrl+G", "The word against one reference, cell by cell.", True),
    "Why not?": _Entry(
        WhyNotPage, "Why not this word?", "W", "Two alignments, and the stretch that decided.", True
    ),
    "Map": _Entry(MapPage, "Map of the takes", "", "Takes and templates, as far apart as their distances."),
    "Race": _Entry(RacePage, "Race of the templates", "", "Ostrander's cumulative distances and threshold."),
    "Timing": _Entry(TimingPage, "Timing and path validity", "", "Russell's step profiles, Λ1, Λ2 and K."),
    "Connected": _Entry(
        ConnectedPage, "Connected words", "C", "Decode the selection or the recording.", True
    ),
    "Trellis": _Entry(
        TrellisPage, "Worked examples of DP", "", "Silverman and Morgan's best sentence, and Viterbi."
    ),
}


class CompareWorkspace(Workspace):
    shows_matches = False

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        session, commands, tabs = context.session, context.commands, QActionGroup(self)
        commands.menu("Recognise").addSeparator()
        for name, entry in PAGES.items():
            show = partial(self._come_to, name)
            keys = entry.key.split()
            tabs.addAction(
                commands.add(
                    f"page {name}",
                    "Recognise/Show in Compare",
                    entry.command,
                    show,
                    *keys,
                    help=entry.help,
                    checked=False,
                )
            )
        for name, text, by, key in (
            ("next candidate", "Compare with the next in the ranking", 1, "N"),
            ("previous candidate", "Compare with the previous in the ranking", -1, "Shift+N"),
        ):
            commands.add(
                name,
                "Recognise",
                text,
                partial(self._step, by),
                key,
                why_not=lambda: "" if context.matching.match else context.matching.why_none,
            )
        commands.add(
            "wide compare",
            "View",
            "Give Compare the whole window",
            self._widen,
            "Shift+F11",
            icon="arrow-expand-horizontal",
            help="Hide the word list and the recipe, as for a projector.",
            checked=False,
        )
        self.pages: dict[str, Page] = {}
        """Those built so far."""
        self._stack = QStackedWidget()
        for name, entry in PAGES.items():
            if entry.has_commands:
                self._build(name)
        grid = self.pages["Grid"]
        assert isinstance(grid, GridPage)
        self._spectra = grid.spectra
        self.ranking = RankingPlot(session, context.matching)
        self.references = ElidedLabel("muted")
        self.references.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._lay_out()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        session.watch(self, Change.RANKING, self._count_references)
        context.matching.pinned.connect(lambda: self.show_page("Why not?"))
        self.show_page("Why not?" if context.matching.is_pinned else "Grid")

    @property
    def page(self) -> Page:
        page = self._stack.currentWidget()
        assert isinstance(page, Page)
        return page

    def figure(self) -> QWidget:
        return self.page.figure()

    def show_page(self, name: str) -> None:
        page = self.pages.get(name) or self._build(name)
        self.context.commands[f"page {name}"].setChecked(True)
        self._column.setVisible(page.ranks)
        self._spectra.setVisible(name == "Grid")
        self._stack.setCurrentWidget(page)
        self.sections, self.shows_segmentation = page.sections, page.ranks
        if self.isVisible():
            self.context.commands["show Compare"].trigger()  # so that the window suits its panels to the page

    def _build(self, name: str) -> Page:
        page = self.pages[name] = PAGES[name].kind(self.context, partial(self._come_to, name))
        self._stack.addWidget(page)
        return page

    def _come_to(self, name: str) -> None:
        self.show_page(name)
        if not self.isVisible():
            self.context.commands["show Compare"].trigger()

    def _step(self, by: int) -> None:
        self.context.matching.step(by)
        if not (self.isVisible() and self.page.ranks):
            self._come_to("Grid")

    def _widen(self) -> None:
        self.shows_words = self.shows_recipe = not self.context.commands["wide compare"].isChecked()
        self.context.commands["show Compare"].trigger()

    def _lay_out(self) -> None:
        tabs = [self.context.commands.button(f"page {name}", name) for name in PAGES]
        for tab in tabs:
            tab.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        heading = row(label("Ranking", "heading"), self.references, margin=6)
        heading.setStretchFactor(self.references, 1)
        self._spectra.setFixedHeight(170)
        self._column = QWidget()
        self._column.setFixedWidth(_COLUMN_WIDTH)
        self._column.setBackgroundRole(QPalette.ColorRole.Base)
        self._column.setAutoFillBackground(True)
        divider = QWidget(autoFillBackground=True)
        divider.setBackgroundRole(QPalette.ColorRole.Mid)
        divider.setFixedWidth(1)
        self._column.setLayout(
            row(divider, column(heading, self.ranking, rule(), self._spectra, spacing=0), spacing=0)
        )
        body = row(self._stack, self._column, spacing=0)
        wide = self.context.commands.button("wide compare", "Wide")
        layout = column(row(*tabs, None, wide, margin=3, spacing=2), rule(), body, spacing=0)
        layout.setStretchFactor(body, 1)
        self.setLayout(layout)

    def _count_references(self) -> None:
        matching = self.context.matching
        count = len(matching.match.recogniser.references) if matching.match else 0
        kind = "given" if matching.is_pinned else "reference" if count == 1 else "references"
        self.references.show_text(f"{count:,} {kind}" if count else "")
