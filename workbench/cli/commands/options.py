"""`wordwarp options`."""

import click

from workbench.api import info as api
from workbench.cli.shared import json_flag, print_json, recipe_options
from workbench.recipe import Option, find_option
from workbench.recipe.choice import RecipeChoice


@click.command()
@click.argument("prefix", default="")
@recipe_options
@json_flag
def options(prefix: str, choice: RecipeChoice, as_json: bool) -> None:
    """List the options that --set takes, with their values in a preset.

    \b
    Examples:
      wordwarp options segmentation
      wordwarp options --preset davis --json
    """
    values = api.options(prefix, preset=choice.preset, settings=choice.values)
    if as_json:
        print_json(values)
        return
    for key, value in values.items():
        option = find_option(key)
        click.echo(f"{key} = {value} {option.unit}".rstrip())
        click.echo(click.wrap_text(f"{option.help} {_allowed(option)}", 100, "    ", "    "))


def _allowed(option: Option) -> str:
    if option.choices:
        return f"[{', '.join(option.choices)}]"
    return "" if isinstance(option.default, bool | str) else f"[{option.low:g} to {option.high:g}]"
