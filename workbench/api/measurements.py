"""Measuring words, or the intervals of any tier."""

from pathlib import Path
from typing import Unpack

from workbench.annotation import measurements
from workbench.api.job import AnyPath, Corpus, Job, Options, corpus_name
from workbench.errors import blaming


def measure(
    *sources: Corpus,
    tier: str | None = None,
    points: int = 1,
    out: AnyPath | None = None,
    **options: Unpack[Options],
) -> list[measurements.Row]:
    """A row for each word, or each labelled interval of `tier`, of these recordings, folders or projects.

    With `points`, each interval has that many rows, evenly spread. `out` is a .csv or .tsv file to write.
    """
    job = Job(options)
    recordings = job.recordings(sources, beside_words=tier)
    if not recordings:
        return []
    if out is not None:
        measurements.check_table_path(Path(out), recordings)
    with blaming(corpus_name(sources[0])), job.reporter.progress("Measuring") as progress:
        measured, errors = measurements.measure(recordings, job.analyser, tier, points, progress)
    job.reporter.leave_out_or_raise(errors, any_left=bool(measured))
    if lacking := [r for r in recordings if tier is not None and tier not in measurements.tier_names([r])]:
        job.reporter.warn(
            f"{len(lacking)} of {len(recordings)} recordings have no tier {tier!r}, such as {lacking[0].path}"
        )
    rows = measurements.table(measured)
    if out is not None:
        measurements.write_table(Path(out), rows, recordings)
    return rows
