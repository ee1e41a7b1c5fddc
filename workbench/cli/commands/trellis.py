"""`wordwarp trellis`."""

from dataclasses import asdict

import click

from workbench.api import trellis as api
from workbench.cli.shared import json_flag, print_json
from workbench.recognition.connected.worked_examples import WORKED_EXAMPLES


@click.command()
@click.argument("name", type=click.Choice(list(WORKED_EXAMPLES)), default="sentence")
@click.option("--outputs", metavar="'F V N...'", help="For viterbi: the fricatives, vowels and nasals heard.")
@json_flag
def trellis(name: str, outputs: str | None, as_json: bool) -> None:
    """Work through one of Silverman and Morgan's small searches.

    `sentence` is their example of the best four-word sentence under a bigram grammar. `viterbi` finds the
    best states of a made-up model of "seven", whose outputs are on its transitions.

    \b
    Examples:
      wordwarp trellis sentence
      wordwarp trellis viterbi --outputs 'F V V F N'
    """
    solved = api.trellis(name, outputs=outputs)
    if as_json:
        print_json(asdict(solved))
        return
    click.echo(f"{solved.recurrence}\n\n{'':8}" + "".join(f"{time:>9} " for time in solved.times))
    for row, state in enumerate(solved.states):
        cells = (
            f"{'-' if scores[row] is None else format(scores[row], '.3f'):>9}{'*' if best == state else ' '}"
            for scores, best in zip(solved.scores, solved.path, strict=True)
        )
        click.echo(f"{state:8}{''.join(cells)}")
    click.echo(f"\nbest path (*): {', '.join(solved.path)}\nscore: {solved.score:.5f}")
