"""`wordwarp carry`."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Unpack

import click

from workbench.api import carrying as api
from workbench.api.job import Options
from workbench.api.label_output import Existing
from workbench.cli.conflicts import existing_option
from workbench.cli.inputs import job_options, names_option, reading_options
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True, type=PATH)
@click.option(
    "--from", "marked", required=True, type=PATH, metavar="FOLDER_OR_PROJECT", help="The marked takes."
)
@click.option("--tier", required=True, metavar="NAME", help="The tier whose marks are carried.")
@click.option("--out", type=PATH, metavar="FOLDER", help="Write a TextGrid for each recording here.")
@existing_option
@names_option
@reading_options
@recipe_options
@json_flag
def carry(
    sources: Sequence[Path],
    marked: Path,
    tier: str,
    out: Path | None,
    existing: Existing,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    """Carry marks from marked takes to other takes of the same words.

    A SOURCE is a recording, a folder or a project whose words have names. Each interval gets a doubt
    from 0 to 1. Marks that a word has already stay as they are.

    \b
    Examples:
      wordwarp carry other_speakers/ --from marked/ --tier phones --out textgrids/
      wordwarp carry heed_ben_0.wav --from fieldwork.wordwarp --tier vowels --json
    """
    terminal = Terminal()
    options = job_options(choice, terminal, flags)
    files = api.carry(*sources, marked=marked, tier=tier, out=out, existing=existing, **options)
    if as_json:
        print_json(list(map(asdict, files)))
        return terminal.status
    for file in files:
        for each in file.intervals:
            click.echo(f"{file.file}\t{each.start:.3f}\t{each.end:.3f}\t{each.label}\tdoubt {each.doubt:.2f}")
    return terminal.status
