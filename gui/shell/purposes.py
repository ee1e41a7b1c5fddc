"""Asking what the user came for, and touring the part of the window that this needs."""

from functools import partial
from typing import TYPE_CHECKING, Protocol, cast

from PySide6.QtCore import QTimer
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMainWindow

from gui.context import Context
from gui.dialogs.welcome import WelcomeDialog
from gui.inspect.workspace import InspectWorkspace
from gui.panels.word_list import WordList
from gui.shell.toolbar import Toolbar
from gui.shell.tour import Tour
from gui.shell.tour_stops import demonstration_stops, marking_stops, teaching_stops
from gui.state.purpose import DEMONSTRATING, MARKING, PURPOSES, Purpose
from gui.workspace import Workspace

if TYPE_CHECKING:
    from gui.live.workspace import LiveWorkspace

_LAYING_OUT_MS = 80


class _Parts(Protocol):
    purpose: Purpose
    inspect: InspectWorkspace
    word_list: WordList
    toolbar: Toolbar

    def set_purpose(self, purpose: Purpose) -> None: ...

    def workspace(self, name: str) -> Workspace: ...

    def show_workspace(self, name: str) -> None: ...


class Purposes:
    def __init__(self, window: QMainWindow, parts: _Parts, context: Context) -> None:
        self._window, self._parts, self._preferences = window, parts, context.preferences
        group, add = QActionGroup(window), partial(context.commands.add, checked=False)
        for name, purpose in PURPOSES.items():
            choose = partial(self._choose, purpose)
            group.addAction(add(f"job {name}", "View/&Job", purpose.title, choose, help=purpose.about))

    def welcome(self) -> None:
        """Only the first start asks."""
        if self._preferences.get("toured", False):
            return

        def begin() -> None:
            self._preferences.set("toured", True)
            self._choose(dialog.purpose)
            dialog.deleteLater()
            QTimer.singleShot(_LAYING_OUT_MS, self._window, self.start_tour)

        dialog = WelcomeDialog(self._window)
        dialog.finished.connect(begin)
        dialog.open()

    def start_tour(self) -> None:
        parts = self._parts
        parts.show_workspace(parts.purpose.workspaces[0])
        if parts.purpose is MARKING:
            stops = marking_stops(parts.inspect, parts.word_list, self._window.menuBar())
        elif parts.purpose is DEMONSTRATING:
            stops = demonstration_stops(cast("LiveWorkspace", parts.workspace("Live")))
        else:
            stops = teaching_stops(parts.inspect, parts.word_list, parts.toolbar.tabs)
        self.end_tour()
        Tour(self._window, stops)

    def end_tour(self) -> None:
        for tour in self._window.findChildren(Tour):
            tour.deleteLater()

    def _choose(self, purpose: Purpose) -> None:
        self._preferences.set("purpose", purpose.name)
        self.end_tour()
        self._parts.set_purpose(purpose)
