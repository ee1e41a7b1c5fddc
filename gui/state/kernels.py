"""Brings the compiled kernels into use without keeping a view waiting."""

from contextlib import ExitStack

from PySide6.QtCore import QObject, QTimer

from dtw.uncompiled import compiling, standing_in, stands_in
from gui.state.changes import Change
from gui.state.session import Session
from workbench.progress import Progress
from workbench.stages.alignment.warm_up import compile_elsewhere, warm_up

_CHANNEL = "kernels"
_POLL_MS = 200


class KernelLoader(QObject):
    """It also tells the views when their work waits for one of the rarer kernels to compile."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._stand_in = ExitStack()
        timer = QTimer(self, interval=_POLL_MS)
        timer.timeout.connect(self._watch)
        timer.start()

    def stand_in(self) -> None:
        """Match words in NumPy until `load` has finished."""
        self._stand_in.enter_context(standing_in())

    def load(self) -> None:
        """Only `stand_in` makes this needful: without it, each kernel is loaded by its first use."""

        def work(progress: Progress) -> None:
            compile_elsewhere(progress)
            warm_up()

        if stands_in():
            self._session.jobs.submit(_CHANNEL, work, lambda _: self._stand_in.close(), yields=True)

    def _watch(self) -> None:
        if compiling.is_set() != self._session.compiling:
            self._session.compiling = not self._session.compiling
            self._session.announce(Change.COMPILING)
