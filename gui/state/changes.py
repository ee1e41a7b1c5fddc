"""What can change in a session, and how a view follows it."""

from collections.abc import Callable
from enum import Flag, auto

from PySide6.QtCore import QEvent, QObject, SignalInstance
from PySide6.QtWidgets import QWidget


class Change(Flag):
    DOCUMENT = auto()
    """Its name, its undo steps, or whether it is saved."""
    WORDS = auto()
    """Any recording or word of the project."""
    RECIPE = auto()
    AUDIO = auto()
    """Which audio is shown."""
    TAKE = auto()
    """Which word is the current one, or anything about it."""
    CONTOURS = auto()
    """The current recording has been read through, or its words looked for anew."""
    SPAN = auto()
    """The stretch of time that is visible."""
    CURSOR = auto()
    """The cursor, the pointer, the selection or the playhead."""
    RANKING = auto()
    DOUBTS = auto()
    THEME = auto()


class _Watcher(QObject):
    def __init__(self, widget: QWidget, changes: Change, refresh: Callable[[], None]) -> None:
        super().__init__(widget)
        self._widget, self._changes, self._refresh = widget, changes, refresh
        self._stale = True

    def notice(self, changes: Change) -> None:
        if changes & self._changes:
            self._stale = True
            if self._widget.isVisible():
                self._catch_up()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and self._stale:
            self._catch_up()
        return False

    def _catch_up(self) -> None:
        self._stale = False
        self._refresh()


def watch(changed: SignalInstance, widget: QWidget, changes: Change, refresh: Callable[[], None]) -> None:
    """Call `refresh` on these changes while `widget` is visible, and on showing if it missed any."""
    watcher = _Watcher(widget, changes, refresh)
    changed.connect(watcher.notice)
    widget.installEventFilter(watcher)
