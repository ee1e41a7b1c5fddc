"""`wordwarp options`."""

import click

from workbench.cli.shared import RecipeChoice, json_flag, print_json, recipe_options
from workbench.recipe import Option, Recipe, all_options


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
    recipe = choice.over(Recipe())
    listed = {key: option for key, option in all_options().items() if key.startswith(prefix)}
    if not listed:
        raise click.UsageError(
            f"no option begins with {prefix!r}; the sections are {', '.join(recipe.to_dict())}"
        )
    if as_json:
        print_json({key: recipe.get(key) for key in listed})
        return
    for key, option in listed.items():
        click.echo(f"{key} = {recipe.get(key)} {option.unit}".rstrip())
        click.echo(click.wrap_text(f"{option.help} {_allowed(option)}", 100, "    ", "    "))


def _allowed(option: Option) -> str:
    if option.choices:
        return f"[{', '.join(option.choices)}]"
    return "" if isinstance(option.default, bool | str) else f"[{option.low:g} to {option.high:g}]"
