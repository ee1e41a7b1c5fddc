"""Cutting words out into files of their own."""

from pathlib import Path
from typing import Unpack

from workbench.annotation.clips import ClipOptions, export_clips, suggested_template
from workbench.annotation.naming import Order
from workbench.api.job import AnyPath, Corpus, Job, Options
from workbench.api.word_lists import ListNamer
from workbench.errors import WordWarpError
from workbench.project import Project
from workbench.project.storage import is_project_path


def clips(
    source: AnyPath,
    out: AnyPath,
    *,
    words: AnyPath | None = None,
    repeats: int = 1,
    repeat_order: Order | None = None,
    like: Corpus | None = None,
    template: str | None = None,
    padding: float = 0.0,
    checked_only: bool = False,
    one_channel: bool = False,
    replace: bool = False,
    **options: Unpack[Options],
) -> list[Path]:
    """Write every word of a recording, folder or project into `out`, with an index, and return the clips.

    `words`, `repeats`, `repeat_order` and `like` name the words from a list, as in `labels`. `template`
    names the files, as in "{speaker}/{word}_{repetition}", and `padding` is in seconds. `one_channel`
    writes only the channel that a project has chosen; the option `channel` implies it. `replace` removes
    the unchanged clips that an earlier export made of the same recordings.
    """
    job = Job(options)
    how = ClipOptions(template, padding, checked_only, one_channel or bool(options.get("channel")), replace)
    namer = ListNamer.if_asked(job, words, repeats, repeat_order, like)
    project = job.corpus(source, own_sound=True)
    # With `out` inside a folder of recordings, the earlier clips are not to be cut again.
    if Path(source).resolve() in (target := Path(out).resolve()).parents:
        outside = (r for r in project.recordings if target not in r.path.resolve().parents)
        project = Project(tuple(outside), project.recipe)
    recordings = (
        list(project.recordings) if namer is None else namer.name_all(project.recordings, project.recipe)
    )
    if how.one_channel and all(r.channel is None and job.analyser.audio(r).channels > 1 for r in recordings):
        raise WordWarpError(f"no channel is chosen for {source}: choose one with --channel")
    with job.reporter.progress("Writing clips") as progress:
        export = export_clips(recordings, Path(out), job.analyser, how, progress)
    # Only a project has ticks, so elsewhere it is no news that every word is unchecked.
    if remarks := export.remarks[0 if is_project_path(Path(source)) else 1 :]:
        job.reporter.note(f"{out}: {'; '.join(remarks)}")
    for path in export.spared:
        job.reporter.warn(f"{path}: has been edited or labelled since it was cut, so it is not replaced")
    if export.renamed:
        own = suggested_template(recordings)
        job.reporter.note(
            f'--template "{own}" gives each clip its own name; --replace replaces earlier clips'
        )
    return export.paths
