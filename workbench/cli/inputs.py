"""The flags that say how files are read, and the options that a command hands to its function."""

from collections.abc import Callable
from typing import TypeVar

import click

from workbench.api.job import Options
from workbench.cli.shared import Terminal
from workbench.recipe.choice import RecipeChoice

F = TypeVar("F", bound=Callable[..., object])

names_option = click.option(
    "--names",
    metavar="PATTERN",
    help="How the files of a folder are named, such as '{speaker}-{word}-{take}', if not in a usual way.",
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


def job_options(choice: RecipeChoice, terminal: Terminal, flags: Options) -> Options:
    return {**flags, "preset": choice.preset, "settings": choice.values, "reporter": terminal}
