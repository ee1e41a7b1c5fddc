"""`wordwarp experiment`."""

from pathlib import Path

import click

from workbench.cli.inputs import pattern_option
from workbench.cli.shared import (
    PATH,
    Failures,
    Frontend,
    RecipeChoice,
    complain,
    json_flag,
    print_json,
    progress_bar,
    recipe_options,
)
from workbench.errors import FileError, RecipeError, WordWarpError
from workbench.experiments import report
from workbench.experiments.catalogue import EXPERIMENTS, find_experiment
from workbench.experiments.design import Request
from workbench.experiments.protocols import PROTOCOLS
from workbench.experiments.results import Result
from workbench.experiments.runner import ExperimentRunner
from workbench.project import Project, open_paths
from workbench.project.relinking import changed_audio
from workbench.recipe import preset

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
    "--format",
    "formats",
    type=click.Choice([*_FORMATS, "none"]),
    multiple=True,
    help="Of the figures; may be repeated [all three].",
)
@click.option("--cores", type=click.IntRange(1), metavar="N", help="Use at most this many [all].")
@pattern_option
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
    formats: tuple[str, ...],
    cores: int | None,
    pattern: str | None,
    choice: RecipeChoice,
    as_json: bool,
) -> int:
    find_experiment(which)
    if (key or values) and which != "sweep":
        raise click.UsageError("--option and --values belong to the experiment sweep")
    if pair and which != "validity":
        raise click.UsageError("--pair belongs to the experiment validity")
    start = preset(choice.preset) if choice.preset else None
    request = Request(which, start, choice.values, protocol, references, key, values, pair)
    failures = Failures()
    project = _open(corpus, pattern, failures)
    if out is not None:
        try:
            out.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(out, error) from error
    try:
        with progress_bar(which) as progress:
            result = ExperimentRunner(cores=cores).run(project, request, progress)
    except (FileError, RecipeError):
        raise
    except WordWarpError as error:
        raise FileError(corpus, str(error)) from error
    failures.add(*result.unreadable)
    if as_json:
        print_json(report.as_json(result))
    else:
        click.echo(report.as_text(result))
    if out is not None:
        _write(result, out, [f".{each}" for each in formats or _FORMATS if each != "none"], frontend)
    return failures.status


def _open(corpus: Path, pattern: str | None, failures: Failures) -> Project:
    project, errors = open_paths([corpus], pattern=pattern)
    failures.add(*errors)
    if errors and not project.recordings:
        raise click.exceptions.Exit(2)
    for recording in changed_audio(project):
        complain(f"warning: {recording.path}: has changed since the project was saved")
    return project


def _write(result: Result, folder: Path, suffixes: list[str], frontend: Frontend) -> None:
    report.write_table(result, folder / f"{result.experiment}.csv")
    report.write_errors(result, folder / f"{result.experiment}-mistakes.csv")
    try:
        if suffixes:
            frontend.draw_experiment(result, folder, suffixes)
    except FileError:
        raise
    except WordWarpError as error:
        complain(f"warning: the CSV files are written, but no figures: {error}")
