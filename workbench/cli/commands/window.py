"""`wordwarp [PATH...]`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import click

from workbench.cli.inputs import names_option
from workbench.cli.shared import PATH, Frontend, recipe_options
from workbench.errors import FileError
from workbench.formats.guesses import ImportChoices, ImportOptions
from workbench.recipe import Recipe
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("paths", nargs=-1, type=PATH)
@names_option
@recipe_options
@click.pass_obj
def window(
    frontend: Frontend, paths: Sequence[Path], choice: RecipeChoice, **flags: Unpack[ImportOptions]
) -> int:
    """Open the window; the word `window` may be left out.

    \b
    Examples:
      wordwarp interview.wav
      wordwarp my_words/ --preset brown
    """
    if choice.preset:
        choice.over(Recipe())
    for path in paths:
        if not path.exists():
            raise FileError(path, "no such file or folder")
    return frontend.open_window(paths, choice, ImportChoices.from_options(flags))
