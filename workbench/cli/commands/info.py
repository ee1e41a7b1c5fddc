"""`wordwarp info`."""

from collections.abc import Sequence
from pathlib import Path

import click

from workbench.cli.inputs import Reading, audio_files, reading_options
from workbench.cli.shared import PATH, Failures, json_flag, print_json
from workbench.stages.analyser import Analyser


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@reading_options
@json_flag
def info(files: Sequence[Path], reading: Reading, as_json: bool) -> int:
    """Print the rate, channels and duration of recordings.

    \b
    Examples:
      wordwarp info interview.m4a
      wordwarp info my_words/ --json
    """
    failures, analyser = Failures(), Analyser()
    opened = failures.each(
        audio_files(files, failures),
        "Reading",
        lambda path, _: (path, analyser.audio(reading.recording(path))),
    )
    if as_json:
        print_json(
            [
                {"file": str(p), "rate": a.rate, "channels": a.channels, "duration": a.duration}
                for p, a in opened
            ]
        )
        return failures.status
    for path, audio in opened:
        click.echo(f"{path}: {audio.duration:.3f} s, {audio.description}")
    return failures.status
