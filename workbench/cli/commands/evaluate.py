"""`wordwarp evaluate`."""

from pathlib import Path
from typing import Unpack

import click

from workbench.api import evaluation as api
from workbench.api.job import Options
from workbench.cli.inputs import job_options, names_option
from workbench.cli.shared import PATH, Terminal, json_flag, print_json, recipe_options
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("corpus", metavar="FOLDER_OR_PROJECT", type=PATH)
@click.option("--references", type=click.IntRange(1), metavar="N", help="Reference takes of each word [1].")
@names_option
@recipe_options
@json_flag
def evaluate(
    corpus: Path, references: int | None, choice: RecipeChoice, as_json: bool, **flags: Unpack[Options]
) -> int:
    """Measure word error on a corpus.

    For each speaker, the first N takes of every word are references and all others are tests.

    \b
    Examples:
      wordwarp evaluate my_words/ --references 3
      wordwarp evaluate my_words/ --preset brown --set alignment.duration=ignore --json
    """
    terminal = Terminal()
    score = api.evaluate(corpus, references=references, **job_options(choice, terminal, flags))
    if as_json:
        print_json({key: getattr(score, key) for key in ("tests", "errors", "error_percent", "no_path")})
        return terminal.status
    click.echo(f"{score.errors} errors in {score.tests} tests: {score.error_percent:.2f}%")
    if score.no_path:
        click.echo(f"{score.no_path} of the errors had no path to a reference of their own word")
    if score.rate < score.recipe_rate:
        click.echo(f"analysed at the recordings' {score.rate} Hz; the recipe asks for {score.recipe_rate} Hz")
    for (spoken, recognised), count in list(score.confusions.items())[:5]:
        click.echo(f"  {count} x {spoken} taken for {recognised}")
    return terminal.status
