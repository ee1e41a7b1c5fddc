"""`wordwarp endpoints`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from workbench.cli.inputs import Reading, audio_files, reading_options
from workbench.cli.shared import PATH, Failures, RecipeChoice, json_flag, print_json, recipe_options
from workbench.project import Content
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--single", is_flag=True, help="Find the one main word of each file.")
@recipe_options
@reading_options
@json_flag
def endpoints(
    files: Sequence[Path], single: bool, choice: RecipeChoice, reading: Reading, as_json: bool
) -> int:
    """Find where words start and end, in seconds.

    \b
    Examples:
      wordwarp endpoints word_list.wav
      wordwarp endpoints takes/*.wav --single --set endpoints.method=lamel --json
    """
    recipe, failures, analyser = choice.over(Recipe()), Failures(), Analyser()
    content = Content.ONE_WORD if single else Content.WORD_LIST
    recordings = failures.each(
        audio_files(files, failures),
        "Finding words",
        lambda path, progress: reading.words(path, content, recipe, analyser, progress),
    )
    recordings = [replace(r, words=tuple(word for word in r.words if word.automatic)) for r in recordings]
    if as_json:
        print_json(
            [
                {"file": str(r.path), "words": [{"start": word.start, "end": word.end} for word in r.words]}
                for r in recordings
            ]
        )
        return failures.status
    for recording in recordings:
        for word in recording.words:
            click.echo(f"{recording.path}\t{word.start:.3f}\t{word.end:.3f}")
        if not recording.words:
            click.echo(f"{recording.path}\tno word")
    return failures.status
