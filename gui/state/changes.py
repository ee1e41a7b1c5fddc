"""What can change in a session, and how a view follows it."""

import sys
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
    COMPILING = auto()
    """A kernel has begun to compile, or is done."""


class Watchers:
    """Calls the views that follow a session. One Qt connection for each would cost a drag a millisecond."""

    def __init__(self) -> None:
        self._watchers: dict[object, tuple[int, _Watcher]] = {}

    def add(self, widget: QWidget, changes: Change, refresh: Callable[[], None]) -> None:
        key, watcher = object(), _Watcher(widget, refresh)
        self._watchers[key] = (changes.value, watcher)
        watcher.destroyed.connect(lambda: self._watchers.pop(key))

    def notify(self, changes: Change) -> None:
        happened = changes.value
        for watcher in [watcher for followed, watcher in self._watchers.values() if followed & happened]:
            try:
                watcher.notice()
            except Exception:  # one view's fault must not leave the others stale
                sys.excepthook(*sys.exc_info())


class _Watcher(QObject):
    def __init__(self, widget: QWidget, refresh: Callable[[], None]) -> None:
        super().__init__(widget)
        self._widget, self._refresh = widget, refresh
        self._stale = True
        widget.installEventFilter(self)

    def notice(self) -> None:
        self._stale = True
        if self._widget.isVisible():
            self._catch_up()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if self._stale and event.type() == QEvent.Type.Show:
            self._catch_up()
        return False

    def _catch_up(self) -> None:
        self._stale = False
        self._refresh()


def watch(changed: SignalInstance, widget: QWidget, changes: Change, refresh: Callable[[], None]) -> None:
    """Like `Session.watch`, for a signal of a view's own."""
    watchers = Watchers()
    watchers.add(widget, changes, refresh)
    changed.connect(lambda happened: watchers.notify(happened))
