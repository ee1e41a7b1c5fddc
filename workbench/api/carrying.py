"""Carrying a tier's marks to other takes of the same words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

from workbench.annotation import carrying
from workbench.annotation.exporting import textgrid_paths
from workbench.annotation.proposals import with_proposed
from workbench.api.job import AnyPath, Job, Options
from workbench.api.label_output import Existing, write_out
from workbench.errors import FileError, WordWarpError, blaming
from workbench.formats.files import make_folder
from workbench.progress import Progress
from workbench.project import Recording, Take
from workbench.recipe import Recipe, preset


@dataclass(frozen=True)
class CarriedInterval:
    start: float
    end: float
    label: str
    doubt: float
    """From 0 to 1. An interval that was marked by hand has 0."""


@dataclass(frozen=True)
class CarriedFile:
    file: str
    intervals: list[CarriedInterval]


def carry(
    *sources: AnyPath,
    marked: AnyPath,
    tier: str,
    out: AnyPath | None = None,
    existing: Existing = None,
    **options: Unpack[Options],
) -> list[CarriedFile]:
    """The `tier` for each recording of the `sources`, carried from the takes in `marked` of the same words.

    A word that has marks on that tier keeps them. `out` is a folder for TextGrids, and
    `existing` is as for `labels`.
    """
    job = Job(options)
    recipe = job.choice.over(preset("marks"))
    project = job.corpus(marked, beside_words=tier)
    if not (examples := carrying.marked_takes(project.takes(), tier)):
        raise FileError(marked, f"no named word has marks on a tier {tier!r}, other than that of the words")
    recordings = job.recordings(sources, beside_words=tier)

    def work(recording: Recording, progress: Progress) -> tuple[Recording, list[CarriedInterval]]:
        with blaming(recording.path):
            return _carried(recording, examples, tier, recipe, job, progress)

    results = job.reporter.each(recordings, "Carrying", work)
    if out is not None:
        paths = textgrid_paths(recordings, Path(out))

        def write(recording: Recording, _: Progress) -> None:
            path = paths[recording.id]
            make_folder(path.parent)
            write_out(path, recording, format=None, rate=None, existing=existing, reporter=job.reporter)

        job.reporter.each([recording for recording, _ in results], "Writing", write)
    return [CarriedFile(str(recording.path), intervals) for recording, intervals in results]


def _carried(
    recording: Recording,
    examples: Mapping[str, Sequence[carrying.MarkedTake]],
    tier: str,
    recipe: Recipe,
    job: Job,
    progress: Progress,
) -> tuple[Recording, list[CarriedInterval]]:
    intervals, unknown = [], []
    for done, take in enumerate(Take(recording, word) for word in recording.words):
        progress(done, len(recording.words))
        if own := carrying.marks_in(take, tier):
            doubts = {each.time: each.doubt for each in carrying.proposals_in(take, tier)}
            intervals += [
                CarriedInterval(
                    i.start, i.end, i.label, max(doubts.get(i.start, 0.0), doubts.get(i.end, 0.0))
                )
                for i in own
            ]
        elif take.label not in examples:
            unknown.append(take.label or "unnamed words")
        else:
            try:
                found = carrying.carry(take, examples[take.label], recipe, job.analyser)
                recording = with_proposed(Take(recording, take.word), tier, found)
            except FileError:
                raise
            except WordWarpError as error:
                job.reporter.warn(f"{recording.path}: {error}")
                continue
            pairs = zip(found.intervals, found.doubts, strict=True)
            intervals += [CarriedInterval(each.start, each.end, each.label, doubt) for each, doubt in pairs]
    if names := list(dict.fromkeys(unknown)):
        listed = ", ".join(names[:5]) + (" and others" if len(names) > 5 else "")
        job.reporter.warn(f"{recording.path}: there is no marked take of {listed}")
    return recording, intervals
