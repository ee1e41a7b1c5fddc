"""`wordwarp evaluate`."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import click

from workbench import recognition
from workbench.cli.inputs import load_corpus, pattern_option
from workbench.cli.shared import (
    PATH,
    Failures,
    RecipeChoice,
    json_flag,
    print_json,
    progress_bar,
    recipe_options,
)
from workbench.errors import FileError, WordWarpError
from workbench.stages.analyser import Analyser


@click.command()
@click.argument("corpus", metavar="FOLDER_OR_PROJECT", type=PATH)
@click.option("--references", type=click.IntRange(1), metavar="N", help="Reference takes of each word [1].")
@pattern_option
@recipe_options
@json_flag
def evaluate(
    corpus: Path, references: int | None, pattern: str | None, choice: RecipeChoice, as_json: bool
) -> int:
    """Measure word error on a corpus.

    For each speaker, the first N takes of every word are references and all others are tests.

    \b
    Examples:
      wordwarp evaluate my_words/ --references 3
      wordwarp evaluate my_words/ --preset brown --set alignment.duration=ignore --json
    """
    failures, analyser = Failures(), Analyser()
    if references is not None:
        choice = replace(choice, values={**choice.values, "recognition.references": str(references)})
    project = load_corpus(corpus, choice, pattern, analyser, failures)
    try:
        with progress_bar("Recognising") as progress:
            result = recognition.evaluate(project, analyser, progress)
    except FileError:
        raise
    except WordWarpError as error:
        raise FileError(corpus, str(error)) from error
    if as_json:
        print_json({key: getattr(result, key) for key in ("tests", "errors", "error_percent", "no_path")})
        return failures.status
    click.echo(f"{result.errors} errors in {result.tests} tests: {result.error_percent:.2f}%")
    if result.no_path:
        click.echo(f"{result.no_path} of the errors had no path to a reference of their own word")
    rate = analyser.common_recipe(project.takes(), project.recipe).features.rate
    if rate < project.recipe.features.rate:
        click.echo(
            f"analysed at the recordings' {rate} Hz; the recipe asks for {project.recipe.features.rate} Hz"
        )
    confusions = Counter(
        (outcome.test.label, outcome.ranking.best.label)
        for outcome in result.outcomes
        if outcome.ranking.best and not outcome.correct
    )
    for (spoken, heard), count in confusions.most_common(5):
        click.echo(f"  {count} x {spoken} taken for {heard}")
    return failures.status
