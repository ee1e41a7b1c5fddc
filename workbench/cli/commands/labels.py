"""`wordwarp labels`."""

from pathlib import Path
from typing import Unpack

import click

from workbench.annotation.naming import Order
from workbench.api import labels as api
from workbench.api.job import Options
from workbench.api.label_output import Existing
from workbench.cli.conflicts import existing_option
from workbench.cli.inputs import job_options, label_options, reading_options
from workbench.cli.list_options import list_options
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.formats.labels import LABEL_FORMATS, labels_report
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("file", type=PATH)
@click.argument("out", type=PATH, required=False)
@click.option(
    "--format", "kind", type=click.Choice(list(LABEL_FORMATS)), help="Of OUT, if its suffix does not tell."
)
@click.option("--rate", type=click.IntRange(1), metavar="HZ", help="For label files that count samples.")
@click.option("--recording", type=PATH, metavar="NAME", help="Whose labels to take, if FILE has several.")
@click.option("--segments", is_flag=True, help="Add a tier of segments; FILE is a recording or a project.")
@existing_option
@list_options
@label_options
@recipe_options
@reading_options
@json_flag
def labels(
    file: Path,
    out: Path | None,
    kind: str | None,
    recording: Path | None,
    segments: bool,
    existing: Existing,
    words: Path | None,
    repeats: int,
    repeat_order: Order | None,
    like: Path | None,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> None:
    """Print or convert labels: TextGrid, ELAN, Audacity, HTK, TIMIT, CTM, CSV, workbooks.

    FILE may also be a project, or a recording, whose words are then found and numbered. A WAV
    file that holds cue regions gives those instead.

    \b
    Examples:
      wordwarp labels words.TextGrid --json
      wordwarp labels audacity.txt words.TextGrid
      wordwarp labels words.wav words.TextGrid --segments --preset brown
      wordwarp labels ben.wav ben.TextGrid --words list.xlsx --repeats 3 --like anna.wordwarp
    """
    options = job_options(choice, Terminal(), flags)
    found = api.labels(
        file,
        out,
        format=kind,
        recording=recording,
        segments=segments,
        existing=existing,
        words=words,
        repeats=repeats,
        repeat_order=repeat_order,
        like=like,
        **options,
    )
    if as_json:
        print_json(labels_report(found))
    elif out is None:
        for tier in found.tiers:
            for interval in tier.labelled or tier.intervals:
                click.echo(f"{tier.name}\t{interval.start:.3f}\t{interval.end:.3f}\t{interval.label}")
