"""`wordwarp measure`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import click

from workbench.annotation.measurements import MOST_POINTS, table_bytes
from workbench.api import measurements as api
from workbench.api.job import Options
from workbench.cli.inputs import job_options, names_option, reading_options
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True, type=PATH)
@click.option("--tier", metavar="NAME", help="Measure this tier's labelled intervals, not the words.")
@click.option(
    "--points",
    type=click.IntRange(1, MOST_POINTS),
    default=1,
    metavar="N",
    help="In each interval [1, its middle].",
)
@click.option("--out", type=PATH, metavar="FILE", help="Write the table to a .csv or .tsv file.")
@names_option
@reading_options
@recipe_options
@json_flag
def measure(
    sources: Sequence[Path],
    tier: str | None,
    points: int,
    out: Path | None,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    """Measure duration, intensity, F0 and F1 to F3.

    A SOURCE is a recording, a folder or a project. Label files beside the recordings give the tiers.

    \b
    Examples:
      wordwarp measure fieldwork.wordwarp --tier vowels --out vowels.csv
      wordwarp measure my_words/ --points 3 --json
    """
    terminal = Terminal()
    rows = api.measure(*sources, tier=tier, points=points, out=out, **job_options(choice, terminal, flags))
    if as_json:
        print_json(rows)
    elif out is not None:
        click.echo(f"{len(rows)} rows written to {out}")
    elif rows:
        lines = table_bytes(rows, "\t").decode("utf-8-sig")
        click.echo(lines.replace("\r\n", "\n"), nl=False)
    return terminal.status
