"""The errors that are the user's to read, as opposed to faults of the program."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from workbench.progress import Cancelled


class WordWarpError(Exception):
    """Something the user can put right. The message is one line, shown as it is."""


class FileError(WordWarpError):
    """A file cannot be read or written."""

    def __init__(self, path: os.PathLike[str] | str, cause: str | OSError) -> None:
        self.path = Path(path)
        self.cause = cause if isinstance(cause, str) else _describe(self.path, cause)
        super().__init__(f"{path}: {self.cause}")

    def __reduce__(self) -> tuple[object, ...]:
        """Helper processes send these back. The usual way would call the class with its message."""
        return type(self).__new__, (type(self), *self.args), vars(self)


class RecipeError(WordWarpError):
    """An option does not exist, or its value is not allowed."""


class NoDisplayError(WordWarpError):
    """There is no screen to open the window on."""

    def __init__(self) -> None:
        super().__init__(
            "there is no display to open the window on; `wordwarp --help` lists what works without one"
        )


class WordWarpWarning(UserWarning):
    """Something was guessed or left out, and the work went on."""


@contextmanager
def blaming(path: os.PathLike[str] | str) -> Iterator[None]:
    """An error inside that names neither a file nor an option names this file, so that others can go on.

    That goes for an unexpected error too, unless WORDWARP_DEBUG is set.
    """
    try:
        yield
    except (FileError, RecipeError, Cancelled, Warning):
        raise
    except WordWarpError as error:
        raise FileError(path, str(error)) from error
    except OSError as error:
        raise FileError(path, error) from error
    except MemoryError as error:
        raise FileError(path, "is too large for this computer's free memory") from error
    except Exception as error:
        if os.environ.get("WORDWARP_DEBUG"):
            raise
        fault = " ".join(f"{type(error).__name__}: {error}".split())[:300].rstrip(":")
        raise FileError(path, f"unexpected error ({fault}); WORDWARP_DEBUG=1 shows where") from error


def _describe(path: Path, error: OSError) -> str:
    """In the same words on every system, where the cause is a common one."""
    if error.errno in (errno.ENOENT, errno.EINVAL) and {"*", "?"} & set(str(path).removeprefix("\\\\?\\")):
        return "no file matches"
    if error.errno == errno.ENOENT:
        return "no such file or directory"
    return (error.strerror or str(error)).lower()
