"""Sharing a bank's work between threads, none of which outlives the call."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor


def check_threads(threads: int | None) -> int | None:
    if threads is not None and threads < 1:
        raise ValueError(f"threads is at least 1, not {threads}")
    return threads


def thread_count(allowed: int | None, worthwhile: int) -> int:
    """Unless told, allow what numba would: the processors we may run on, or NUMBA_NUM_THREADS."""
    if worthwhile < 2:
        return 1
    from numba.core import config

    return min(worthwhile, allowed or int(vars(config)["NUMBA_NUM_THREADS"]))


def run_shares(work: Callable[[int], None], count: int) -> None:
    """Call `work(0)` on this thread, and `work(1)` to `work(count - 1)` on others."""
    if count == 1:
        work(0)
        return
    with ThreadPoolExecutor(count - 1, thread_name_prefix="dtw") as pool:
        others = [pool.submit(work, share) for share in range(1, count)]
        work(0)
        for other in others:
            other.result()
