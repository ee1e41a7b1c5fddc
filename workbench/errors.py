"""The errors that are the user's to read, as opposed to faults of the program."""

from pathlib import Path


class WordWarpError(Exception):
    """Something the user can put right. The message is one line, shown as it is."""


class FileError(WordWarpError):
    """A file cannot be read or written."""

    def __init__(self, path: Path | str, cause: str | OSError) -> None:
        self.path = Path(path)
        self.cause = cause if isinstance(cause, str) else (cause.strerror or str(cause)).lower()
        super().__init__(f"{path}: {self.cause}")


class RecipeError(WordWarpError):
    """An option does not exist, or its value is not allowed."""
