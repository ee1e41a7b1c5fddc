"""`wordwarp segment`."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Unpack

import click

from workbench.api import segments as api
from workbench.api.job import Options
from workbench.cli.inputs import job_options, reading_options
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--threshold", type=float, metavar="DB", help="Cut where the distance contour passes this.")
@click.option(
    "--compression",
    type=click.FloatRange(0, 100),
    metavar="PERCENT",
    help="Find the threshold that drops this share of the frames of all files together.",
)
@recipe_options
@reading_options
@json_flag
def segment(
    files: Sequence[Path],
    threshold: float | None,
    compression: float | None,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    """Cut words into segments of like frames.

    Boundaries are the times at which one segment of a word gives way to the next.

    \b
    Examples:
      wordwarp segment seven.wav --preset brown --threshold 2.5
      wordwarp segment my_words/ --preset brown --compression 50 --json
    """
    terminal = Terminal()
    result = api.segment(
        *files, threshold=threshold, compression=compression, **job_options(choice, terminal, flags)
    )
    if as_json:
        print_json({key: value for key, value in asdict(result).items() if key != "unit"})
        return terminal.status
    for cut in result.files:
        times = " ".join(f"{time:.3f}" for time in cut.boundaries)
        click.echo(f"{cut.file}\t{cut.frames} frames -> {cut.segments} segments\t{times}")
    reached = f"threshold {result.threshold:.2f} {result.unit}".rstrip()
    click.echo(f"{reached}, compression {result.compression:.1f}%")
    return terminal.status
