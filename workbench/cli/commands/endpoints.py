"""`wordwarp endpoints`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import click

from workbench.api.endpoints import FoundWord, find_take_edges, find_words_in_files
from workbench.api.job import Options, expand_folders
from workbench.cli.inputs import job_options, reading_options
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--single", is_flag=True, help="Find the one main word of each file.")
@click.option(
    "--takes",
    is_flag=True,
    help="Read each of FILES as a folder or project of named takes, and let a word's takes inform its edges.",
)
@click.option("--doubts", is_flag=True, help="Add each word's doubt and its reason, which --json always has.")
@recipe_options
@reading_options
@json_flag
def endpoints(
    files: Sequence[Path],
    single: bool,
    takes: bool,
    doubts: bool,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    """Find where words start and end, in seconds.

    \b
    Examples:
      wordwarp endpoints word_list.wav --doubts
      wordwarp endpoints takes/*.wav --single --set endpoints.method=lamel --json
    """
    if takes and single:
        raise click.UsageError("--takes finds one word in each take already, so leave out --single.")
    terminal = Terminal()
    options = job_options(choice, terminal, flags)
    if takes:
        corpora = terminal.each(files, "Finding words", lambda path, _: find_take_edges(path, **options))
        found = [entry for each in corpora for entry in each.items()]
    else:
        sounds = expand_folders(files, terminal)
        found = find_words_in_files(sounds, single=single, doubts=doubts or as_json, **options)
    if as_json:
        print_json([{"file": str(file), "words": [_entry(word) for word in words]} for file, words in found])
        return terminal.status
    for file, words in found:
        for word in words:
            doubt = f"\t{word.doubt:.2f}\t{word.reason}" if doubts else ""
            click.echo(f"{file}\t{word.start:.3f}\t{word.end:.3f}{doubt}")
        if not words:
            click.echo(f"{file}\tno word")
    return terminal.status


def _entry(word: FoundWord) -> dict[str, object]:
    return {"start": word.start, "end": word.end, "doubt": word.doubt, "reason": word.reason}
