"""Timing by the processor's clock, which other work on the machine disturbs least."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def cpu_timed(work: Callable[[], T], repeats: int = 1) -> tuple[T, float]:
    """The work's result, and the seconds of its quickest run."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return result, min(seconds)
