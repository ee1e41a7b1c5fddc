"""`wordwarp info`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import click

from workbench.api import info as api
from workbench.api.job import Options, expand_folders
from workbench.cli.inputs import reading_options
from workbench.cli.shared import PATH, Terminal, json_flag, print_json


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@reading_options
@json_flag
def info(files: Sequence[Path], as_json: bool, **flags: Unpack[Options]) -> int:
    """Print the rate, channels and duration of recordings.

    \b
    Examples:
      wordwarp info interview.m4a
      wordwarp info my_words/ --json
    """
    terminal = Terminal()
    sounds = terminal.each(expand_folders(files, terminal), "Reading", lambda f, _: (f, api.info(f, **flags)))
    if as_json:
        print_json(
            [
                {"file": str(f), "rate": s.rate, "channels": s.channels, "duration": s.duration}
                for f, s in sounds
            ]
        )
        return terminal.status
    for file, sound in sounds:
        click.echo(f"{file}: {sound.duration:.3f} s, {sound.description}")
    return terminal.status
