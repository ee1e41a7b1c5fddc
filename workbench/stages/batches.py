"""Work on many files, in batches that helper processes share."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from workbench.errors import FileError
from workbench.progress import Progress
from workbench.workers import WorkerPool

B = TypeVar("B")
S = TypeVar("S")
T = TypeVar("T")

# Each is about a tenth of a second's work.
_MOST_FILES, _MOST_BYTES = 25, 4_000_000


def for_each_file(
    work: Callable[[B, S, Progress], T],
    items: Sequence[S],
    paths: Sequence[Path],
    bench: B,
    progress: Progress,
    *,
    background: bool = False,
) -> Generator[list[tuple[int, T | FileError]]]:
    """Batches of (an item's index, its result or error), as they come. Close it if it is left unfinished.

    `work`, the items and the results must pickle. Helpers make benches of their own by calling its class.
    """
    batches = _batches(paths, progress)
    tasks = [partial(_work_through, work, items[batch.start : batch.stop], type(bench)) for batch in batches]
    with closing(WorkerPool[B | None](bench, no_bench, background=background)) as pool:
        for number, results in pool.run(tasks, progress):
            yield list(zip(batches[number], results, strict=True))


def no_bench() -> None:
    """A helper keeps nothing from one batch for the next, since it never sees a file twice."""


def _work_through(
    work: Callable[[B, S, Progress], T],
    items: Sequence[S],
    new_bench: Callable[[], B],
    bench: B | None,
    progress: Progress,
) -> list[T | FileError]:
    bench = new_bench() if bench is None else bench
    results: list[T | FileError] = []
    for number, item in enumerate(items):

        def within(done: int, total: int, number: int = number) -> None:
            progress(100 * number + 100 * done // max(total, done, 1), 100 * len(items))

        try:
            within(0, 1)
            results.append(work(bench, item, within))
        except FileError as error:
            results.append(error)
    return results


def _batches(paths: Sequence[Path], progress: Progress) -> list[range]:
    batches, first, size = [], 0, 0
    for past, path in enumerate(paths, 1):
        progress(0, 1)
        with suppress(OSError, ValueError):
            size += path.stat().st_size
        if past - first == _MOST_FILES or size >= _MOST_BYTES or past == len(paths):
            batches.append(range(first, past))
            first, size = past, 0
    return batches
