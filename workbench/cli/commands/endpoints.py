"""`wordwarp endpoints`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import click

from workbench.api.endpoints import find_words
from workbench.api.job import Options, expand_folders
from workbench.cli.inputs import job_options, reading_options
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--single", is_flag=True, help="Find the one main word of each file.")
@recipe_options
@reading_options
@json_flag
def endpoints(
    files: Sequence[Path], single: bool, choice: RecipeChoice, as_json: bool, **flags: Unpack[Options]
) -> int:
    """Find where words start and end, in seconds.

    \b
    Examples:
      wordwarp endpoints word_list.wav
      wordwarp endpoints takes/*.wav --single --set endpoints.method=lamel --json
    """
    terminal = Terminal()
    options = job_options(choice, terminal, flags)
    found = terminal.each(
        expand_folders(files, terminal),
        "Finding words",
        lambda file, progress: (file, find_words(file, single=single, progress=progress, **options)),
    )
    if as_json:
        print_json(
            [
                {"file": str(file), "words": [{"start": w.start, "end": w.end} for w in words]}
                for file, words in found
            ]
        )
        return terminal.status
    for file, words in found:
        for word in words:
            click.echo(f"{file}\t{word.start:.3f}\t{word.end:.3f}")
        if not words:
            click.echo(f"{file}\tno word")
    return terminal.status
