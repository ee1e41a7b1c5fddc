"""`wordwarp clips`."""

from pathlib import Path
from typing import Unpack

import click

from workbench.api import clips as api
from workbench.api.job import Options
from workbench.cli.inputs import job_options, names_option
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("source", metavar="RECORDING_FOLDER_OR_PROJECT", type=PATH)
@click.option("--out", required=True, type=PATH, metavar="FOLDER", help="Where the clips go.")
@click.option("--words", "word_list", type=PATH, metavar="FILE", help="A list that names the words in order.")
@names_option
@recipe_options
@json_flag
def clips(
    source: Path,
    out: Path,
    word_list: Path | None,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    """Write every word to a file of its own, at its original rate and depth.

    \b
    Examples:
      wordwarp clips fieldwork.wordwarp --out clips/
      wordwarp clips word_list.wav --words word_list.txt --out clips/
    """
    terminal = Terminal()
    written = api.clips(source, out, words=word_list, **job_options(choice, terminal, flags))
    if as_json:
        print_json([str(path) for path in written])
    else:
        click.echo(f"{len(written)} clips written to {out}")
    return terminal.status
