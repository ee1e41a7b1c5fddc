"""`wordwarp recognize`."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import click

from workbench.analyser import Analyser
from workbench.cli.inputs import Reading, audio_files, load_corpus, pattern_option, reading_options
from workbench.cli.shared import (
    PATH,
    Failures,
    RecipeChoice,
    json_flag,
    print_json,
    progress_bar,
    recipe_options,
)
from workbench.errors import FileError
from workbench.progress import Progress
from workbench.project import Content, Take
from workbench.recognition import Recogniser, vocabulary


@click.command()
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--templates", required=True, type=PATH, metavar="FOLDER_OR_PROJECT", help="The references.")
@click.option("--single", is_flag=True, help="Recognise only the one main word of each file.")
@pattern_option
@recipe_options
@reading_options
@json_flag
def recognize(
    files: Sequence[Path],
    templates: Path,
    single: bool,
    pattern: str | None,
    choice: RecipeChoice,
    reading: Reading,
    as_json: bool,
) -> int:
    """Name each word spoken in the files.

    The references are all named words of the folder, or those marked in the project.

    \b
    Examples:
      wordwarp recognize unknown.wav --templates my_words/
      wordwarp recognize calls/*.wav --templates digits.wordwarp --json
    """
    failures, analyser = Failures(), Analyser()
    project = load_corpus(templates, choice, pattern, analyser, failures)
    references = vocabulary(project)
    if not references:
        raise FileError(templates, "no word has a name; name the files like word_speaker_take.wav")
    recipe = analyser.common_recipe(references, project.recipe)

    @cache
    def recogniser(rate: int) -> Recogniser:
        with progress_bar("Making templates") as progress:
            return Recogniser(references, recipe.limited_to(rate), analyser, progress)

    def isolated(path: Path, progress: Progress) -> dict[str, Any]:
        content = Content.ONE_WORD if single else Content.WORD_LIST
        recording = reading.words(path, content, recipe, analyser, progress)
        rate = min(analyser.audio(recording).rate, recipe.features.rate)
        words = []
        for word in recording.words:
            best = recogniser(rate).rank_take(Take(recording, word)).best
            label, distance = (best.label, best.distance) if best else (None, None)
            words.append({"label": label, "start": word.start, "end": word.end, "distance": distance})
        return {"file": str(path), "words": words}

    results = failures.each(audio_files(files, failures), "Recognising", isolated)
    if as_json:
        print_json(results)
        return failures.status
    for result in results:
        for word in result["words"]:
            answer = "no path" if word["label"] is None else f"{word['label']}\t{word['distance']:.3f}"
            click.echo(f"{result['file']}\t{word['start']:.3f}\t{word['end']:.3f}\t{answer}")
        if not result["words"]:
            click.echo(f"{result['file']}\tno word")
    return failures.status
