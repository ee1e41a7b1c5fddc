"""`wordwarp align`."""

from pathlib import Path
from typing import Unpack

import click

from workbench.api import alignment as api
from workbench.api.job import Job, Options
from workbench.cli.inputs import job_options, reading_options
from workbench.cli.shared import PATH, Frontend, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("test", type=PATH)
@click.argument("reference", type=PATH)
@click.option("--figure", type=PATH, metavar="OUT", help="Draw the grid to a .png, .svg or .pdf file.")
@recipe_options
@reading_options
@json_flag
@click.pass_obj
def align(
    frontend: Frontend,
    test: Path,
    reference: Path,
    figure: Path | None,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> None:
    """Warp the main word of one file on to that of another.

    Where no path exists, the distance is null and the reason is given.

    \b
    Examples:
      wordwarp align seven_1.wav seven_0.wav
      wordwarp align seven_1.wav seven_0.wav --preset brown --figure grid.svg
    """
    options = job_options(choice, Terminal(), flags)
    found = api.align(test, reference, **options)
    if figure is not None:
        frontend.draw_alignment(api.word_pair(Job(options), test, reference), figure)
    if as_json:
        why = {"reason": found.reason} if found.distance is None else {}
        print_json({"distance": found.distance, "path": found.path, **why})
    elif found.distance is None:
        remedy = " ".join(f"--set {key}={value}" for key, value in found.remedy.items())
        click.echo(f"no path: {found.reason}" + (f"\ntry {remedy}" if remedy else ""))
    else:
        sizes = f"{found.frames[0]} test and {found.frames[1]} reference frames"
        click.echo(f"distance {found.distance:.4f} over {sizes}, analysed at {found.rate} Hz")
