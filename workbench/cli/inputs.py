"""The flags that say how files are read, and the options that a command hands to its function."""

from collections.abc import Callable
from typing import TypeVar

import click

from workbench.api.job import Options
from workbench.cli.shared import Terminal
from workbench.formats.guesses import announcing_doubts
from workbench.formats.labels.tabular.columns import ROLES
from workbench.formats.labels.units import TIME_UNITS
from workbench.recipe.choice import RecipeChoice

F = TypeVar("F", bound=Callable[..., object])

_names_option = click.option(
    "--names",
    metavar="PATTERN",
    help="How the files of a folder are named, such as '{speaker}-{word}-{take}', if not in a usual way.",
)
_LABEL_OPTIONS = (
    click.option("--encoding", metavar="NAME", help="Of text that is not Unicode, such as gbk or cp1251."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook, by name or number."),
    click.option(
        "--word-tier", metavar="NAME", help="The tier that holds the words, or none to detect them."
    ),
    click.option("--pauses", type=click.Choice(["gaps", "words"]), help="What labels such as sil are."),
    click.option("--time-unit", type=click.Choice(list(TIME_UNITS)), help="Of the times in a label file."),
    *(
        click.option(f"--{role}-column", metavar="NAME", help=f"A label table's column of {role}s.")
        for role in ROLES
    ),
)
_channel_option = click.option(
    "--channel", type=click.IntRange(1), metavar="N", help="Use channel N (from 1), not a mix."
)
_raw_option = click.option(
    "--raw",
    metavar="RATE[,ENCODING[,CHANNELS]]",
    help="Read files as headerless PCM, such as 16000,int16,1 (int16be for big-endian).",
)


def reading_options(command: F) -> F:
    """Add `--channel` and `--raw`."""
    return _channel_option(_raw_option(command))


def label_options(command: F) -> F:
    """Add the flags that take the place of guesses about label files."""
    for option in reversed(_LABEL_OPTIONS):
        command = option(command)
    return command


def names_option(command: F) -> F:
    """Add `--names` and `label_options`, for a command that opens folders."""
    return _names_option(label_options(command))


def job_options(choice: RecipeChoice, terminal: Terminal, flags: Options) -> Options:
    """From here to the command's end, what any reader had to guess is said on standard error."""
    click.get_current_context().with_resource(announcing_doubts(terminal.warn))
    return {**flags, "preset": choice.preset, "settings": choice.values, "reporter": terminal}
