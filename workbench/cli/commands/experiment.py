"""`wordwarp experiment`."""

from pathlib import Path
from typing import Unpack

import click

from workbench.api.experiments import run_experiment
from workbench.api.job import Options
from workbench.cli.inputs import job_options, names_option
from workbench.cli.shared import PATH, Frontend, Terminal, json_flag, print_json, recipe_options
from workbench.errors import FileError, WordWarpError
from workbench.experiments import report
from workbench.experiments.catalogue import EXPERIMENTS
from workbench.experiments.design import Request
from workbench.experiments.protocols import PROTOCOLS
from workbench.recipe.choice import RecipeChoice

_FORMATS = ("png", "svg", "pdf")
_NAMES = "\n".join(
    f"  {name:<17}{each.title} [{each.preset or 'any recipe'}]" for name, each in EXPERIMENTS.items()
)
_HELP = f"""Rerun a paper's table on a corpus, or sweep an option.

Each experiment starts from the preset in brackets, unless --preset names another.
Edges corrected by hand count.

\b
Experiments:
{_NAMES}

\b
Examples:
  wordwarp experiment compression my_words/ --out results
  wordwarp experiment distances my_words/ --protocol rotating --set alignment.pattern=symmetric2
  wordwarp experiment sweep my_words/ --option features.coefficients --values 4:16:2
"""


@click.command(help=_HELP)
@click.argument("which", metavar="NAME")
@click.argument("corpus", metavar="FOLDER_OR_PROJECT", type=PATH)
@click.option("--out", type=PATH, metavar="FOLDER", help="Write the CSV files and the figures here.")
@click.option(
    "--protocol",
    type=click.Choice(list(PROTOCOLS)),
    default="first",
    help="References are the first takes; each take in turn; other speakers' takes; or the tests themselves.",
)
@click.option("--references", type=click.IntRange(1), metavar="N", help="Reference takes of each word.")
@click.option("--option", "key", default="", metavar="SECTION.KEY", help="The option that a sweep varies.")
@click.option("--values", default="", metavar="A,B,...", help="Its values; numbers may be FIRST:LAST:STEP.")
@click.option("--pair", nargs=2, metavar="WORD WORD", help="For validity [the two most alike].")
@click.option(
    "--slow",
    default="",
    metavar="WORD",
    help="For validity: this word against its takes with the vowel slowed.",
)
@click.option(
    "--format",
    "formats",
    type=click.Choice([*_FORMATS, "none"]),
    multiple=True,
    help="Of the figures; may be repeated [all three].",
)
@click.option("--cores", type=click.IntRange(1), metavar="N", help="Use at most this many [all].")
@names_option
@recipe_options
@json_flag
@click.pass_obj
def experiment(
    frontend: Frontend,
    which: str,
    corpus: Path,
    out: Path | None,
    protocol: str,
    references: int | None,
    key: str,
    values: str,
    pair: tuple[str, str] | None,
    slow: str,
    formats: tuple[str, ...],
    cores: int | None,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    terminal = Terminal()
    request = Request(which, None, {}, protocol, references, key, values, pair, slow)
    result = run_experiment(request, corpus, out, cores, job_options(choice, terminal, flags))
    if as_json:
        print_json(report.as_json(result))
    else:
        click.echo(report.as_text(result))
    if out is not None and (suffixes := [f".{each}" for each in formats or _FORMATS if each != "none"]):
        try:
            frontend.draw_experiment(result, out, suffixes)
        except FileError:
            raise
        except WordWarpError as error:
            terminal.warn(f"the CSV files are written, but no figures: {error}")
    return terminal.status
