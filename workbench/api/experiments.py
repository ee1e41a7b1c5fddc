"""Rerunning a paper's table on a corpus."""

from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from workbench.api.job import AnyPath, Job, Options
from workbench.errors import WordWarpError, blaming
from workbench.experiments import report
from workbench.experiments.catalogue import find_experiment
from workbench.experiments.design import Request
from workbench.experiments.results import Result
from workbench.experiments.runner import ExperimentRunner
from workbench.formats.files import make_folder
from workbench.recipe import preset


def experiment(
    name: str,
    corpus: AnyPath,
    out: AnyPath | None = None,
    *,
    protocol: str = "first",
    references: int | None = None,
    option: str = "",
    values: str = "",
    pair: tuple[str, str] | None = None,
    slow: str = "",
    cores: int | None = None,
    **options: Unpack[Options],
) -> dict[str, Any]:
    """The experiment's table, as `wordwarp experiment --json` prints it. Its CSV files go into `out`."""
    request = Request(name, None, {}, protocol, references, option, values, pair, slow)
    return report.as_json(run_experiment(request, corpus, out, cores, options))


def run_experiment(
    request: Request, corpus: AnyPath, out: AnyPath | None, cores: int | None, options: Options
) -> Result:
    """The whole result, from which charts are drawn. The options give the request its recipe."""
    name = request.experiment
    find_experiment(name)
    if (request.option or request.values) and name != "sweep":
        raise WordWarpError("--option and --values belong to the experiment sweep")
    if request.pair and name != "validity":
        raise WordWarpError("--pair belongs to the experiment validity")
    if request.slowed and (name != "validity" or request.pair):
        raise WordWarpError("--slow belongs to the experiment validity, in place of --pair")
    job = Job(options)
    start = preset(job.choice.preset) if job.choice.preset else None
    request = replace(request, recipe=start, settings=job.choice.values)
    project, usual = job.open(corpus), find_experiment(name).preset
    job.check_embedding(job.choice.over(preset(usual) if usual else project.recipe))
    if out is not None:
        make_folder(Path(out))
    with blaming(corpus), job.reporter.progress(name) as progress:
        result = ExperimentRunner(cores=cores).run(project, request, progress)
    job.reporter.leave_out(*result.unreadable)
    if out is not None:
        report.write_table(result, Path(out, f"{result.experiment}.csv"))
        report.write_errors(result, Path(out, f"{result.experiment}-mistakes.csv"))
    return result
