"""`wordwarp clips`."""

from pathlib import Path
from typing import Unpack

import click

from workbench.annotation.naming import Order
from workbench.api import clips as api
from workbench.api.job import Options
from workbench.cli.inputs import job_options, names_option, reading_options
from workbench.cli.list_options import list_options
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("source", metavar="RECORDING_FOLDER_OR_PROJECT", type=PATH)
@click.option("--out", required=True, type=PATH, metavar="FOLDER", help="Where the clips go.")
@click.option(
    "--template",
    metavar="TEMPLATE",
    help="The clips' names, from {word}, {speaker}, {recording}, {repetition}, {take}, {number}, {start} "
    "and the list's columns. A / makes subfolders.",
)
@click.option(
    "--padding", type=float, default=0.0, metavar="SECONDS", help="Kept before and after each word."
)
@click.option("--checked-only", is_flag=True, help="Leave out the words of a project that are unchecked.")
@click.option("--one-channel", is_flag=True, help="Write only the channel in use; --channel implies it.")
@click.option("--replace", is_flag=True, help="Replace the unchanged clips of an earlier export.")
@list_options
@names_option
@recipe_options
@reading_options
@json_flag
def clips(
    source: Path,
    out: Path,
    template: str | None,
    padding: float,
    checked_only: bool,
    one_channel: bool,
    replace: bool,
    words: Path | None,
    repeats: int,
    repeat_order: Order | None,
    like: Path | None,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    """Write every word to a file of its own, at its original rate and depth, and an index of them all.

    \b
    Examples:
      wordwarp clips word_list.wav --words word_list.txt --out clips/
      wordwarp clips fieldwork.wordwarp --out clips/ --checked-only --padding 0.05 --replace
      wordwarp clips sessions/ --words list.xlsx --repeats 3 --out clips/
        --template "{recording}/{id}_{word}_{repetition}"
    """
    terminal = Terminal()
    written = api.clips(
        source,
        out,
        words=words,
        repeats=repeats,
        repeat_order=repeat_order,
        like=like,
        template=template,
        padding=padding,
        checked_only=checked_only,
        one_channel=one_channel,
        replace=replace,
        **job_options(choice, terminal, flags),
    )
    if as_json:
        print_json([str(path) for path in written])
    else:
        click.echo(f"{len(written)} clips written to {out}")
    return terminal.status
