"""`wordwarp labels`."""

from pathlib import Path

import click

from workbench.annotation.exporting import segment_tier
from workbench.cli.inputs import Reading, reading_options
from workbench.cli.shared import PATH, RecipeChoice, json_flag, print_json, progress_bar, recipe_options
from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES, open_audio
from workbench.formats.labels import LABEL_FORMATS, Labels, labels_report, read_labels, write_labels
from workbench.project import Content, load_project
from workbench.project.storage import is_project_path
from workbench.project.tiers import labels_of
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser


@click.command()
@click.argument("file", type=PATH)
@click.argument("out", type=PATH, required=False)
@click.option(
    "--format", "kind", type=click.Choice(list(LABEL_FORMATS)), help="Of OUT, if its suffix does not tell."
)
@click.option("--rate", type=click.IntRange(1), metavar="HZ", help="For TIMIT files, which count samples.")
@click.option("--recording", type=PATH, metavar="NAME", help="Whose labels to take, if FILE has several.")
@click.option(
    "--encoding", metavar="NAME", help="Of FILE, if it is a legacy code page such as gbk or cp1251."
)
@click.option("--segments", is_flag=True, help="Add a tier of segments; FILE is a recording or a project.")
@recipe_options
@reading_options
@json_flag
def labels(
    file: Path,
    out: Path | None,
    kind: str | None,
    rate: int | None,
    recording: Path | None,
    encoding: str | None,
    segments: bool,
    choice: RecipeChoice,
    reading: Reading,
    as_json: bool,
) -> None:
    """Print or convert labels: TextGrid, Audacity, HTK, TIMIT, CSV.

    FILE may also be a project, or a recording, whose words are then found and numbered.

    \b
    Examples:
      wordwarp labels words.TextGrid --json
      wordwarp labels audacity.txt words.TextGrid
      wordwarp labels words.wav words.TextGrid --segments --preset brown
    """
    if out is not None and (is_project_path(out) or out.suffix.lower() in AUDIO_SUFFIXES):
        raise FileError(out, "that is the name of a recording or a project, not of a label file")
    if out is not None and kind is not None and _is_audio(out):
        raise FileError(out, "is a recording, and is not replaced by labels")
    if is_project_path(file) or file.suffix.lower() in AUDIO_SUFFIXES:
        found, rate = _of_words(file, recording, segments, choice, reading)
    elif segments:
        raise FileError(file, "--segments needs the audio: give the recording or its project")
    else:
        found = read_labels(file, rate=rate, recording=recording, encoding=encoding)
    if out is not None:
        write_labels(out, found, format=kind, rate=rate)
    if as_json:
        print_json(labels_report(found))
    elif out is None:
        for tier in found.tiers:
            for interval in tier.labelled:
                click.echo(f"{tier.name}\t{interval.start:.3f}\t{interval.end:.3f}\t{interval.label}")


def _is_audio(path: Path) -> bool:
    try:
        open_audio(path)
    except FileError:
        return False
    return True


def _of_words(
    file: Path, name: Path | None, segments: bool, choice: RecipeChoice, reading: Reading
) -> tuple[Labels, int]:
    analyser = Analyser()
    with progress_bar("Finding words") as progress:
        if is_project_path(file):
            project = load_project(file)
            recipe = choice.over(project.recipe)
            chosen = [
                r for r in project.recordings if name is None or name.name in (r.path.name, r.path.stem)
            ]
            if len(chosen) != 1:
                raise FileError(file, f"{len(chosen)} of its recordings match; name one with --recording")
            recording = analyser.detected(chosen[0], recipe.endpoints)
        else:
            recipe = choice.over(Recipe())
            recording = reading.words(file, Content.WORD_LIST, recipe, analyser, progress)
        extra = [segment_tier(recording, recipe, analyser, progress)] if segments else []
    return labels_of(recording, extra), analyser.audio(recording).rate
