"""What a reader had to guess about a file, and the user's choices that take the place of guesses."""

import contextlib
import dataclasses
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

from workbench.errors import WordWarpWarning

NONE = "none"
"""As a choice of tier or column: take none."""


class ImportOptions(TypedDict, total=False):
    """`ImportChoices` as the keywords of a script's call, which are named like the command line's flags."""

    names: str | None
    """How a folder's files are named, such as "{speaker}-{word}-{take}"."""
    encoding: str | None
    sheet: str | None
    word_tier: str | None
    pauses: str | None
    time_unit: str | None
    start_column: str | None
    end_column: str | None
    duration_column: str | None
    label_column: str | None
    tier_column: str | None
    file_column: str | None
    header: str | None
    name_column: str | None


@dataclass(frozen=True)
class ImportChoices:
    """How to read other programs' files. What is None is guessed.

    A sheet, tier or column is given by its name, or by its number from 1.
    """

    encoding: str | None = None
    sheet: str | None = None
    pattern: str | None = None
    """How the files of a folder are named, such as "{speaker}/{word}"."""
    word_tier: str | None = None
    pauses: str | None = None
    """Whether labels such as "sil" are "gaps" or "words"."""
    time_unit: str | None = None
    start_column: str | None = None
    end_column: str | None = None
    duration_column: str | None = None
    label_column: str | None = None
    tier_column: str | None = None
    file_column: str | None = None
    header: str | None = None
    """Whether a word list has a row of headings: "yes" or "no"."""
    name_column: str | None = None
    """The column of a word list that names the words."""

    @classmethod
    def from_options(cls, options: Mapping[str, object]) -> "ImportChoices":
        values = {key: options.get(key) for key in ImportOptions.__annotations__}
        values["pattern"] = values.pop("names")
        return cls(**{key: str(value) for key, value in values.items() if value is not None})

    def given(self) -> dict[str, str]:
        return {key: value for key, value in dataclasses.asdict(self).items() if value is not None}

    def with_choice(self, key: str, value: str | None) -> "ImportChoices":
        rival = {"end_column": "duration_column", "duration_column": "end_column"}.get(key)
        return dataclasses.replace(self, **{key: value}, **({rival: None} if rival and value != NONE else {}))


NO_CHOICES = ImportChoices()


@dataclass(frozen=True)
class Guess:
    """A reader's decision. One that is `sure` is not shown unasked, but a preview offers its choices."""

    key: str
    """The field of `ImportChoices` that overrules it; empty where there is nothing to choose."""
    chosen: str
    choices: Mapping[str, str]
    """A description of each value worth offering, the chosen one among them."""
    remark: str
    """What was done, as a clause that can follow the file's name."""
    sure: bool = False
    path: Path | None = None

    @property
    def flag(self) -> str:
        """The command line's flag for another choice."""
        return "--names" if self.key == "pattern" else "--" + self.key.replace("_", "-")

    def message(self, files: int = 1) -> str:
        """One line that says what was chosen, for this file and others like it, and how to change that."""
        where = f"{self.path or 'the text'}" + (f" and {files - 1} more" if files > 1 else "")
        if not self.key:
            return f"{where}: {self.remark}"
        other = next((value for value in self.choices if value != self.chosen), None)
        example = f", as in {self.flag} {_argument(other)}" if other and "column" not in self.key else ""
        return f"{where}: {self.remark}; {self.flag} changes that{example}"


def _argument(value: str) -> str:
    return value if re.fullmatch(r"[\w.-]+", value) else '"' + " ".join(value[:60].splitlines()) + '"'


_collected: ContextVar[list[Guess] | None] = ContextVar("guesses", default=None)


def report(*guesses: Guess) -> None:
    """Hand guesses to the innermost `collect_guesses` of this thread. Without one, a doubt is a warning."""
    collected = _collected.get()
    if collected is not None:
        collected.extend(guesses)
        return
    for guess in guesses:
        if not guess.sure:
            warnings.warn(guess.message(), WordWarpWarning, stacklevel=2)


@contextlib.contextmanager
def collect_guesses() -> Iterator[list[Guess]]:
    """A list that receives the guesses of all readers called in the block, and keeps them from others."""
    guesses: list[Guess] = []
    token = _collected.set(guesses)
    try:
        yield guesses
    finally:
        _collected.reset(token)


def doubts(guesses: Iterable[Guess]) -> list[tuple[Guess, int]]:
    """Each different doubt once, with the number of files that raised it."""
    found: dict[tuple[str, str], tuple[Guess, set[Path | None]]] = {}
    for guess in guesses:
        if not guess.sure:
            found.setdefault((guess.key, guess.chosen or guess.remark), (guess, set()))[1].add(guess.path)
    return [(guess, len(paths)) for guess, paths in found.values()]


@contextlib.contextmanager
def announcing_doubts(say: Callable[[str], None]) -> Iterator[None]:
    """Unless the block fails, `say` gets a line for each different doubt that its readers had."""
    with collect_guesses() as guesses:
        yield
    for guess, files in doubts(guesses):
        say(guess.message(files))
