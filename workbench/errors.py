"""The errors that are the user's to read, as opposed to faults of the program."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path


class WordWarpError(Exception):
    """Something the user can put right. The message is one line, shown as it is."""


class FileError(WordWarpError):
    """A file cannot be read or written."""

    def __init__(self, path: PathLike[str] | str, cause: str | OSError) -> None:
        self.path = Path(path)
        self.cause = cause if isinstance(cause, str) else (cause.strerror or str(cause)).lower()
        super().__init__(f"{path}: {self.cause}")


class RecipeError(WordWarpError):
    """An option does not exist, or its value is not allowed."""


class WordWarpWarning(UserWarning):
    """Something was guessed or left out, and the work went on."""


@contextmanager
def blaming(path: PathLike[str] | str) -> Iterator[None]:
    """An error inside that names neither a file nor an option names this file."""
    try:
        yield
    except (FileError, RecipeError):
        raise
    except WordWarpError as error:
        raise FileError(path, str(error)) from error
