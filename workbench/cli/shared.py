"""What the commands have in common: options, output, progress bars and exit status."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import click

from dtw.uncompiled import standing_in
from workbench.api.reporter import Reporter
from workbench.errors import FileError, RecipeError
from workbench.formats.guesses import ImportChoices
from workbench.progress import Progress
from workbench.project import Project
from workbench.recipe import PRESETS, find_option
from workbench.recipe.choice import RecipeChoice

if TYPE_CHECKING:
    from workbench.experiments.results import Result

T = TypeVar("T")

_WORTH_THE_KERNELS = 30e6  # cells; NumPy fills these in about the time that numba takes to load


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        # An unset shell variable would otherwise stand for the whole present folder.
        if value == "":
            self.fail("the path is empty", param, ctx)
        return super().convert(value, param, ctx)


PATH = _Path(path_type=Path, readable=False)

json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON value and nothing else.")


class Frontend(Protocol):
    """The parts of commands that need Qt, which this package may not import."""

    def open_window(self, paths: Sequence[Path], choice: RecipeChoice, importing: ImportChoices) -> int: ...

    def draw_alignment(self, pair: Project, figure: Path) -> None:
        """Save the grid of the project's first word against its second."""

    def draw_experiment(self, result: "Result", folder: Path, suffixes: Sequence[str]) -> None:
        """Save the result's charts, and the confusions of its best row, in each of these formats."""


def recipe_options(command: Callable[..., T]) -> Callable[..., T]:
    """Add `--preset` and `--set`, which reach the command as `choice`."""

    @click.option("--preset", "name", metavar="NAME", help=f"One of {', '.join(PRESETS)}.")
    @click.option(
        "--set",
        "settings",
        metavar="SECTION.KEY=VALUE",
        multiple=True,
        help="Change one option; may be repeated. `wordwarp options` lists them.",
    )
    @wraps(command)
    def with_choice(*args: Any, name: str | None, settings: Sequence[str], **options: Any) -> T:
        values = {}
        for setting in settings:
            key, equals, value = setting.partition("=")
            if not equals:
                raise RecipeError(f"--set takes section.key=value, not {setting!r}")
            key, value = key.strip(), value.strip()
            find_option(key).parse(key, value)  # refused before any work, or any window
            values[key] = value
        return command(*args, choice=RecipeChoice(name, values), **options)

    return with_choice


def without_waiting_for_kernels() -> AbstractContextManager[None]:
    """For a command that often matches only a few words. It turns to the kernels if there are many."""
    return standing_in(_WORTH_THE_KERNELS)


def complain(problem: object) -> None:
    click.echo(f"wordwarp: {' '.join(str(problem).splitlines())}", err=True)


def print_json(value: object) -> None:
    click.echo(json.dumps(value, allow_nan=False))


@contextmanager
def progress_bar(description: str) -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal and the work takes a while."""
    from tqdm import tqdm

    with tqdm(
        desc=description, disable=None, leave=False, delay=0.5, bar_format="{l_bar}{bar}| {remaining} left"
    ) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance


class Terminal(Reporter):
    """Reports on standard error. The files that are left out decide the exit status."""

    def __init__(self) -> None:
        self._count = 0

    def progress(self, description: str) -> AbstractContextManager[Progress]:
        return progress_bar(description)

    def note(self, message: str) -> None:
        complain(message)

    def warn(self, message: str) -> None:
        complain(f"warning: {message}")

    def leave_out(self, *errors: FileError) -> None:
        for error in errors:
            complain(error)
        self._count += len(errors)

    @property
    def status(self) -> int:
        return 1 if self._count else 0
