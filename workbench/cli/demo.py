"""The demo in the terminal, for a first start where no window can open."""

from pathlib import Path

import click

import resources
from workbench.api.alignment import word_pair
from workbench.api.job import Job, Options
from workbench.api.recognition import recognize
from workbench.cli.shared import Frontend, Terminal, complain, without_waiting_for_kernels
from workbench.errors import WordWarpError
from workbench.project.demo import DEMO_WORD
from workbench.recipe.choice import RecipeChoice

PICTURE = Path("wordwarp-demo-grid.png")

_HOW_TO_OPEN = """
To open the window, run this again in a terminal on a desktop, or log in with `ssh -X`.
`wordwarp --help` lists the commands that need no display."""


def show_demo(frontend: Frontend, choice: RecipeChoice) -> int:
    options = Options(preset=choice.preset, settings=choice.values, reporter=Terminal())
    spoken = max(resources.DEMO_STRINGS.glob("*.flac"), key=lambda path: len(path.name))
    click.echo("There is no display, so here is the demo in the terminal. Its speech is synthetic.\n")
    click.echo(f"Spoken: {spoken.stem.replace('-', ' ')}\n")
    with without_waiting_for_kernels():
        words = recognize(spoken, resources.DEMO, **options)
    click.echo("  start    end  distance  recognised")
    for word in words:
        distance = "no path" if word.distance is None else f"{word.distance:.3f}"
        remark = "" if word.sure else " (not sure)"
        click.echo(f"{word.start:7.2f}{word.end:7.2f}{distance:>10}  {word.label or ''}{remark}")
    status, label = 0, DEMO_WORD[0]
    reference, test, *_ = sorted(resources.DEMO.glob(f"{label}_*"))
    try:
        frontend.draw_alignment(word_pair(Job(options), test, reference), PICTURE)
        click.echo(f'\nThe warping grid of two takes of "{label}" is in {PICTURE.absolute()}')
    except WordWarpError as error:
        complain(error)
        status = 1
    click.echo(_HOW_TO_OPEN)
    return status
