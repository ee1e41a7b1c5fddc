"""An unexpected exception is logged and shown once, and the work is kept."""

import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from gui.widgets import message_box
from workbench import __version__

_LARGEST_LOG = 1_000_000


class FaultReporter(QObject):
    _raised = Signal(str, str)

    def __init__(self, window: QWidget, log: Path, keep_work: Callable[[], bool]) -> None:
        """`keep_work` writes the recovery copy, and says whether it could."""
        super().__init__(window)
        self._window, self._log, self._keep_work = window, log, keep_work
        self._seen: set[str] = set()
        self.dialog: QMessageBox | None = None
        # Queued, because the exception may come from another thread, or from the middle of a paint.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report
        threading.excepthook = lambda hook: self.report(hook.exc_type, hook.exc_value, hook.exc_traceback)

    def report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        origin = "".join([kind.__name__, *traceback.format_tb(trace)[-1:]])
        if origin in self._seen:
            return
        self._seen.add(origin)
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        with suppress(OSError):
            self._log.parent.mkdir(parents=True, exist_ok=True)
            full = self._log.exists() and self._log.stat().st_size > _LARGEST_LOG
            with self._log.open("w" if full else "a", encoding="utf-8", errors="backslashreplace") as log:
                log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} WordWarp {__version__}\n{details}\n")
        self._raised.emit(f"{kind.__name__}: {error}", details)

    def _show(self, summary: str, details: str) -> None:
        kept = "Your work is kept" if self._keep_work() else "Your work is still open: save it now"
        if self.dialog is not None and self.dialog.isVisible():
            return
        self.dialog = message_box(
            self._window,
            f"WordWarp ran into a fault of its own. {kept}.",
            f"{summary[:300]}\n\nLogged in {self._log}",
        )
        self.dialog.setDetailedText(details)
        self.dialog.open()
