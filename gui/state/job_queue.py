"""Background work that is all done, in order: `Jobs` by itself keeps only the newest."""

from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from gui.state import Jobs
from workbench.errors import WordWarpError

T = TypeVar("T")


class JobQueue:
    def __init__(self, jobs: Jobs, channel: str, failed: Callable[[str], None]) -> None:
        self._jobs, self._channel, self._failed = jobs, channel, failed
        self._queue: deque[tuple[Callable[[], Any], Callable[[Any], None]]] = deque()
        self._held = False

    @property
    def idle(self) -> bool:
        return not self._queue and not self._jobs.busy(self._channel)

    def put(self, work: Callable[[], T], done: Callable[[T], None]) -> None:
        self._queue.append((work, done))
        self.advance()

    def hold(self, held: bool) -> None:
        """While held, work waits."""
        self._held = held
        self.advance()

    def advance(self) -> None:
        """Start the next piece if none is running. Only a fault of the program makes this call needed."""
        if self._held or not self._queue or self._jobs.busy(self._channel):
            return
        work, done = self._queue.popleft()

        def finish(result: object) -> None:
            done(result)
            self.advance()

        def fail(error: WordWarpError) -> None:
            self._failed(str(error))
            self.advance()

        self._jobs.submit(self._channel, lambda _: work(), finish, failed=fail)
