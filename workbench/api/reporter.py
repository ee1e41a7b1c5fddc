"""Where a job sends its progress, its warnings and the files that it leaves out."""

import os
import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TypeVar

from workbench.errors import FileError, WordWarpWarning, blaming
from workbench.progress import Progress, silent

S = TypeVar("S")
T = TypeVar("T")


class Reporter:
    """Shows no progress, and reports through Python's `warnings`. The command line has its own."""

    def progress(self, description: str) -> AbstractContextManager[Progress]:
        return nullcontext(silent)

    def note(self, message: str) -> None:
        """For what a person likes to know and a script need not."""

    def warn(self, message: str) -> None:
        warnings.warn(message, WordWarpWarning, stacklevel=2)

    def leave_out(self, *errors: FileError) -> None:
        for error in errors:
            self.warn(f"{error}; it is left out")

    def leave_out_or_raise(self, errors: Sequence[FileError], *, any_left: bool) -> None:
        """Report the errors. If nothing is left to work on, the last of them is raised instead."""
        self.leave_out(*(errors if any_left else errors[:-1]))
        if errors and not any_left:
            raise errors[-1]

    def each(self, files: Sequence[S], description: str, work: Callable[[S, Progress], T]) -> list[T]:
        """The result for each file that gives one."""
        results, errors = [], []
        with self.progress(description) as advance:
            for number, file in enumerate(files):

                def within(done: int, total: int, number: int = number) -> None:
                    advance(1000 * number + 1000 * done // max(total, done, 1), 1000 * len(files))

                try:
                    within(0, 1)
                    with blaming(file) if isinstance(file, str | os.PathLike) else nullcontext():
                        results.append(work(file, within))
                except FileError as error:
                    errors.append(error)
        self.leave_out_or_raise(errors, any_left=bool(results))
        return results
