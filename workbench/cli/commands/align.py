"""`wordwarp align`."""

from dataclasses import replace
from pathlib import Path

import click

from workbench.cli.inputs import Reading, reading_options
from workbench.cli.shared import PATH, Frontend, RecipeChoice, complain, json_flag, print_json, recipe_options
from workbench.project import Content, Project, Take
from workbench.recipe import Recipe
from workbench.stages.alignment import compare
from workbench.stages.analyser import Analyser


@click.command()
@click.argument("test", type=PATH)
@click.argument("reference", type=PATH)
@click.option("--figure", type=PATH, metavar="OUT", help="Draw the grid to a .png, .svg or .pdf file.")
@recipe_options
@reading_options
@json_flag
@click.pass_obj
def align(
    frontend: Frontend,
    test: Path,
    reference: Path,
    figure: Path | None,
    choice: RecipeChoice,
    reading: Reading,
    as_json: bool,
) -> None:
    """Warp the main word of one file on to that of another.

    Where no path exists, the distance is null and the reason is given.

    \b
    Examples:
      wordwarp align seven_1.wav seven_0.wav
      wordwarp align seven_1.wav seven_0.wav --preset brown --figure grid.svg
    """
    recipe, analyser = choice.over(Recipe()), Analyser()
    takes = []
    for path in (test, reference):
        recording = reading.words(path, Content.ONE_WORD, recipe, analyser)
        if recording.words[0].automatic is None:
            complain(f"warning: {path}: no word was found, so all of it is used")
        word = replace(recording.words[0], label=path.stem)
        takes.append(Take(recording.with_word(word), word))
    recipe = analyser.common_recipe(takes, recipe)
    tokens = [analyser.token(take, recipe) for take in takes]
    comparison = compare(tokens[0], tokens[1], recipe)
    if figure is not None:
        frontend.draw_alignment(Project(tuple(take.recording for take in takes), recipe), figure)
    if as_json:
        why = {"reason": comparison.reason} if comparison.distance is None else {}
        print_json({"distance": comparison.distance, "path": comparison.frame_path.tolist(), **why})
    elif comparison.distance is None:
        remedy = " ".join(f"--set {key}={value}" for key, value in comparison.remedy.items())
        click.echo(f"no path: {comparison.reason}" + (f"\ntry {remedy}" if remedy else ""))
    else:
        sizes = f"{tokens[0].frames} test and {tokens[1].frames} reference frames"
        click.echo(f"distance {comparison.distance:.4f} over {sizes}, analysed at {recipe.features.rate} Hz")
