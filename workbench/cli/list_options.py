"""The flags that name a recording's words from a list."""

import click

from workbench.annotation.naming import ORDERS
from workbench.cli.inputs import F
from workbench.cli.shared import PATH

_OPTIONS = (
    click.option("--words", type=PATH, metavar="LIST", help="The list that was read: text or a spreadsheet."),
    click.option("--name-column", metavar="NAME", help="The list's column of names, by heading or number."),
    click.option("--header", type=click.Choice(["yes", "no"]), help="Whether the list has headings."),
    click.option("--repeats", type=int, default=1, metavar="N", help="Each word was said N times."),
    click.option(
        "--repeat-order",
        type=click.Choice(list(ORDERS)),
        help="Each word N times in a row, or the whole list over; else told from the sound.",
    ),
    click.option(
        "--like",
        type=PATH,
        metavar="FOLDER_OR_PROJECT",
        help="Named takes of the same words, to compare with.",
    ),
)


def list_options(command: F) -> F:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
