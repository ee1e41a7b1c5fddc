"""What the commands have in common: options, output, progress bars and exit status."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import click

from workbench.errors import FileError, RecipeError
from workbench.progress import Progress
from workbench.project import Project
from workbench.recipe import PRESETS, Recipe, find_option, preset

if TYPE_CHECKING:
    from workbench.experiments.results import Result

T = TypeVar("T")


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        # An unset shell variable would otherwise stand for the whole present folder.
        if value == "":
            self.fail("the path is empty", param, ctx)
        return super().convert(value, param, ctx)


PATH = _Path(path_type=Path, readable=False)

json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON value and nothing else.")


@dataclass(frozen=True)
class RecipeChoice:
    """What `--preset` and `--set` ask for."""

    preset: str | None
    values: Mapping[str, str]

    def over(self, recipe: Recipe) -> Recipe:
        """`recipe`, which may be a project's own, with this choice made."""
        return (preset(self.preset) if self.preset else recipe).with_values(self.values)


class Frontend(Protocol):
    """The parts of commands that need Qt, which this package may not import."""

    def open_window(self, paths: Sequence[Path], choice: RecipeChoice, pattern: str | None) -> int: ...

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


class Failures:
    """Files that could not be used. They are reported one by one, and decide the exit status."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, *errors: FileError) -> None:
        for error in errors:
            complain(error)
        self._count += len(errors)

    def each(self, paths: Sequence[Path], description: str, work: Callable[[Path, Progress], T]) -> list[T]:
        """The result for each file that gives one; exits with status 2 if none does."""
        results, errors = [], []
        with progress_bar(description) as advance:
            for number, path in enumerate(paths):

                def within(done: int, total: int, number: int = number) -> None:
                    advance(1000 * number + 1000 * done // max(total, done, 1), 1000 * len(paths))

                try:
                    within(0, 1)
                    results.append(work(path, within))
                except FileError as error:
                    errors.append(error)
        self.add(*errors)
        if not results:
            raise click.exceptions.Exit(2)
        return results

    @property
    def status(self) -> int:
        return 1 if self._count else 0
