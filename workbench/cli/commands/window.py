"""`wordwarp [PATH...]`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import click

from workbench.cli.inputs import names_option
from workbench.cli.shared import PATH, Frontend, recipe_options
from workbench.errors import FileError, NoDisplayError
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

    With no display and no paths, the demo is recognised in the terminal instead.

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
    try:
        return frontend.open_window(paths, choice, ImportChoices.from_options(flags))
    except NoDisplayError:
        if paths:
            raise
    from workbench.cli.demo import show_demo  # the window starts without the recogniser

    return show_demo(frontend, choice)
