"""`wordwarp learn`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Unpack

import click

from workbench.api import learning as api
from workbench.api.job import Options
from workbench.cli.inputs import job_options, names_option
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("strings", nargs=-1, required=True, type=PATH)
@click.option("--out", required=True, type=PATH, metavar="PROJECT", help="The .wordwarp file to write.")
@click.option(
    "--templates", type=PATH, metavar="FOLDER_OR_PROJECT", help="References to start from and keep."
)
@click.option(
    "--transcripts", type=PATH, metavar="FILE", help="A line for each recording: its name and words."
)
@click.option("--overwrite", is_flag=True, help="Replace the project if it exists.")
@names_option
@recipe_options
@json_flag
def learn(
    strings: Sequence[Path],
    out: Path,
    templates: Path | None,
    transcripts: Path | None,
    overwrite: bool,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    """Learn references from strings of words with transcripts.

    STRINGS are recordings or folders. A recording's transcript is its line in --transcripts, or a .txt or
    .lab file beside it, or a name such as one-five-two.wav. The words that are found are saved as a
    project, which `recognize` takes as --templates.

    \b
    Examples:
      wordwarp learn strings/ --out digits.wordwarp
      wordwarp learn calls/ --transcripts calls.txt --templates my_words/ --out calls.wordwarp
    """
    terminal = Terminal()
    options = job_options(choice, terminal, flags)
    learnt = api.learn(
        strings, out, templates=templates, transcripts=transcripts, overwrite=overwrite, **options
    )
    if as_json:
        files = [
            {"file": str(path), "words": list(map(asdict, words))} for path, words in learnt.words.items()
        ]
        print_json({"project": str(out), "movements": learnt.movements, "files": files})
        return terminal.status
    for number, movement in enumerate(learnt.movements, 1):
        click.echo(f"round {number}: the edges moved {1000 * movement:.0f} ms on average")
    counts = Counter(word.label for words in learnt.words.values() for word in words)
    click.echo(", ".join(f"{label} ({count})" for label, count in sorted(counts.items())))
    click.echo(f"{counts.total()} references from {len(learnt.words)} strings written to {out}")
    return terminal.status
