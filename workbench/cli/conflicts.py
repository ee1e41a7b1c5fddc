"""The option `--existing`, and asking about conflicts at a terminal."""

import sys

import click

from workbench.api.label_output import Existing
from workbench.project.exchange import Conflict, Keep


class _Questions:
    def __init__(self) -> None:
        self._for_all: Keep | None = None

    def __call__(self, conflict: Conflict) -> Keep:
        if self._for_all is not None:
            return self._for_all
        place = f"Tier “{conflict.tier}”" if conflict.tier else "The whole file"
        click.echo(
            f"{place}: {conflict.cause}.\n  mine: {conflict.ours}\n  file: {conflict.theirs}", err=True
        )
        answers = click.Choice(["mine", "file", "all mine", "all file"], case_sensitive=False)
        answer = click.prompt("Which stays?", type=answers, err=True)
        keep = Keep(answer.removeprefix("all "))
        self._for_all = keep if answer.startswith("all ") else None
        return keep


def _chosen(_context: click.Context, _option: click.Parameter, value: Existing | str) -> object:
    at_terminal = all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stderr))
    return _Questions() if value == "ask" or (value is None and at_terminal) else value


existing_option = click.option(
    "--existing",
    type=click.Choice(["ask", "mine", "file", "replace"]),
    callback=_chosen,
    help="An existing OUT is merged with. This says whose version stays where both have changed; "
    "replace does not merge. At a terminal, the default is to ask.",
)
