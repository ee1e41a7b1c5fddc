"""How long work reports its progress and learns that it was cancelled."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Called with (done, total). It may raise `Cancelled`, which the work lets pass."""


class Cancelled(Exception):
    """The result is no longer wanted."""


def silent(done: int, total: int) -> None:
    """A `Progress` that shows nothing and never cancels."""
