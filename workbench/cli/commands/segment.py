"""`wordwarp segment`."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from workbench.cli.inputs import Reading, audio_files, reading_options
from workbench.cli.shared import PATH, Failures, RecipeChoice, json_flag, print_json, recipe_options
from workbench.progress import Progress
from workbench.project import Content, Take
from workbench.recipe import Recipe
from workbench.stages import segments
from workbench.stages.analyser import Analyser
from workbench.stages.features import Features


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--threshold", type=float, metavar="DB", help="Cut where the distance contour passes this.")
@click.option(
    "--compression",
    type=click.FloatRange(0, 100),
    metavar="PERCENT",
    help="Find the threshold that drops this share of the frames of all files together.",
)
@recipe_options
@reading_options
@json_flag
def segment(
    files: Sequence[Path],
    threshold: float | None,
    compression: float | None,
    choice: RecipeChoice,
    reading: Reading,
    as_json: bool,
) -> int:
    """Cut words into segments of like frames.

    Boundaries are the times at which one segment of a word gives way to the next.

    \b
    Examples:
      wordwarp segment seven.wav --preset brown --threshold 2.5
      wordwarp segment my_words/ --preset brown --compression 50 --json
    """
    if threshold is not None and compression is not None:
        raise click.UsageError("give --threshold or --compression, not both")
    if compression is not None and math.isnan(compression):
        raise click.UsageError("--compression is a number from 0 to 100")
    recipe, failures, analyser = choice.over(Recipe()), Failures(), Analyser()
    if threshold is not None:
        recipe = recipe.with_values({"segmentation.threshold": threshold})

    def analyse(path: Path, progress: Progress) -> tuple[Path, list[tuple[float, Features]]]:
        recording = reading.words(path, Content.UNKNOWN, recipe, analyser, progress)
        return path, [
            (w.start, analyser.features(Take(recording, w), recipe.features)) for w in recording.words
        ]

    analysed = failures.each(audio_files(files, failures), "Analysing", analyse)
    pool = [features for _, words in analysed for _, features in words]
    if compression is not None and pool:
        found = segments.threshold_for(pool, recipe.segmentation, compression)
        recipe = recipe.with_values({"segmentation.threshold": found})
    results = [_result(path, words, recipe) for path, words in analysed]
    frames, kept = (sum(result[key] for result in results) for key in ("frames", "segments"))
    achieved = 100 * (1 - kept / frames) if frames else 0.0
    if as_json:
        print_json({"threshold": recipe.segmentation.threshold, "compression": achieved, "files": results})
        return failures.status
    for result in results:
        times = " ".join(f"{time:.3f}" for time in result["boundaries"])
        click.echo(f"{result['file']}\t{result['frames']} frames -> {result['segments']} segments\t{times}")
    unit = segments.segment(pool[0], recipe.segmentation).unit if pool else ""
    click.echo(
        f"threshold {recipe.segmentation.threshold:.2f} {unit}".rstrip() + f", compression {achieved:.1f}%"
    )
    return failures.status


def _result(path: Path, words: Sequence[tuple[float, Features]], recipe: Recipe) -> dict[str, Any]:
    cut = [(start, segments.segment(features, recipe.segmentation)) for start, features in words]
    return {
        "file": str(path),
        "frames": sum(len(features.values) for _, features in words),
        "segments": sum(len(word.starts) for _, word in cut),
        "boundaries": [round(start + float(time), 6) for start, word in cut for time in word.times],
    }
